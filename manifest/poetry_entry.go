package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// shape is one form of table that Poetry accepts for an entry.
type shape struct {
	key    string // the key that selects it
	origin Origin
	others []string // beside python, platform and markers
}

// The last shape, which has no key of its own, adds to an entry of [project].
var shapes = [...]shape{
	{"git", Git, []string{"branch", "tag", "rev", "subdirectory", "develop", "optional", "extras", "allow-prereleases", "allows-prereleases"}},
	{"path", Path, []string{"subdirectory", "develop", "optional", "extras"}},
	{"file", Path, []string{"subdirectory", "optional", "extras"}},
	{"url", URL, []string{"subdirectory", "optional", "extras"}},
	{"version", Index, []string{"optional", "extras", "source", "allow-prereleases", "allows-prereleases"}},
	{"", Index, []string{"source", "develop", "allow-prereleases"}},
}

var entryKeys = []string{
	"version", "python", "platform", "markers", "optional", "extras", "source", "git", "branch", "tag", "rev",
	"path", "url", "file", "subdirectory", "develop", "allow-prereleases", "allows-prereleases",
}

func (r *reader) readPoetryEntry(e *Entry, key, n *tomltree.Node) {
	e.Name, e.Package, e.When = keyOf(key), pkgname.Normalize(key.Key), marker.Always()
	if !pkgname.Valid(key.Key) {
		p := Problem{Kind: BadDependency, At: e.Name, Message: redact.Quote(key.Key) + " is not a valid package name"}
		if p.Help = `a name has only letters, digits, "-", "_" and "."`; strings.Contains(key.Key, "[") {
			p.Help = `extras go in the value, as in name = { version = "^1", extras = ["fast"] }`
		}
		r.report(e, p)
		return
	}
	switch {
	case n.Kind == tomltree.String:
		e.Version = r.constraint(e, valueOf(n), constraints.Poetry)
	case n.Kind == tomltree.Table:
		r.readEntryTable(e, n)
	case n.Kind == tomltree.Array && n == key:
		r.report(e, Problem{
			Kind: BadDependency, At: valueOf(n), Message: fmt.Sprintf("the array for %s is empty", key.Key),
			Help: `give it an entry, or write "*" for any version`,
		})
	default:
		r.report(e, wrongType(n, tomltree.String, BadDependency))
	}
}

func (r *reader) readEntryTable(e *Entry, n *tomltree.Node) {
	s := shapes[slices.IndexFunc(shapes[:], func(s shape) bool { return s.key == "" || n.Get(s.key) != nil })]
	for member := range n.Children() {
		if !slices.Contains(entryKeys, member.Key) {
			r.report(e, unknownKey(e, member))
		}
	}
	misspelt := e.Invalid
	if e.Origin = s.origin; s.origin != Index {
		e.Location = &Location{Text: stringOf(n.Get(s.key)), Subdirectory: n.Get("subdirectory").String()}
		for _, key := range [...]string{"branch", "tag", "rev"} {
			if reference := stringOf(n.Get(key)); reference.Value != "" {
				e.Location.References = append(e.Location.References, reference)
			}
		}
	}
	for member := range n.Children() {
		switch key := member.Key; {
		case key == s.key, key == "python", key == "platform", key == "markers", slices.Contains(s.others, key):
			r.readEntryKey(e, member)
		case !misspelt: // else the slip may be the very key that this one needs
			r.report(e, excludedKey(s, member))
		}
	}
}

func unknownKey(e *Entry, member *tomltree.Node) Problem {
	p := Problem{Kind: BadDependency, At: keyOf(member)}
	hint := suggest.DidYouMean(member.Key, entryKeys)
	table := member.Parent
	if table.Form == tomltree.Implicit || table.Form == tomltree.Dotted && (hint == "" || table.Len() == 1 && len(member.Key) < 6) {
		parts := []string{e.Name.Value, member.Key}
		for below := member; below.Form == tomltree.Dotted && below.Len() == 1; {
			if below = slices.Collect(below.Children())[0]; !slices.Contains(entryKeys, below.Key) {
				parts = append(parts, below.Key)
			}
		}
		name := strings.Join(parts, ".")
		p.Message = fmt.Sprintf("TOML reads %s as a table %s with a key %s", name, e.Name.Value, redact.Quote(member.Key))
		p.Help = "if the package's name has a dot, put it in quotes: " + redact.Quote(name)
		return p
	}
	p.Message = fmt.Sprintf("%s has the unknown key %s%s", e.Name.Value, redact.Quote(member.Key), hint)
	if hint == "" {
		p.Help = "the keys are " + strings.Join(entryKeys[:len(entryKeys)-1], ", ")
	}
	return p
}

func excludedKey(s shape, member *tomltree.Node) Problem {
	p := Problem{Kind: BadDependency, At: keyOf(member)}
	var partners []string
	for _, other := range shapes {
		if other.key != "" && slices.Contains(other.others, member.Key) {
			partners = append(partners, other.key)
		}
	}
	switch {
	case partners == nil:
		p.Message = fmt.Sprintf("%q and %q exclude each other", s.key, member.Key)
		p.Help = "a package comes from one place: keep one of the two"
	case s.key == "":
		p.Message = fmt.Sprintf("%q needs %s beside it", member.Key, phrase.List(partners, "or"))
		if slices.Contains(partners, "version") {
			p.Help = `add version = "*" to allow any version`
		}
	default:
		p.Message = fmt.Sprintf("%q does not go with %q", member.Key, s.key)
		p.Help = "remove it; it goes only with " + phrase.List(partners, "or")
	}
	return p
}

func (r *reader) readEntryKey(e *Entry, n *tomltree.Node) {
	want := tomltree.String
	switch n.Key {
	case "extras":
		e.Extras = r.strings(e, n, BadDependency)
		return
	case "python":
		if n.Kind != tomltree.String || n.Text != "" {
			r.restrictByPython(e, n)
		}
		return
	case "optional", "develop", "allow-prereleases", "allows-prereleases":
		want = tomltree.Bool
	}
	switch {
	case n.Kind != want:
		r.report(e, wrongType(n, want, BadDependency))
	case n.Key == "version":
		e.Version = r.constraint(e, valueOf(n), constraints.Poetry)
	case n.Key == "source":
		e.Source = valueOf(n)
	case n.Key == "optional":
		e.Optional = n.Text == "true"
	case n.Key == "allow-prereleases":
		e.AllowPrereleases = n.Text == "true"
	case n.Text == "": // Poetry passes over an empty restriction
	case n.Key == "platform":
		r.restrictByPlatform(e, valueOf(n))
	case n.Key == "markers":
		r.restrictByMarker(e, valueOf(n))
	}
}
