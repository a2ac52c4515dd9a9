package index

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestNetrc(t *testing.T) {
	got := parseNetrc(`password orphan
# machine commented login nobody
machine one login ci password #1 account machine
macdef init
machine inside login macro

machine two
  user "c i" # a comment
  password "a\"b\\"
default login anyone password anything
machine three password "unclosed`)
	want := []*netrcEntry{
		{machine: "one", login: "ci", password: "#1"},
		{machine: "two", login: "c i", password: `a"b\`},
		{machine: "three", password: "unclosed"},
	}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(netrcEntry{})); diff != "" {
		t.Error(diff)
	}
}
