package testkit_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestSameMeaning(t *testing.T) {
	for _, test := range []struct {
		before, after string
		same          bool
	}{
		{`a = "^1.2"`, `A = ">=1.2.0, <2"`, true},
		{`a = { version = "1", python = "<3.11" }`, `a = { version = "1", markers = "python_version<'3.11'" }`, true},
		{`a = "^1.2"`, `a = ">=1.2"`, false},
		{`a = ">=7.31"`, `a = ">7.31"`, false},
		{`a = "1"`, `b = "1"`, false},
		{`a = "1"`, `a = { version = "1", extras = ["x"] }`, false},
		{`a = "1"`, `a = { version = "1", platform = "linux" }`, false},
		{`a = { version = "1", python = ">=3.9.7" }`, `a = { version = "1", python = ">3.9.7" }`, false},
		{`a = { git = "https://example.com", tag = "1" }`, `a = { git = "https://example.com", tag = "2" }`, false},
		{`python = "^3.9"`, `python = ">=3.9"`, false},
	} {
		const table = "[tool.poetry.dependencies]\n"
		before := testkit.Parse(t, "before.toml", table+test.before)
		after := testkit.Parse(t, "after.toml", table+test.after)
		if err := testkit.SameMeaning(before, after); (err == nil) != test.same {
			t.Errorf("%s and %s: got %v, want the same meaning: %v", test.before, test.after, err, test.same)
		}
	}
}

func TestNoNewErrors(t *testing.T) {
	const (
		poetry      = "[tool.poetry.dependencies]\npython = '^3.10'\n"
		poetryGroup = "\n[tool.poetry.group.test.dependencies]\n"
		groups      = "[project]\ndependencies = ['a>=1']\n[dependency-groups]\n"
	)
	for _, test := range []struct {
		name, before, after string
		newError            bool
	}{
		{"invalid constraint", poetry + "a = '1'", poetry + "a = 'one'", true},
		{"empty constraint", poetry + "a = '1'", poetry + "a = '>2,<1'", true},
		{"narrow constraint", poetry + "a = '1'", poetry + "a = '>1.2.3,<1.2.3.1'", false},
		{"conflict", poetry + "a = ['^1', '>=1.5']", poetry + "a = ['^1', '>=2']", true},
		{"old conflict", poetry + "a = ['^1', '^2']", poetry + "a = ['^1', '^3']", false},
		{"conflict of three", poetry, poetry + "a = ['1 || 2', '2 || 3', '1 || 3']", true},
		{"conflict on one platform", poetry, poetry + "a = ['^1', { version = '^2', platform = 'win32' }]", true},
		{"conflict on an old Python", poetry, poetry + "a = ['^1', { version = '^2', python = '<3.10' }]", false},
		{"Poetry's groups", poetry, poetry + "a = '^1'" + poetryGroup + "a = '^2'", true},
		{"standard groups", groups, groups + "x = ['a<2']\ny = ['a>=2']", false},
		{"standard group and main list", groups, groups + "x = ['a<1']", true},
	} {
		before := testkit.Parse(t, "before.toml", test.before)
		after := testkit.Parse(t, "after.toml", test.after)
		if err := testkit.NoNewErrors(before, after); (err != nil) != test.newError {
			t.Errorf("%s: got %v, want a new error: %v", test.name, err, test.newError)
		}
	}
}
