package poetryhost_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/model/poetryhost"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

// The tests in python/tests run both sides inside the real Poetry.

func TestFindRejectsOtherValues(t *testing.T) {
	for _, value := range []string{"poetry", "{}", `{"poetry": ["a"], "access": []}`} {
		t.Setenv(poetryhost.Variable, value)
		if host, err := poetryhost.Find(project.SystemEnvironment()); err == nil {
			t.Errorf("%s gives %+v", value, host)
		}
	}
}

func TestRedirectChangesOnlyPoetry(t *testing.T) {
	host := &poetryhost.Host{PoetryCommand: []string{"python", "bridge"}}
	for program, want := range map[string][]string{"poetry": {"python", "bridge", "lock"}, "uv": {"uv", "lock"}} {
		if got := host.Redirect([]string{program, "lock"}); !slices.Equal(got, want) {
			t.Errorf("%s becomes %q", program, got)
		}
	}
}

func TestEachQueryIsAskedOnce(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	const script = `cat >>"$0"; echo '{"password": "secret"}'`
	host := &poetryhost.Host{AccessCommand: []string{testkit.Need(t, "sh"), "-c", script, log}}
	environment := project.SystemEnvironment()
	for _, url := range []string{"first", "second", "first"} {
		if access, err := host.Ask(environment, poetryhost.Query{Source: poetryhost.Source{URL: url}}); err != nil || access.Password != "secret" {
			t.Fatalf("got %+v, %v", access, err)
		}
	}
	if got := testkit.Read(t, log); strings.Count(got, "first") != 1 || strings.Count(got, "second") != 1 {
		t.Errorf("it was asked %s", got)
	}
}

func TestDamagedAnswerIsNotQuoted(t *testing.T) {
	host := &poetryhost.Host{AccessCommand: []string{testkit.Need(t, "echo"), `{"password": secret`}}
	_, err := host.Ask(project.SystemEnvironment(), poetryhost.Query{})
	if err == nil || err.Error() != "its answer is not valid" {
		t.Errorf("got %v", err)
	}
}
