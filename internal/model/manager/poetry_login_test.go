package manager_test

import "testing"

func TestPoetrySendsLoginsInLatin1(t *testing.T) {
	for password, want := range (texts{"plain": "plain", "sécret": "s\xe9cret", "é€": "é€"}) {
		m := machine{variables: texts{"POETRY_HTTP_BASIC_MY_CORP_EU_PASSWORD": password}}
		if got := m.indexes(t, poetryManifest)[0].Access.Password; got != want {
			t.Errorf("%q is sent as %q", password, got)
		}
	}
}
