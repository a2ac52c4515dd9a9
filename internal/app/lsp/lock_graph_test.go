package lsp_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestHoverSaysWhatCapsADependency(t *testing.T) {
	const text = "[tool.poetry.dependencies]\npython = \"^3.10\"\nalpha = \"*\"\nbeta = \"^1\"\nzeta = \"^1\"\n"
	const packages = "@ alpha 1.1\n[package.dependencies]\nbeta = \"<3\"\n" +
		"zeta = {version = \"<1.5\", markers = \"python_version >= '3'\"}\n@ beta 1.0\n@ zeta 1.0\n"
	e := start(t)
	uri := e.Open(testkit.Project(t, text+"-- poetry.lock --\n"+modeltest.PoetryLock(text, packages)), text)
	e.expect("publishDiagnostics")
	e.ask("textDocument/hover", at(uri, 2, 1, ""), "Locked at 1.1.", "!apped by")
	e.ask("textDocument/hover", at(uri, 3, 1, ""), "Capped by this entry.", "Also capped by alpha 1.1: `<3`.")
	e.ask("textDocument/hover", at(uri, 4, 1, ""), "Capped by alpha 1.1: `<1.5`.", "!this entry")
}

func TestAnUnreadableLockIsShownInTheManifest(t *testing.T) {
	const text = "[tool.poetry.dependencies]\npython = \"^3.10\"\n"
	e := start(t)
	e.Open(testkit.Project(t, text+"-- poetry.lock --\n\n\n\n\n\n<<<<<<< HEAD\n"), text)
	e.expect("merge conflict markers", `poetry.lock","range":{"start":{"line":5,`)
}

func TestHoverTakesOnlyTheEntrysOwnVersionInUVLock(t *testing.T) {
	const text = "[project]\nname = \"demo\"\nversion = \"1\"\n[dependency-groups]\nold = [\"zeta<2\"]\nnew = [\"zeta>=2\", \"alpha\"]\n"
	const lock = `version = 1
[[package]]
name = "demo"
version = "1"
source = { virtual = "." }
dev-dependencies = { old = [{ name = "zeta", version = "1.0" }], new = [{ name = "zeta", version = "2.0" }, { name = "alpha" }] }
metadata.requires-dev = { old = [{ name = "zeta", specifier = "<2" }], new = [{ name = "zeta", specifier = ">=2" }] }
[[package]]
name = "alpha"
version = "1.0"
dependencies = [{ name = "zeta", version = "2.0" }]
[[package]]
name = "zeta"
version = "1.0"
[[package]]
name = "zeta"
version = "2.0"
`
	e := start(t)
	uri := e.Open(testkit.Project(t, text+"-- uv.lock --\n"+lock), text)
	e.expect("publishDiagnostics")
	e.ask("textDocument/hover", at(uri, 4, 9, ""), "Capped by this entry.", "!may cap it")
	e.ask("textDocument/hover", at(uri, 5, 9, ""), "!Capped by", "may cap it")
}
