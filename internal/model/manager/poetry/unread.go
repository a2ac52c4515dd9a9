package poetry

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// unread is what a manifest says in places that Poetry does not read. Each of those
// has a finding, so that it seems to be missing needs no other. All names are normalized.
type unread struct {
	hasPythonRange bool
	// mainPackages are in a table that Poetry rejects, and that is meant to have the main dependencies.
	mainPackages nameSet
	// inMisplacedExtras and inInvalidExtras are the names in the extras.
	inMisplacedExtras, inInvalidExtras nameSet
	// sources are named in a misplaced table, or under any key of an invalid entry.
	sources nameSet
}

type nameSet map[string]bool

func (s nameSet) add(name string) { s[pkgname.Normalize(name)] = true }

func (s nameSet) has(name string) bool { return s[pkgname.Normalize(name)] }

// addAllIn adds the keys below a node, and the words of its strings.
func (s nameSet) addAllIn(top *tomltree.Node) {
	isSeparator := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.", r)
	}
	top.Walk(func(n *tomltree.Node) {
		if n != top {
			s.add(n.Key)
		}
		for word := range strings.FieldsFuncSeq(n.String(), isSeparator) {
			s.add(word)
		}
	})
}

func unreadOf(p *project.Project) *unread { return project.Derived(p, findUnread) }

func findUnread(p *project.Project) *unread {
	u := &unread{mainPackages: nameSet{}, inMisplacedExtras: nameSet{}, inInvalidExtras: nameSet{}, sources: nameSet{}}
	rejected := rejectedKeys(p)
	for _, key := range rejected {
		if key.Intended == "dependencies" && key.Parent == p.Document.Root.Get("tool", "poetry") {
			for entry := range key.Children() {
				u.mainPackages.add(entry.Key)
			}
		}
	}
	for _, key := range slices.Concat(standard.MisplacedKeys(p), rejected) {
		u.readMisplaced(key)
	}
	for _, problem := range p.Problems {
		if n := tomltree.Of(problem.At); n != nil && problem.Kind == manifest.BadExtra {
			u.inInvalidExtras.addAllIn(n)
		}
	}
	for e := range p.Entries() {
		if e.Invalid {
			for member := range tomltree.Of(e).Children() {
				u.sources.add(member.String())
			}
		}
	}
	return u
}

func (u *unread) readMisplaced(key standard.MisplacedKey) {
	holdsRange := key.Get("python") != nil || key.Get("dependencies", "python") != nil
	if holdsRange || key.Get("requires-python") != nil || strings.HasSuffix(key.Intended, "requires-python") {
		u.hasPythonRange = true
	}
	isExtras := func(name string) bool { return name == "extras" || name == "optional-dependencies" }
	if isExtras(key.Key) || isExtras(key.Intended) {
		u.inMisplacedExtras.addAllIn(key.Node)
	}
	key.Walk(func(n *tomltree.Node) {
		if n.Key == "source" {
			u.sources.add(n.String())
		}
	})
}
