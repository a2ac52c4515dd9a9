package discover_test

import (
	"path/filepath"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestSamplesByFolder(t *testing.T) {
	dir := t.TempDir()
	for _, file := range []string{"tests/locked/uv.lock", "tests/data/locked/poetry.lock", "starter/copier.yml"} {
		testkit.Write(t, filepath.Join(dir, file), "")
	}
	for folder, want := range map[string]bool{
		"tests/fixtures": true, "tests/fixtures/a/b": true, "lib/test/simple_project": true, "tests/data/locked": true,
		"src/fixtures/a": true, "testdata": true, "pkg/Test_Data/a": true, "__fixtures__/a": true,
		"tests/integration/data/a": true, "{{cookiecutter.name}}": true, "a/{% if b %}b{% endif %}/c": true,
		"starter/template": true,

		".": false, "tests": false, "libs/fixtures": false, "testfixtures": false, "templates": false,
		"templates/app": false, "template": false, "tests/e2e": false, "tests/locked": false,
		"data/loader": false, "examples/a": false, "contests/a": false,
	} {
		if got := discover.IsSample(filepath.Join(dir, folder, "pyproject.toml"), dir, fsys.Disk{}); got != want {
			t.Errorf("%s: got %v, want %v", folder, got, want)
		}
	}
}

func TestSamplesByContent(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "app", "pyproject.toml")
	for text, want := range map[string]bool{
		"[project]\nname = '{{name}}'":                              true,
		"[tool.poetry]\nname = '${PROJECT}'":                        true,
		"[project]\nname = '@name@'":                                true,
		"[project]\nname = '%name%-core'":                           true,
		"[project]\nname = '{name}'\nlicense = {{text = 'MIT'}}":    true,
		"[tool.poetry.dependencies]\npython = '^${python_version}'": true,
		"[tool.poetry.dependencies]\nalpha = {{ a if b == c }}":     true,
		"[project]\nname = '<name>'":                                true,
		"[project]\nname = {{ name | tojson }}":                     true,
		"[project]\n{%- if fast %}\n":                               true,
		"[project]\ndependencies = ['alpha=={{ version }}']":        true,
		"[project]\r\nrequires-python = '>=<%= python %>'\r\n":      true,

		"[project]\nname = '@acme/core'":                                                 false,
		"[project]\nname = 'demo<2'":                                                     false,
		"[project]\nname = '100%'":                                                       false,
		"[tool.poetry.dependencies]\nalpha = {{version = '^1'}}":                         false,
		"[project]\ndependencies = ['alpha=>1']\n[tool.release]\ntag = 'v${version}'":    false,
		"[project]\nname = 'demo'  # <- change this":                                     false,
		"[project]\nauthors = [{ name = 'A <a@example.com>' }]":                          false,
		"[project]\ndependencies = ['alpha=>1']\n[tool.git-cliff]\nbody = '{{ group }}'": false,
		"[project\n[tool.git-cliff]\nbody = '{{ group }}'":                               false,
		"[project]\ndependencies = ['alpha==${VERSION}', 'beta==${{ env.BETA }}']":       false,
	} {
		testkit.Write(t, path, text)
		if got := discover.IsSample(path, dir, fsys.Disk{}); got != want {
			t.Errorf("got %v, want %v:\n%s", got, want, text)
		}
	}
}
