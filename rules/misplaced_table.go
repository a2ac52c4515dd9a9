package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

var misplacedTable = Rule{
	Name:     "misplaced-table",
	Severity: Error,
	Summary:  "Dependencies in a table that nothing reads.",
	Why: `Poetry refuses a key in [tool.poetry] or in a group that it does not know. Anywhere else a misspelt or
misplaced table is passed over, and its packages are never installed; that is a warning.`,
	Fix:  "Unsafe: the table is renamed, if the right one does not exist yet.",
	Bad:  poetryExample + "\n[tool.poetry.dev.dependencies]\nalpha = \"^1\"\n",
	Good: poetryExample + "\n[tool.poetry.group.dev.dependencies]\nalpha = \"^1\"\n",
	check: func(p *pass) {
		root := p.Document.Root
		if project.IsSemVer(p.Manifest) {
			return
		}
		for _, place := range [...]struct {
			table    *tomltree.Node
			severity Severity
			meant    func(*tomltree.Node) (keys string, misplaced bool)
		}{
			{root, Warning, p.meantAtTop},
			{root.Get("tool"), Warning, meantInTool},
			{root.Get("project"), Warning, meantInProject},
			{root.Get("project", "urls"), Warning, meantInURLs},
			{root.Get("build-system"), Warning, meantInBuildSystem},
			{root.Get("tool", "poetry"), Error, meantInPoetry},
		} {
			for n := range place.table.Children() {
				if keys, misplaced := place.meant(n); misplaced && n.Key != "" {
					p.reportMisplaced(n, place.severity, keys)
				}
			}
		}
		for group := range root.Get("tool", "poetry", "group").Children() {
			p.checkGroupKeys(group)
		}
	},
}

func nearestOf(n *tomltree.Node, known ...string) (keys string, misplaced bool) {
	if slices.Contains(known, n.Key) {
		return "", false
	}
	keys = suggest.Nearest(n.Key, known)
	return keys, keys != ""
}

func holdsDependencies(n *tomltree.Node) bool {
	return n.Len() > 0 && (strings.Contains(n.Key, "depend") || strings.Contains(n.Key, "require") || n.Get("dependencies") != nil)
}

func (p *pass) meantAtTop(n *tomltree.Node) (string, bool) {
	switch {
	case n.Key == "project", n.Key == "tool", n.Key == "build-system", n.Key == "dependency-groups":
		return "", false
	case n.Key == "poetry" && n.Kind == tomltree.Table:
		return "tool.poetry", true
	case n.Key == "optional-dependencies", n.Key == "requires-python", n.Key == "dependencies" && n.Kind == tomltree.Array:
		return "project." + n.Key, true
	case (n.Key == "dependencies" || n.Key == "dev-dependencies") && n.Len() > 0:
		if p.poetryReads(nil) {
			return "tool.poetry." + n.Key, true
		}
		return "", true
	}
	keys, near := nearestOf(n, "project", "tool", "build-system", "dependency-groups")
	return keys, near && (holdsDependencies(n) || n.Get("poetry") != nil || n.Get("requires") != nil)
}

func meantInTool(n *tomltree.Node) (string, bool) {
	if n.Get("dependencies") == nil && n.Get("group") == nil && n.Get("dev-dependencies") == nil {
		return "", false
	}
	return nearestOf(n, "poetry")
}

func meantInProject(n *tomltree.Node) (string, bool) {
	switch n.Key {
	case "name", "version", "description", "readme", "license", "authors", "keywords", "classifiers", "urls", "dynamic":
		return "", false
	case "python", "python-requires", "python_requires":
		return "requires-python", true
	case "requires", "requirements", "install-requires", "install_requires":
		return "dependencies", true
	case "extras", "extras-require", "extras_require":
		return "optional-dependencies", true
	case "dev-dependencies", "dev_dependencies", "dependency-groups", "group":
		return "", n.Len() > 0
	}
	return nearestOf(n, "dependencies", "optional-dependencies", "requires-python")
}

// meantInURLs catches a list that a header above it has swallowed.
func meantInURLs(n *tomltree.Node) (string, bool) {
	return "", n.Key == "dependencies" && n.Kind == tomltree.Array
}

func meantInBuildSystem(n *tomltree.Node) (string, bool) {
	if n.Key == "dependencies" {
		return "requires", true
	}
	return nearestOf(n, "requires")
}

func meantInPoetry(n *tomltree.Node) (string, bool) {
	switch n.Key {
	case "name", "version", "description", "authors", "license", "readme", "scripts", "plugins", "urls", "build",
		"dependencies", "dev-dependencies", "group", "extras", "source", "requires-plugins", "requires-poetry", "build-constraints":
		return "", false
	case "groups", "dependency-groups":
		return "group", true
	case "optional-dependencies":
		return "", true
	}
	if n.Get("dependencies") != nil {
		return "group." + n.Key, true
	}
	if name, found := strings.CutSuffix(pkgname.Normalize(n.Key), "-dependencies"); found && n.Kind == tomltree.Table {
		return "group." + name + ".dependencies", true
	}
	keys, near := nearestOf(n, "dependencies", "dev-dependencies", "group", "extras", "source")
	return keys, near || holdsDependencies(n)
}

func (p *pass) checkGroupKeys(group *tomltree.Node) {
	known := []string{"dependencies", "optional", "include-groups"}
	for n := range group.Children() {
		if group.Kind != tomltree.Table || slices.Contains(known, n.Key) {
			continue
		}
		keys := suggest.Nearest(n.Key, known)
		switch {
		case keys != "":
		case holdsDependencies(n) && n.Kind == tomltree.Table:
			keys = "dependencies"
		case group.Get("dependencies") != nil:
		case group.Key == "dependencies":
			p.reportMisplaced(group, Error, "dev.dependencies")
			return
		default: // packages stand right in the group: one finding serves for all
			p.reportMisplaced(group, Error, group.Key+".dependencies")
			return
		}
		p.reportMisplaced(n, Error, keys)
	}
}

// reportMisplaced reports n, which should have these keys in place of its own, if they are known.
func (p *pass) reportMisplaced(n *tomltree.Node, severity Severity, keys string) {
	var above string
	for parent := n.Parent; parent.Parent != nil; parent = parent.Parent {
		above = parent.Key + "." + above
	}
	below := ""
	if n.Form == tomltree.Implicit && n.Len() == 1 && n.Get("dependencies") != nil {
		below = ".dependencies"
	}
	f := Finding{Severity: severity, Message: fmt.Sprintf("nothing reads %s, so it has no effect", above+n.Key+below)}
	if severity == Error && n.Kind != tomltree.Table {
		f.Message = fmt.Sprintf("Poetry has no key %s, and refuses the manifest", above+n.Key)
	} else if severity == Error {
		f.Message = fmt.Sprintf("Poetry does not read dependencies from %s, and refuses the manifest", above+n.Key+below)
	}
	if f.Help = "move the entries to [project] dependencies, [dependency-groups] or [tool.poetry.dependencies]"; keys != "" {
		f.Help = fmt.Sprintf("did you mean %s?", above+keys+below)
		f.Fix = p.renameTable(n, keys)
	}
	p.report(n.Place(), nil, f)
}

// renameTable gives n other keys, unless a value has them already.
func (p *pass) renameTable(n *tomltree.Node, keys string) *Fix {
	edits, ok := p.Document.Rename(n, keys)
	if !ok || n.Parent.Get(strings.Split(keys, ".")...) != nil || !pkgname.Valid(keys) {
		return nil
	}
	return unsafeFix(fmt.Sprintf("rename %s to %s", n.Key, keys), edits...)
}
