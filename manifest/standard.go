package manifest

import (
	"fmt"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/pyspace"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func (r *reader) readProject(project *tomltree.Node) {
	r.readMain(project)
	if extras := project.Get("optional-dependencies"); r.expect(extras, tomltree.Table, BadExtra) {
		for extra := range extras.Children() {
			r.readRequirements(OptionalDependencies, extra)
		}
	}
}

// readMain reads the Python range and the main list from [project], or from the root table of a script.
func (r *reader) readMain(table *tomltree.Node) {
	if python := table.Get("requires-python"); r.expect(python, tomltree.String, BadConstraint) {
		r.RequiresPython = r.readSpecifier(nil, valueOf(python))
	}
	r.readRequirements(ProjectDependencies, table.Get("dependencies"))
}

// readRequirements reads an array of PEP 508 strings into a new list, unless n is missing.
func (r *reader) readRequirements(table Table, n *tomltree.Node) {
	if n == nil {
		return
	}
	list := r.newList(table, n, n.Len())
	kind := BadDependency
	isGroup := table == DependencyGroup || table == PDMDevDependencies
	if isGroup {
		kind = BadGroup
	}
	if n.Kind != tomltree.Array {
		p := wrongType(n, tomltree.Array, kind)
		if n.Kind == tomltree.Table {
			p.Help = fmt.Sprintf(`use %s = ["name>=1.2"]; name = "^1.2" works only in Poetry's own tables`, n.Key)
		}
		r.report(nil, p)
		return
	}
	for item := range n.Children() {
		switch {
		case item.Kind == tomltree.String:
			r.readRequirement(r.newEntry(list, item), item)
		case item.Kind == tomltree.Table && isGroup:
			r.readInclude(list, item)
		case item.Kind == tomltree.Table && table == UVOverrides && n.Key != "dependencies":
			continue // it holds the overrides for one package, which are a list of their own
		default:
			r.report(nil, wrongType(item, tomltree.String, kind))
		}
	}
}

// readInclude reads a table in a dependency group, where PEP 735 allows only { include-group = "name" }.
func (r *reader) readInclude(list *List, item *tomltree.Node) {
	const key = "include-group"
	if name := item.Get(key); item.Len() == 1 && name != nil {
		if r.expect(name, tomltree.String, BadGroup) {
			list.Includes = append(list.Includes, valueOf(name))
		}
		return
	}
	var wrongKey string
	for member := range item.Children() {
		if member.Key != key {
			wrongKey = ", not " + redact.Quote(member.Key) + suggest.DidYouMean(member.Key, []string{key})
			break
		}
	}
	r.report(nil, Problem{
		Kind: BadGroup, At: valueOf(item),
		Message: fmt.Sprintf("a table in a dependency group can only have the key %q%s", key, wrongKey),
		Help:    `write a requirement as a string, and an include as { include-group = "name" }`,
	})
}

func (r *reader) readRequirement(e *Entry, n *tomltree.Node) {
	textOf := func(part pep508.Part) Text {
		return Text{ref: tomltree.RefTo(n, part.Start), Value: part.Text, Span: n.Span}
	}
	requirement, hasComment := cutComment(n.Text)
	parts, err := pep508.Split(requirement)
	// The name is set even for an invalid requirement, so that the problem can be attributed to a package.
	e.Name = textOf(parts.Name)
	e.Package = pkgname.Normalize(parts.Name.Text)
	if location, isUnnamed := unnamed(requirement, err); isUnnamed {
		e.Origin, e.Location = parseDirectReference(textOf(location))
		r.report(e, r.unnamedProblem(valueOf(n)))
		return
	}
	if offset, isInside := pep508.OddSpace(pyspace.Trim(requirement)); isInside {
		indent := len(requirement) - len(strings.TrimLeftFunc(requirement, pyspace.Is))
		r.report(e, r.spaceProblem(valueOf(n), indent+offset))
		return
	}
	if err != nil {
		parsed := pep508.Part{Text: strings.TrimRightFunc(requirement, pyspace.Is)}
		r.report(e, r.syntaxProblem(BadRequirement, valueOf(n), textOf(parsed), "requirement", err))
		return
	}
	for _, extra := range parts.Extras {
		e.Extras = append(e.Extras, textOf(extra))
	}
	if parts.URL.Text != "" {
		e.Origin, e.Location = parseDirectReference(textOf(parts.URL))
	}
	if parts.Specifier.Text != "" {
		e.Version = r.readSpecifier(e, textOf(parts.Specifier))
	}
	if parts.HasMarker {
		r.restrictByMarker(e, textOf(parts.Marker))
	}
	if hasComment && !e.Invalid {
		r.report(e, Problem{
			Kind: BadRequirement, At: valueOf(n), PoetryAccepts: true,
			Wrong:   r.partOf(valueOf(n), len(requirement)+len(" "), len(n.Text)),
			Message: redact.Quote(n.Text) + " is not a valid requirement: it has a comment inside the quotes",
			Help:    "move the comment after the closing quote",
		})
	} else if offset, isAtEnd := pep508.OddSpace(requirement); isAtEnd && !e.Invalid {
		p := r.spaceProblem(valueOf(n), offset)
		p.PoetryAccepts = true
		r.report(e, p)
	}
}

