package manifest

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func (r *reader) readProject(project *tomltree.Node) {
	if python := project.Get("requires-python"); r.has(python, tomltree.String, BadConstraint) {
		r.RequiresPython = r.specifier(nil, valueOf(python))
	}
	r.readRequirements(ProjectDependencies, project.Get("dependencies"))
	if extras := project.Get("optional-dependencies"); r.has(extras, tomltree.Table, BadExtra) {
		for extra := range extras.Children() {
			r.readRequirements(OptionalDependencies, extra)
		}
	}
}

func (r *reader) readRequirements(table Table, n *tomltree.Node) {
	if n == nil {
		return
	}
	list := r.newList(table, n, n.Len())
	kind := BadDependency
	if table == DependencyGroup {
		kind = BadGroup
	}
	if n.Kind != tomltree.Array {
		p := wrongType(n, tomltree.Array, kind)
		if n.Kind == tomltree.Table {
			p.Help = fmt.Sprintf(`write %s = ["name>=1.2"]; name = "^1.2" works only in Poetry's own tables`, n.Key)
		}
		r.report(nil, p)
		return
	}
	for item := range n.Children() {
		switch {
		case item.Kind == tomltree.String:
			r.readRequirement(r.newEntry(list, item), item)
		case item.Kind == tomltree.Table && table == DependencyGroup:
			r.readInclude(list, item)
		default:
			r.report(nil, wrongType(item, tomltree.String, kind))
		}
	}
}

func (r *reader) readInclude(list *List, item *tomltree.Node) {
	const key = "include-group"
	if name := item.Get(key); item.Len() == 1 && name != nil {
		if r.has(name, tomltree.String, BadGroup) {
			list.Includes = append(list.Includes, valueOf(name))
		}
		return
	}
	message := fmt.Sprintf("a table in a dependency group has the one key %q", key)
	members := slices.Collect(item.Children())
	if i := slices.IndexFunc(members, func(n *tomltree.Node) bool { return n.Key != key }); i >= 0 {
		message += fmt.Sprintf(", not %s%s", redact.Quote(members[i].Key), suggest.DidYouMean(members[i].Key, []string{key}))
	}
	r.report(nil, Problem{Kind: BadGroup, At: valueOf(item), Message: message, Help: `write a requirement as a string, and an include as { include-group = "name" }`})
}

func (r *reader) readRequirement(e *Entry, n *tomltree.Node) {
	part := func(p pep508.Part) Text { return Text{tomltree.RefTo(n, p.Start), p.Text, n.Span} }
	text, commented := n.Text, false
	if before, after, found := strings.Cut(text, " #"); found && !strings.ContainsAny(before, `'"`) && !strings.Contains(after, " ;") {
		text, commented = before, true
	}
	parts, err := pep508.Split(text)
	e.Name, e.Package, e.When = part(parts.Name), pkgname.Normalize(parts.Name.Text), marker.Always()
	if err != nil {
		r.report(e, unreadable(BadRequirement, valueOf(n), "requirement", err))
		return
	}
	for _, extra := range parts.Extras {
		e.Extras = append(e.Extras, part(extra))
	}
	if parts.URL.Text != "" {
		e.Origin, e.Location = locate(part(parts.URL))
	}
	if parts.Specifier.Text != "" {
		e.Version = r.specifier(e, part(parts.Specifier))
	}
	if parts.HasMarker {
		r.restrictByMarker(e, part(parts.Marker))
	}
	if commented && !e.Invalid {
		r.report(e, Problem{
			Kind: BadRequirement, At: valueOf(n), PoetryAccepts: true,
			Message: redact.Quote(n.Text) + " is not a valid requirement: it has a comment inside the quotes",
			Help:    "move the comment after the closing quote",
		})
	}
}

// specifier reads the PEP 440 specifier of an entry, or with no entry requires-python.
func (r *reader) specifier(e *Entry, text Text) *Constraint {
	parsed, err := constraints.Parse(text.Value, constraints.PEP440)
	if err == nil {
		return &Constraint{text, parsed, constraints.PEP440}
	}
	p := unreadable(BadConstraint, text, "value for requires-python", err)
	parsed, refused := constraints.Parse(text.Value, constraints.Poetry)
	p.PoetryAccepts = refused == nil
	if e != nil {
		p = unreadable(BadRequirement, valueOf(tomltree.Of(e)), "requirement", err)
		p.PoetryAccepts = refused == nil && poetryReadsRequirement(text.Value, parsed)
	}
	if r.report(e, p); !p.PoetryAccepts {
		return nil
	}
	return &Constraint{text, parsed, constraints.Poetry}
}

// poetryReadsRequirement reports whether Poetry's grammar for requirements lets a constraint through.
func poetryReadsRequirement(text string, c constraints.Constraint) bool {
	clauses := c.Clauses()
	return len(c.Alternatives()) == 1 && strings.Count(text, ",") == len(clauses)-1 &&
		!slices.ContainsFunc(clauses, func(clause constraints.Clause) bool {
			return slices.Contains([]constraints.Op{constraints.Bare, constraints.Assign, constraints.Caret, constraints.Tilde}, clause.Op)
		})
}

// locate tells apart the three things that can follow "@".
func locate(text Text) (Origin, *Location) {
	location := &Location{Text: text}
	address, fragment, _ := strings.Cut(text.Value, "#")
	if options, err := url.ParseQuery(fragment); err == nil {
		location.Subdirectory = options.Get("subdirectory")
	}
	scheme, rest, hasScheme := strings.Cut(address, "://")
	switch {
	case !hasScheme || scheme == "file":
		return Path, location
	case scheme != "git" && !strings.HasPrefix(scheme, "git+"):
		return URL, location
	}
	if at := strings.LastIndexByte(rest, '@'); at > strings.IndexByte(rest, '/') && strings.Contains(rest, "/") {
		location.References = []Text{{Value: rest[at+1:], Span: text.Span}}
	}
	return Git, location
}

func (r *reader) readSemVer(table *tomltree.Node) {
	if !table.Is(tomltree.Table) {
		return
	}
	list := r.newList(SemVerDependencies, table, table.Len())
	for n := range table.Children() {
		e := r.newEntry(list, n)
		e.Name, e.Package, e.When = keyOf(n), n.Key, marker.Always()
		if n.Kind != tomltree.String {
			r.report(e, wrongType(n, tomltree.String, BadDependency))
			continue
		}
		e.Version = r.constraint(e, valueOf(n), constraints.SemVer)
	}
}
