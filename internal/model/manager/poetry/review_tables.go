package poetry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// reviewTables adds to the standard review the unknown keys of [tool.poetry] and its groups, which Poetry rejects.
func reviewTables(r *review) {
	r.objections = standard.Manager{}.Review(r.Project, project.TablePlacement)
	for _, key := range rejectedKeys(r.Project) {
		rejectKey(r, key.Node, key.Intended)
	}
}

func rejectedKeys(p *project.Project) []standard.MisplacedKey {
	var keys []standard.MisplacedKey
	table := p.Document.Root.Get("tool", "poetry")
	for n := range table.Children() {
		if name, misplaced := intendedInPoetry(n); misplaced && n.Key != "" {
			keys = append(keys, standard.MisplacedKey{Node: n, Intended: name})
		}
	}
	for group := range table.Get("group").Children() {
		if group.Kind == tomltree.Table {
			keys = append(keys, rejectedInGroup(group)...)
		}
	}
	return keys
}

// intendedInPoetry reports whether a key of [tool.poetry] is misplaced, and the name that it should have, if known.
func intendedInPoetry(n *tomltree.Node) (name string, misplaced bool) {
	switch n.Key {
	case "name", "version", "description", "authors", "license", "readme", "scripts", "plugins", "urls", "build",
		"dependencies", "dev-dependencies", "group", "extras", "source",
		"requires-plugins", "requires-poetry", "build-constraints":
		return "", false
	case "groups", "dependency-groups":
		return "group", true
	case "optional-dependencies":
		return "", true
	}
	if n.Get("dependencies") != nil {
		return "group." + n.Key, true
	}
	if group, ok := strings.CutSuffix(pkgname.Normalize(n.Key), "-dependencies"); ok && n.Kind == tomltree.Table {
		return "group." + group + ".dependencies", true
	}
	name, isTypo := standard.TypoFor(n, "dependencies", "dev-dependencies", "group", "extras", "source")
	return name, isTypo || standard.HoldsDependencies(n)
}

func rejectedInGroup(group *tomltree.Node) []standard.MisplacedKey {
	var keys []standard.MisplacedKey
	known := []string{"dependencies", "optional", "include-groups"}
	for n := range group.Children() {
		if slices.Contains(known, n.Key) {
			continue
		}
		intended := suggest.Nearest(n.Key, known)
		if intended == "" && standard.HoldsDependencies(n) && n.Kind == tomltree.Table {
			intended = "dependencies"
		}
		if intended != "" || group.Get("dependencies") != nil {
			keys = append(keys, standard.MisplacedKey{Node: n, Intended: intended})
			continue
		}
		// The packages are directly in the group, so one objection covers them all.
		name := group.Key
		if name == "dependencies" {
			name = "dev"
		}
		return append(keys, standard.MisplacedKey{Node: group, Intended: name + ".dependencies"})
	}
	return keys
}

func rejectKey(r *review, n *tomltree.Node, intended string) {
	objection := standard.Misplaced(r.Project, n, intended)
	objection.Weight = project.Usual
	name := standard.FullName(n, n.Key)
	if n.Kind == tomltree.Table {
		objection.Message = fmt.Sprintf("Poetry does not read dependencies from %s, and rejects the manifest", name)
	} else {
		objection.Message = fmt.Sprintf("Poetry has no key %s, and rejects the manifest", name)
	}
	r.object(objection)
}
