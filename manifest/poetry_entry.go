package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// readPoetryEntry reads the value n of the dependency named by key. They are the same node
// unless the dependency has multiple constraints.
func (r *reader) readPoetryEntry(e *Entry, key, n *tomltree.Node) {
	e.Name = keyOf(key)
	e.Package = pkgname.Normalize(key.Key)
	if !pkgname.Valid(key.Key) {
		r.report(e, invalidName(e.Name))
		return
	}
	switch {
	case n.Kind == tomltree.String:
		e.Version = r.readConstraint(e, valueOf(n), constraints.Poetry)
	case n.Kind == tomltree.Table:
		r.readEntryTable(e, n)
	case n.Kind == tomltree.Array && n == key:
		r.report(e, Problem{
			Kind: BadDependency, At: valueOf(n),
			Message: fmt.Sprintf("the array for %s is empty", key.Key),
			Help:    `add an entry, or use "*" for any version`,
		})
	default:
		r.report(e, wrongType(n, tomltree.String, BadDependency))
	}
}

func invalidName(name Text) Problem {
	p := Problem{
		Kind: BadDependency, At: name,
		Message: redact.Quote(name.Value) + " is not a valid package name",
		Help:    `a name can only contain letters, digits, "-", "_" and "."`,
	}
	if strings.Contains(name.Value, "[") {
		p.Help = `extras go in the value, as in name = { version = "^1", extras = ["fast"] }`
	}
	return p
}

func (r *reader) readEntryTable(e *Entry, table *tomltree.Node) {
	hasUnknownKey := false
	for member := range table.Children() {
		if !slices.Contains(entryKeys, member.Key) {
			hasUnknownKey = true
			r.report(e, unknownKey(e.Name.Value, member))
		}
	}
	form := formOf(table)
	e.Origin = form.origin
	if form.origin != Index {
		e.Location = locationOf(table, form)
	}
	for member := range table.Children() {
		switch {
		case form.allows(member.Key):
			r.readEntryKey(e, member)
		case !hasUnknownKey: // an unknown key may be a typo for the one that would allow this key
			r.report(e, disallowedKey(form, member))
		}
	}
}

func locationOf(table *tomltree.Node, form entryForm) *Location {
	location := &Location{Text: stringOf(table.Get(form.key)), Subdirectory: table.Get("subdirectory").String()}
	for _, key := range [...]string{"branch", "tag", "rev"} {
		if reference := stringOf(table.Get(key)); reference.Value != "" {
			location.References = append(location.References, reference)
		}
	}
	return location
}

// readEntryKey reads one member of an entry's table. Keys that the model does not hold are only type-checked.
func (r *reader) readEntryKey(e *Entry, n *tomltree.Node) {
	switch n.Key {
	case "extras":
		e.Extras = r.readStrings(e, n, BadDependency)
	case "python":
		isEmptyString := n.Kind == tomltree.String && n.Text == "" // Poetry ignores an empty restriction
		if !isEmptyString {
			r.restrictByPython(e, n)
		}
	case "optional":
		e.Optional = r.readBool(e, n)
	case "allow-prereleases":
		e.AllowPrereleases = r.readBool(e, n)
	case "develop", deprecatedPrereleasesKey:
		r.readBool(e, n)
	default:
		r.readEntryString(e, n)
	}
}

func (r *reader) readBool(e *Entry, n *tomltree.Node) bool {
	if n.Kind != tomltree.Bool {
		r.report(e, wrongType(n, tomltree.Bool, BadDependency))
		return false
	}
	return n.Text == "true"
}

func (r *reader) readEntryString(e *Entry, n *tomltree.Node) {
	if n.Kind != tomltree.String {
		r.report(e, wrongType(n, tomltree.String, BadDependency))
		return
	}
	isEmpty := n.Text == "" // Poetry ignores an empty restriction
	switch {
	case n.Key == "version":
		e.Version = r.readConstraint(e, valueOf(n), constraints.Poetry)
	case n.Key == "git":
		r.checkGitURL(e, valueOf(n))
	case n.Key == "source":
		e.Source = valueOf(n)
	case n.Key == "platform" && !isEmpty:
		r.restrictByPlatform(e, valueOf(n))
	case n.Key == "markers" && !isEmpty:
		r.restrictByMarker(e, valueOf(n))
	}
}
