package uv

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const moveToTopHelp = "move it above the first table header of the block"

// scriptKeys are the keys of [tool.uv] that uv accepts in a script. It rejects all others.
var scriptKeys = sync.OnceValue(func() []string {
	onlyInProjects := []string{
		"workspace", "conflicts", "dev-dependencies", "default-groups", "dependency-groups", "managed", "package",
		"build-backend", "environments", "required-environments", "minimum-libc-version", "cache-keys", "audit", "pip",
		"publish-url", "check-url", "trusted-publishing", "attestations", "add-bounds", "python-downloads-json-url",
	}
	return slices.DeleteFunc(slices.Clone(allKeys()), func(key string) bool {
		return slices.Contains(onlyInProjects, key) || strings.HasSuffix(key, "-install-mirror")
	})
})

// reviewScript takes the place of the checks of a manifest's tables and settings.
func reviewScript(l *local, found *faults) {
	if unseen := whyUnseen(l.Document); unseen != nil {
		found.add(project.TablePlacement, *unseen)
	}
	reviewScriptEncoding(l.Document, found)
	for n := range l.Document.Root.Children() {
		reviewScriptKey(l, n, found)
	}
	if table := l.Document.Root.Get("tool", "poetry"); table != nil {
		reviewScriptKey(l, table, found)
	}
	if l.table.Is(tomltree.Table) {
		for n := range l.table.Children() {
			reviewScriptSetting(l, n, found)
		}
	}
}

// reviewScriptEncoding objects to a byte outside the block that is not UTF-8. Python and PEP 723 allow one.
func reviewScriptEncoding(d *tomltree.Document, found *faults) {
	if d.Script.Opening.End == 0 || utf8.ValidString(d.Source) {
		return
	}
	number := 1
	for line := range strings.Lines(d.Source) {
		if !utf8.ValidString(line) {
			break
		}
		number++
	}
	found.reject(project.InvalidSettings, d.Script.Opening,
		fmt.Sprintf("uv cannot read this script, because line %d is not UTF-8", number),
		"save the file as UTF-8, and remove any comment that declares another coding")
}

// whyUnseen says why uv runs a script as if it had no block, or returns nil.
func whyUnseen(d *tomltree.Document) *project.Objection {
	const consequence = "uv ignores this script block, and installs none of its dependencies, because "
	script := d.Script
	objection := &project.Objection{At: script.Opening, Weight: project.Mild}
	before := d.Source[:script.Opening.Start]
	mention := strings.Index(before, tomltree.OpeningLine)
	switch {
	case script.AlmostOpening.End > 0:
		objection.At = script.AlmostOpening
		objection.Message = consequence + "this line ends in white space or a lone carriage return"
		objection.Help = fmt.Sprintf("make the line exactly %q, and end it with LF or CRLF", tomltree.OpeningLine)
	case before == "\uFEFF":
		objection.Message = consequence + "a byte-order mark (BOM) comes right before it"
		objection.Help = "save the file as UTF-8 without a byte-order mark"
	case mention >= 0:
		line := d.LineOf(manifest.Span{Start: mention})
		objection.Message = consequence + fmt.Sprintf("line %d already has the text %q", line, tomltree.OpeningLine)
		objection.Help = "move the block above that line"
	default:
		return nil
	}
	return objection
}

// reviewScriptKey objects to a key outside [tool.uv] that was meant to declare something. uv skips it silently.
func reviewScriptKey(l *local, n *tomltree.Node, found *faults) {
	intended, isMisplaced := intendedInScript(n)
	if !isMisplaced {
		return
	}
	objection := standard.Misplaced(l.Project, n, intended)
	objection.Message = fmt.Sprintf("no tool reads %s in a script, so it has no effect", standard.FullName(n, n.Key))
	if intended == "" {
		objection.Help = "a script has only dependencies and requires-python, which come before any table header"
	}
	found.add(project.TablePlacement, objection)
}

// intendedInScript reports whether a key is misplaced, and the name that it should have if that is known.
func intendedInScript(n *tomltree.Node) (name string, isMisplaced bool) {
	switch n.Key {
	case "dependencies", "requires-python", "tool":
		return "", false
	case "python", "python-requires", "python_requires", "python-version":
		return "requires-python", true
	case "requires", "requirements", "install-requires", "install_requires", "deps", "packages":
		return "dependencies", true
	case "uv":
		return "tool.uv", true
	case "project", "script", "run", "poetry", "build-system", "dependency-groups",
		"optional-dependencies", "dev-dependencies":
		return "", true
	}
	if name, isTypo := standard.TypoFor(n, "dependencies", "requires-python", "tool"); isTypo {
		return name, true
	}
	return "", standard.HoldsDependencies(n)
}

// reviewScriptSetting checks a key of [tool.uv]. What uv skips in a manifest, it rejects in a script.
func reviewScriptSetting(l *local, n *tomltree.Node, found *faults) {
	if slices.Contains(scriptKeys(), n.Key) {
		if reason, help := whyInvalid(n); reason != "" {
			found.reject(project.InvalidSettings, spanOf(n), reason, help)
		}
		return
	}
	objection := project.Objection{
		At: n.Place(), Weight: project.Fatal,
		Message: fmt.Sprintf("uv does not accept %s in the [tool.uv] of a script", redact.Quote(n.Key)),
		Help:    "remove it",
	}
	switch nearest := suggest.Nearest(n.Key, scriptKeys()); {
	case n.Key == "dependencies", n.Key == "requires-python":
		objection.Help = moveToTopHelp
	case n.Key == "dev-dependencies":
		objection.Help = "move its entries to dependencies, or remove it"
	case nearest != "" && !slices.Contains(allKeys(), n.Key):
		objection.Help = "rename it to " + nearest
		objection.Remedy = edit.For(l.Project).Rename(n, nearest)
	}
	found.add(project.InvalidSettings, objection)
}
