package manifest

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// constraint reads a constraint that is a whole string, and returns nil if it is bad.
func (r *reader) constraint(e *Entry, text Text, dialect constraints.Dialect) *Constraint {
	parsed, err := constraints.Parse(text.Value, dialect)
	if err != nil {
		p := unreadable(BadConstraint, text, "constraint", err)
		// Poetry takes a no-break space wherever it takes a tab. Two keep the offsets true.
		parsed, err = constraints.Parse(strings.ReplaceAll(text.Value, "\u00a0", "\t\t"), dialect)
		p.PoetryAccepts = err == nil && dialect == constraints.Poetry
		if r.report(e, p); !p.PoetryAccepts {
			return nil
		}
	}
	return &Constraint{text, parsed, dialect}
}

// pythonConstraint reads a python key, of the project or of the entry e.
func (r *reader) pythonConstraint(e *Entry, n *tomltree.Node) *Constraint {
	if n.Kind == tomltree.String {
		return r.constraint(e, valueOf(n), constraints.Poetry)
	}
	var alternatives []string
	for item := range n.Children() {
		alternatives = append(alternatives, item.String())
	}
	union := valueOf(n)
	union.Value = strings.Join(alternatives, " || ")
	parsed, err := constraints.Parse(union.Value, constraints.Poetry)
	if n.Kind != tomltree.Array || err != nil {
		r.report(e, wrongType(n, tomltree.String, BadDependency))
		return nil
	}
	// The meaning is plain, so the entry is not spoiled.
	p := Problem{
		Kind: BadDependency, At: union,
		Message: `Poetry no longer accepts a list for "python"`,
		Help:    fmt.Sprintf("write python = %q", union.Value),
	}
	if e != nil {
		p.Dependency = e.Name.Value
	}
	r.report(nil, p)
	return &Constraint{union, parsed, constraints.Poetry}
}

func (e *Entry) restrict(restriction Restriction) {
	e.Restrictions, e.When = append(e.Restrictions, restriction), e.When.And(restriction.When)
}

func (r *reader) restrictByPython(e *Entry, n *tomltree.Node) {
	if c := r.pythonConstraint(e, n); c != nil {
		e.restrict(Restriction{Text: c.Text, When: pyrange.OfKey(c.Parsed), Python: c})
	}
}

func (r *reader) restrictByPlatform(e *Entry, text Text) {
	platforms, err := constraints.ParseStrings(text.Value)
	if err != nil {
		r.report(e, unreadable(BadConstraint, text, "platform constraint", err))
		return
	}
	e.restrict(Restriction{Text: text, When: marker.ForPlatforms(platforms), Platforms: &platforms})
}

func (r *reader) restrictByMarker(e *Entry, text Text) {
	parsed, err := marker.Parse(text.Value)
	if err != nil {
		r.report(e, unreadable(BadMarker, text, "marker", err))
		return
	}
	e.restrict(Restriction{Text: text, When: parsed.Marker, Comparisons: parsed.Comparisons})
}
