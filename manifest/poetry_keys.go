package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// deprecatedPrereleasesKey is the old spelling of "allow-prereleases", which Poetry still accepts.
const deprecatedPrereleasesKey = "allows-prereleases"

// entryKeys are all the keys that the table of a Poetry dependency may have.
var entryKeys = []string{
	"version", "python", "platform", "markers", "optional", "extras", "source", "git", "branch", "tag", "rev",
	"path", "url", "file", "subdirectory", "develop", "allow-prereleases", deprecatedPrereleasesKey,
}

// entryForm is one combination of keys that Poetry's schema accepts for a dependency.
type entryForm struct {
	// key selects the form. It is empty for enrichingForm.
	key    string
	origin Origin
	// optionalKeys are allowed in addition to python, platform and markers, which every form takes.
	optionalKeys []string
}

// keyedForms are in order of precedence, which decides for a table that has the keys of several.
var keyedForms = [...]entryForm{
	{key: "git", origin: Git, optionalKeys: []string{
		"branch", "tag", "rev", "subdirectory", "develop", "optional", "extras",
		"allow-prereleases", deprecatedPrereleasesKey,
	}},
	{key: "path", origin: Path, optionalKeys: []string{"subdirectory", "develop", "optional", "extras"}},
	{key: "file", origin: Path, optionalKeys: []string{"subdirectory", "optional", "extras"}},
	{key: "url", origin: URL, optionalKeys: []string{"subdirectory", "optional", "extras"}},
	{key: "version", origin: Index, optionalKeys: []string{
		"optional", "extras", "source", "allow-prereleases", deprecatedPrereleasesKey,
	}},
}

// enrichingForm has neither a version nor a location. It only adds settings to a [project] entry.
var enrichingForm = entryForm{origin: Index, optionalKeys: []string{"source", "develop", "allow-prereleases"}}

func formOf(table *tomltree.Node) entryForm {
	for _, form := range keyedForms {
		if table.Get(form.key) != nil {
			return form
		}
	}
	return enrichingForm
}

func (f entryForm) allows(key string) bool {
	switch key {
	case f.key, "python", "platform", "markers":
		return true
	}
	return slices.Contains(f.optionalKeys, key)
}

// unknownKey describes a key that no dependency may have.
func unknownKey(dependency string, member *tomltree.Node) Problem {
	p := Problem{Kind: BadDependency, At: keyOf(member)}
	key := redact.Quote(member.Key)
	hint := suggest.DidYouMean(member.Key, entryKeys)
	if looksLikeDottedName(member, hint != "") {
		name := dottedName(dependency, member)
		p.Message = fmt.Sprintf("TOML reads %s as a table %s with a key %s", name, dependency, key)
		p.Help = "if the package's name has a dot, put it in quotes: " + redact.Quote(name)
		return p
	}
	p.Message = fmt.Sprintf("%s has the unknown key %s%s", dependency, key, hint)
	if hint == "" {
		isDeprecated := func(key string) bool { return key == deprecatedPrereleasesKey }
		p.Help = "the keys are " + strings.Join(slices.DeleteFunc(slices.Clone(entryKeys), isDeprecated), ", ")
	}
	return p
}

// looksLikeDottedName reports whether an unknown key is probably part of an unquoted package name,
// as "yaml" is in ruamel.yaml = "^0.18", rather than a typo.
func looksLikeDottedName(member *tomltree.Node, resemblesKnownKey bool) bool {
	// A shorter word often resembles a known key by chance.
	const minTypoLength = 6
	table := member.Parent
	switch table.Form {
	case tomltree.Implicit:
		return true
	case tomltree.Dotted:
		return !resemblesKnownKey || table.Len() == 1 && len(member.Key) < minTypoLength
	}
	return false
}

// dottedName reassembles a package name that TOML split into nested tables.
func dottedName(dependency string, member *tomltree.Node) string {
	parts := []string{dependency, member.Key}
	for n := member; n.Form == tomltree.Dotted && n.Len() == 1; {
		n = slices.Collect(n.Children())[0]
		if !slices.Contains(entryKeys, n.Key) {
			parts = append(parts, n.Key)
		}
	}
	return strings.Join(parts, ".")
}

// disallowedKey describes a known key that the entry's form does not allow.
func disallowedKey(form entryForm, member *tomltree.Node) Problem {
	var allowedWith []string
	for _, other := range keyedForms {
		if slices.Contains(other.optionalKeys, member.Key) {
			allowedWith = append(allowedWith, other.key)
		}
	}
	p := Problem{Kind: BadDependency, At: keyOf(member)}
	switch {
	case allowedWith == nil: // the key selects another form
		p.Message = fmt.Sprintf("%q and %q cannot be used together", form.key, member.Key)
		p.Help = "a package can have only one source; remove one of the two"
	case form.key == enrichingForm.key:
		p.Message = fmt.Sprintf("%q can only be used with %s", member.Key, phrase.List(allowedWith, "or"))
		if slices.Contains(allowedWith, "version") {
			p.Help = `add version = "*" to allow any version`
		}
	default:
		p.Message = fmt.Sprintf("%q cannot be used with %q", member.Key, form.key)
		p.Help = "remove it; it can only be used with " + phrase.List(allowedWith, "or")
	}
	return p
}
