package testkit_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

const harmlessManifest = `[tool.poetry]
name = "demo"
version = "1.0"

[tool.poetry.dependencies]
python = "^3.13"
alpha = { version = "^1", extras = ["tls"] }
beta = { version = "^2", optional = true }
core = { path = "core" }

[tool.poetry.extras]
cli = ["beta"]

[tool.poetry.group.dev.dependencies]
gamma = "^1"
`

func TestPoetryShowsEachKindOfHarm(t *testing.T) {
	poetry := testkit.StartPoetry(t)
	ask := func(manifest string) testkit.PoetryResult {
		result, err := poetry.Ask(testkit.Files{
			"pyproject.toml":      manifest,
			"core/pyproject.toml": "[tool.poetry]\nname = \"core\"\nversion = \"1.0\"\n",
		})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	before := ask(harmlessManifest)
	for _, change := range []struct{ old, now, harm string }{
		{`"^2"`, `">=2,<3"`, ""},
		{`gamma = "^1"`, `alpha = "^2"`, "it no longer locks"},
		{`gamma = "^1"`, ``, "the lock loses gamma"},
		{`["tls"]`, `[]`, "the lock loses tls-addon"},
		{`{ path = "core" }`, `"*"`, "core now comes from PyPI"},
		{`["tls"]`, `["tls"], optional = true`, "the wheel loses [alpha]"},
		{`["tls"]`, `["tls"], python = "<3.13"`, "the wheel loses [alpha]"},
		{`["beta"]`, `[]`, `the extra "cli" loses [beta]`},
		{`cli =`, `gui =`, `the wheel loses the extra "cli"`},
		{`["beta"]`, `["beta", "omega"]`, "poetry check now fails"},
		{`name = "demo"`, `package-mode = false`, "there is no wheel any more"},
	} {
		after := ask(strings.Replace(harmlessManifest, change.old, change.now, 1))
		harm := strings.Join(before.Harm(after), "; ")
		if !strings.Contains(harm, change.harm) || change.harm == "" && harm != "" {
			t.Errorf("%s in place of %s gives %q, want %q", change.now, change.old, harm, change.harm)
		}
	}
}
