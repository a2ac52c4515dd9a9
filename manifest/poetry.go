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
	if groups := poetry.Get("group"); r.has(groups, tomltree.Table, BadGroup) {
		for group := range groups.Children() {
			if r.has(group, tomltree.Table, BadGroup) {
				r.readPoetryGroup(group)
			}
		}
	}
	if extras := poetry.Get("extras"); r.has(extras, tomltree.Table, BadExtra) {
		for extra := range extras.Children() {
			r.PoetryExtras = append(r.PoetryExtras, Extra{keyOf(extra), r.strings(nil, extra, BadExtra)})
		}
	}
	if sources := poetry.Get("source"); r.has(sources, tomltree.Array, BadSource) {
		for source := range sources.Children() {
			if r.has(source, tomltree.Table, BadSource) {
				r.readSource(source)
			}
		}
	}
}

func (r *reader) readPoetryGroup(group *tomltree.Node) {
	list := r.readPoetryTable(PoetryGroup, group, group.Get("dependencies"))
	list.Includes = r.strings(nil, group.Get("include-groups"), BadGroup)
	r.has(group.Get("optional"), tomltree.Bool, BadGroup)
	if group.Len() == 0 {
		r.report(nil, Problem{
			Kind: BadGroup, At: keyOf(group),
			Message: fmt.Sprintf("the group %s is empty, which Poetry refuses", redact.Quote(group.Key)),
			Help:    fmt.Sprintf("remove it, or add [tool.poetry.group.%s.dependencies]", group.Key),
		})
	}
}

func (r *reader) readPoetryTable(table Table, key, dependencies *tomltree.Node) *List {
	list := r.newList(table, key, dependencies.Len())
	if !r.has(dependencies, tomltree.Table, BadDependency) {
		return list
	}
	for n := range dependencies.Children() {
		switch {
		case strings.EqualFold(n.Key, "python"):
			if table == PoetryDependencies { // Poetry passes over it in a group
				r.PoetryPython = r.pythonConstraint(nil, n)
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

func (r *reader) readSource(n *tomltree.Node) {
	known := []string{"name", "url", "priority", "links", "indexed", "default", "secondary"}
	complete := true
	for member := range n.Children() {
		switch i := slices.Index(known, member.Key); {
		case i < 0:
			complete = false
			r.report(nil, Problem{
				Kind: BadSource, At: keyOf(member), Help: "a source has the keys name, url and priority",
				Message: fmt.Sprintf("a source has no key %s%s", redact.Quote(member.Key), suggest.DidYouMean(member.Key, known)),
			})
		case i < 3:
			complete = r.has(member, tomltree.String, BadSource) && complete
		}
	}
	source := Source{tomltree.RefTo(n, 0), stringOf(n.Get("name")), stringOf(n.Get("url")), stringOf(n.Get("priority"))}
	switch {
	case !complete:
	case !source.Name.IsSet():
		r.report(nil, Problem{Kind: BadSource, At: valueOf(n), Message: "this source has no name", Help: `add name = "…"`})
	case !source.URL.IsSet() && !strings.EqualFold(source.Name.Value, "pypi"):
		r.report(nil, Problem{
			Kind: BadSource, At: source.Name, Message: fmt.Sprintf("the source %s has no url", redact.Quote(source.Name.Value)),
			Help: `add url = "https://…/simple"; only PyPI needs none`,
		})
	}
	r.Sources = append(r.Sources, source)
}
