package suggest_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

func TestIsTypo(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"reqeusts", "requests"}:       true,
		{"test", "tests"}:              true,
		{"corpp", "corp"}:              true,
		{"My_Index", "my-index"}:       true,
		{"gpu", "cpu"}:                 false,
		{"mssql", "mysql"}:             false,
		{"psycopg", "psycopg2"}:        false,
		{"torch-cu112", "torch-cu121"}: false,
		{"aredis", "redis"}:            false,
		{"mypypi", "pypi"}:             false,
		{"", ""}:                       false,
	} {
		if got := suggest.IsTypo(pair[0], pair[1]); got != want {
			t.Errorf("%q for %q: got %v", pair[0], pair[1], got)
		}
	}
}
