package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func (r *reader) readPoetry(poetry *tomltree.Node) {
	if main := poetry.Get("dependencies"); main != nil {
		r.readPoetryTable(PoetryDependencies, main, main)
	}
	if dev := poetry.Get("dev-dependencies"); dev != nil {
		r.readPoetryTable(PoetryDevDependencies, dev, dev)
	}
	if groups := poetry.Get("group"); r.expect(groups, tomltree.Table, BadGroup) {
		for group := range groups.Children() {
			if r.expect(group, tomltree.Table, BadGroup) {
				r.readPoetryGroup(group)
			}
		}
	}
	if extras := poetry.Get("extras"); r.expect(extras, tomltree.Table, BadExtra) {
		for extra := range extras.Children() {
			packages := r.readStrings(nil, extra, BadExtra)
			r.PoetryExtras = append(r.PoetryExtras, Extra{Name: keyOf(extra), Packages: packages})
		}
	}
	if sources := poetry.Get("source"); r.expect(sources, tomltree.Array, BadSource) {
		for source := range sources.Children() {
			if r.expect(source, tomltree.Table, BadSource) {
				r.readSource(source)
			}
		}
	}
}

func (r *reader) readPoetryGroup(group *tomltree.Node) {
	list := r.readPoetryTable(PoetryGroup, group, group.Get("dependencies"))
	list.Includes = r.readStrings(nil, group.Get("include-groups"), BadGroup)
	r.expect(group.Get("optional"), tomltree.Bool, BadGroup)
	if group.Len() == 0 {
		r.report(nil, Problem{
			Kind: BadGroup, At: keyOf(group),
			Message: fmt.Sprintf("the group %s is empty, which Poetry rejects", redact.Quote(group.Key)),
			Help:    fmt.Sprintf("remove it, or add [tool.poetry.group.%s.dependencies]", group.Key),
		})
	}
}

// readPoetryTable reads a table of dependencies into a new list, which takes its name from key.
func (r *reader) readPoetryTable(table Table, key, dependencies *tomltree.Node) *List {
	list := r.newList(table, key, dependencies.Len())
	if !r.expect(dependencies, tomltree.Table, BadDependency) {
		return list
	}
	for n := range dependencies.Children() {
		switch {
		case strings.EqualFold(n.Key, "python"):
			if table == PoetryDependencies { // Poetry ignores it in a group
				r.PoetryPython = r.readPythonConstraint(nil, n)
			}
		case n.Kind == tomltree.Array && n.Len() > 0:
			for item := range n.Children() {
				r.readPoetryEntry(r.newEntry(list, item), n, item)
			}
		default:
			r.readPoetryEntry(r.newEntry(list, n), n, n)
		}
	}
	return list
}

// sourceKeys are the keys that Poetry accepts in a source, including those of older versions.
var sourceKeys = []string{"name", "url", "priority", "links", "indexed", "default", "secondary"}

func (r *reader) readSource(n *tomltree.Node) {
	source := Source{
		ref:      tomltree.RefTo(n, 0),
		Name:     stringOf(n.Get("name")),
		URL:      stringOf(n.Get("url")),
		Priority: stringOf(n.Get("priority")),
	}
	r.Sources = append(r.Sources, source)
	if !r.checkSourceKeys(n) {
		return // a key that seems to be missing may be the one that was just reported
	}
	switch {
	case !source.Name.IsSet():
		r.report(nil, Problem{
			Kind: BadSource, At: valueOf(n),
			Message: "this source has no name",
			Help:    `add name = "…"`,
		})
	case !source.URL.IsSet() && !strings.EqualFold(source.Name.Value, "pypi"):
		r.report(nil, Problem{
			Kind: BadSource, At: source.Name,
			Message: fmt.Sprintf("the source %s has no url", redact.Quote(source.Name.Value)),
			Help:    `add url = "https://…/simple"; only PyPI needs no url`,
		})
	}
}

// checkSourceKeys records a problem for each unknown key and wrong type, and reports whether there was none.
func (r *reader) checkSourceKeys(source *tomltree.Node) bool {
	valid := true
	for member := range source.Children() {
		mustBeString := member.Key == "name" || member.Key == "url" || member.Key == "priority"
		switch {
		case !slices.Contains(sourceKeys, member.Key):
			valid = false
			hint := suggest.DidYouMean(member.Key, sourceKeys)
			r.report(nil, Problem{
				Kind: BadSource, At: keyOf(member),
				Message: fmt.Sprintf("unknown key %s in a source%s", redact.Quote(member.Key), hint),
				Help:    "a source has the keys name, url and priority",
			})
		case mustBeString && member.Kind != tomltree.String:
			valid = false
			r.report(nil, wrongType(member, tomltree.String, BadSource))
		}
	}
	return valid
}