// unnamed is [pep508.Unnamed] for a text that [pep508.Split] has returned err for.
func unnamed(requirement string, err error) (location pep508.Part, ok bool) {
	if err == nil {
		return location, false
	}
	return pep508.Unnamed(requirement)
}

func (r *reader) unnamedProblem(at Text) Problem {
	p := Problem{Kind: BadRequirement, At: at}
	reason := `a URL or a path needs the package's name before it, as in "name @ URL"`
	if strings.HasPrefix(at.Value, "-e ") {
		reason = `"-e" works only in requirements files and in PDM's development groups`
		p.Wrong = r.partOf(at, 0, len("-e"))
	}
	p.Message = redact.Quote(at.Value) + " is not a valid requirement: " + reason
	return p
}

// spaceProblem describes the white space at an offset in a requirement.
func (r *reader) spaceProblem(at Text, offset int) Problem {
	space, size := utf8.DecodeRuneInString(at.Value[offset:])
	name, _, isNamed := suggest.Lookalike(space)
	switch {
	case space == '\n', space == '\r':
		name = "a line break"
	case !isNamed:
		name = fmt.Sprintf("unusual white space (%U)", space)
	}
	return Problem{
		Kind: BadRequirement, At: at, Wrong: r.partOf(at, offset, offset+size),
		Message: fmt.Sprintf("%s is not a valid requirement: it contains %s", redact.Quote(at.Value), name),
		Help:    "remove it, or replace it with an ordinary space",
	}
}

// cutComment removes a trailing " # comment", which Poetry ignores but PEP 508 does not allow.
// It leaves the text alone if the "#" may be inside a marker's string, or if a marker follows it.
func cutComment(text string) (requirement string, hasComment bool) {
	before, after, found := strings.Cut(text, " #")
	if !found || strings.ContainsAny(before, `'"`) || strings.Contains(after, " ;") {
		return text, false
	}
	return before, true
}

// readSpecifier parses the PEP 440 specifier of the entry e, or requires-python if e is nil.
// For a specifier that only Poetry accepts, it records a problem and returns Poetry's interpretation.
func (r *reader) readSpecifier(e *Entry, text Text) *Constraint {
	parsed, err := constraints.Parse(text.Value, constraints.PEP440)
	if err == nil {
		return &Constraint{Text: text, Parsed: parsed, Dialect: constraints.PEP440}
	}
	parsed, poetryErr := constraints.Parse(text.Value, constraints.Poetry)
	var p Problem
	if e == nil {
		p = r.syntaxProblem(BadConstraint, text, text, "value for requires-python", err)
		p.PoetryAccepts = poetryErr == nil
	} else {
		p = r.syntaxProblem(BadRequirement, valueOf(tomltree.Of(e)), text, "requirement", err)
		p.PoetryAccepts = poetryErr == nil && poetryAcceptsInRequirement(text.Value, parsed)
	}
	r.report(e, p)
	if !p.PoetryAccepts {
		return nil
	}
	return &Constraint{Text: text, Parsed: parsed, Dialect: constraints.Poetry}
}

// poetryAcceptsInRequirement reports whether Poetry accepts a constraint inside a requirement string.
// Its grammar there is stricter than in its own tables: commas between clauses, and only PEP 440 operators.
func poetryAcceptsInRequirement(text string, c constraints.Constraint) bool {
	clauses := c.Clauses()
	if len(c.Alternatives()) != 1 || strings.Count(text, ",") != len(clauses)-1 {
		return false
	}
	for _, clause := range clauses {
		switch clause.Op {
		case constraints.Bare, constraints.Assign, constraints.Caret, constraints.Tilde:
			return false
		}
	}
	return true
}

// parseDirectReference reads what follows "@" in a requirement: a path, a URL or a git repository.
func parseDirectReference(text Text) (Origin, *Location) {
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
	// An "@" in the path starts the reference. One before the path ends a user name.
	_, path, _ := strings.Cut(rest, "/")
	if at := strings.LastIndexByte(path, '@'); at >= 0 {
		location.References = []Text{{Value: path[at+1:], Span: text.Span}}
	}
	return Git, location
}

// readSemVer reads the top-level [dependencies] table of a file that has none of the Python tables.
func (r *reader) readSemVer(table *tomltree.Node) {
	if !table.Is(tomltree.Table) {
		return
	}
	list := r.newList(SemVerDependencies, table, table.Len())
	for n := range table.Children() {
		e := r.newEntry(list, n)
		e.Name = keyOf(n)
		e.Package = n.Key
		if n.Kind != tomltree.String {
			r.report(e, wrongType(n, tomltree.String, BadDependency))
			continue
		}
		e.Version = r.readConstraint(e, valueOf(n), constraints.SemVer)
	}
}
