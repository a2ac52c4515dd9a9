package standard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Review has objections only to the placement of tables. The rules check the rest of the standards themselves.
func (Manager) Review(p *project.Project, topic project.Topic) []project.Objection {
	if topic != project.TablePlacement {
		return nil
	}
	var objections []project.Objection
	for _, key := range MisplacedKeys(p) {
		objections = append(objections, Misplaced(p, key.Node, key.Intended))
	}
	return objections
}

// MisplacedKey is a key that nothing reads. Intended is the name that it should have, or "".
type MisplacedKey struct {
	*tomltree.Node
	Intended string
}

// MisplacedKeys returns those outside the tables of the package managers.
func MisplacedKeys(p *project.Project) []MisplacedKey {
	if project.IsSemVer(p.Manifest) || p.IsScript() {
		return nil
	}
	root := p.Document.Root
	ownTable := p.Manager.Habits().OwnTable
	var keys []MisplacedKey
	check := func(table *tomltree.Node, intended func(*tomltree.Node) (name string, misplaced bool)) {
		for n := range table.Children() {
			if name, misplaced := intended(n); misplaced && n.Key != "" {
				keys = append(keys, MisplacedKey{Node: n, Intended: name})
			}
		}
	}
	check(root, func(n *tomltree.Node) (string, bool) { return intendedAtTop(n, ownTable) })
	check(root.Get("tool"), intendedInTool)
	check(root.Get("project"), intendedInProject)
	check(root.Get("project", "urls"), intendedInURLs)
	check(root.Get("build-system"), intendedInBuildSystem)
	return keys
}

// Misplaced returns the mild objection to a key that nothing reads. intended is the name that it should have, or "".
func Misplaced(p *project.Project, n *tomltree.Node, intended string) project.Objection {
	objection := project.Objection{
		At:      n.Place(),
		Weight:  project.Mild,
		Message: fmt.Sprintf("no tool reads %s, so it has no effect", FullName(n, n.Key)),
		Help:    "move the entries to [project] dependencies, [dependency-groups] or [tool.poetry.dependencies]",
	}
	if intended != "" {
		objection.Help = "rename it to " + FullName(n, intended)
		objection.Remedy = edit.For(p).Rename(n, intended)
	}
	if strings.HasPrefix(intended, "project.") && p.Document.Root.Get("project") == nil {
		objection.Help = fmt.Sprintf("move %s into a [project] table, which also needs a name and a version", n.Key)
		objection.Remedy = nil
	}
	return objection
}

// Leftover returns the mild objection to a lock file next to the manifest that nothing uses.
func Leftover(p *project.Project, name, reason string) project.Objection {
	return project.Objection{
		At:      p.FirstTable(),
		Weight:  project.Mild,
		Message: fmt.Sprintf("the %s next to this file is left over, because %s", name, reason),
		Help:    "delete it",
	}
}

// FullName returns the dotted name that n has, or would have with another key, as its header spells it.
func FullName(n *tomltree.Node, key string) string {
	name := key
	for parent := n.Parent; parent.Parent != nil; parent = parent.Parent {
		name = parent.Key + "." + name
	}
	if n.Form == tomltree.Implicit && n.Len() == 1 && n.Get("dependencies") != nil {
		name += ".dependencies"
	}
	return name
}

// TypoFor returns the known key that the key of n is a typo for.
func TypoFor(n *tomltree.Node, known ...string) (key string, isTypo bool) {
	if slices.Contains(known, n.Key) {
		return "", false
	}
	key = suggest.Nearest(n.Key, known)
	return key, key != ""
}

// HoldsDependencies reports whether a value looks like a list of dependencies.
func HoldsDependencies(n *tomltree.Node) bool {
	namedLikeOne := strings.Contains(n.Key, "depend") || strings.Contains(n.Key, "require")
	return n.Len() > 0 && (namedLikeOne || n.Get("dependencies") != nil)
}

// intendedAtTop takes a key of the root table. Like the functions
// below it, it reports whether the key is misplaced, and the name that it should have if that is known.
func intendedAtTop(n *tomltree.Node, ownTable string) (name string, misplaced bool) {
	switch {
	case n.Key == "poetry" && n.Kind == tomltree.Table:
		return "tool.poetry", true
	case n.Key == "optional-dependencies", n.Key == "requires-python",
		n.Key == "dependencies" && n.Kind == tomltree.Array:
		return "project." + n.Key, true
	case (n.Key == "dependencies" || n.Key == "dev-dependencies") && n.Len() > 0:
		if ownTable == "" {
			return "", true
		}
		return ownTable + "." + n.Key, true
	}
	name, isTypo := TypoFor(n, "project", "tool", "build-system", "dependency-groups")
	return name, isTypo && (HoldsDependencies(n) || n.Get("poetry") != nil || n.Get("requires") != nil)
}

func intendedInTool(n *tomltree.Node) (name string, misplaced bool) {
	if n.Get("dependencies") == nil && n.Get("group") == nil && n.Get("dev-dependencies") == nil {
		return "", false
	}
	return TypoFor(n, "poetry")
}

func intendedInProject(n *tomltree.Node) (name string, misplaced bool) {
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
	return TypoFor(n, "dependencies", "optional-dependencies", "requires-python")
}

// intendedInURLs finds the main list written below the [project.urls] header, which makes it part of that table.
func intendedInURLs(n *tomltree.Node) (name string, misplaced bool) {
	return "", n.Key == "dependencies" && n.Kind == tomltree.Array
}

func intendedInBuildSystem(n *tomltree.Node) (name string, misplaced bool) {
	if n.Key == "dependencies" {
		return "requires", true
	}
	return TypoFor(n, "requires")
}
