package manifest

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// readConstraint parses a string that holds only a constraint. It returns nil if the constraint is unusable.
func (r *reader) readConstraint(e *Entry, text Text, dialect constraints.Dialect) *Constraint {
	parsed, err := constraints.Parse(text.Value, dialect)
	if err == nil {
		return &Constraint{Text: text, Parsed: parsed, Dialect: dialect}
	}
	p := r.syntaxProblem(BadConstraint, text, text, "constraint", err)
	// Poetry accepts a no-break space wherever it accepts a tab. It has two bytes, so two tabs preserve the offsets.
	parsed, err = constraints.Parse(strings.ReplaceAll(text.Value, "\u00a0", "\t\t"), dialect)
	p.PoetryAccepts = err == nil && dialect == constraints.Poetry
	r.report(e, p)
	if !p.PoetryAccepts {
		return nil
	}
	return &Constraint{Text: text, Parsed: parsed, Dialect: dialect}
}

// readPythonConstraint reads the python key of the entry e, or of the project if e is nil.
// Old versions of Poetry also took an array, which meant the union of its items.
func (r *reader) readPythonConstraint(e *Entry, n *tomltree.Node) *Constraint {
	if n.Kind == tomltree.String {
		return r.readConstraint(e, valueOf(n), constraints.Poetry)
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
	p := Problem{
		Kind: BadDependency, At: union,
		Message: `Poetry no longer accepts a list for "python"`,
		Help:    fmt.Sprintf("replace the list with python = %q", union.Value),
	}
	if e != nil {
		p.Dependency = e.Name.Value
	}
	r.report(nil, p) // the meaning is clear, so the entry stays valid
	return &Constraint{Text: union, Parsed: parsed, Dialect: constraints.Poetry}
}

func (e *Entry) restrict(restriction Restriction) {
	e.Restrictions = append(e.Restrictions, restriction)
	e.When = e.When.And(restriction.When)
}

func (r *reader) restrictByPython(e *Entry, n *tomltree.Node) {
	if c := r.readPythonConstraint(e, n); c != nil {
		e.restrict(Restriction{Text: c.Text, When: pyrange.OfKey(c.Parsed), Python: c})
	}
}

func (r *reader) restrictByPlatform(e *Entry, text Text) {
	platforms, err := constraints.ParseStrings(text.Value)
	if err != nil {
		r.report(e, r.syntaxProblem(BadConstraint, text, text, "platform constraint", err))
		return
	}
	e.restrict(Restriction{Text: text, When: marker.ForPlatforms(platforms), Platforms: &platforms})
}

func (r *reader) restrictByMarker(e *Entry, text Text) {
	parsed, err := marker.Parse(text.Value)
	if err != nil {
		r.report(e, r.syntaxProblem(BadMarker, text, text, "marker", err))
		return
	}
	e.restrict(Restriction{Text: text, When: parsed.Marker, Comparisons: parsed.Comparisons})
}
