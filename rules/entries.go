package rules

import (
	"cmp"
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// constraints yields every version constraint with its entry, which is nil for the project's Python range.
func (p *pass) constraints() iter.Seq2[*manifest.Entry, *manifest.Constraint] {
	return func(yield func(*manifest.Entry, *manifest.Constraint) bool) {
		yieldIfSet := func(e *manifest.Entry, c *manifest.Constraint) bool { return c == nil || yield(e, c) }
		if !yieldIfSet(nil, p.RequiresPython) || !yieldIfSet(nil, p.PoetryPython) {
			return
		}
		for e := range p.Entries() {
			if !yieldIfSet(e, e.Version) {
				return
			}
			for i := range e.Restrictions {
				if !yieldIfSet(e, e.Restrictions[i].Python) {
					return
				}
			}
		}
	}
}

// subject names the package that a constraint is on, which may be Python.
func subject(e *manifest.Entry, c *manifest.Constraint) string {
	if e == nil || e.Version != c {
		return "Python"
	}
	return e.Name.Value
}

func packageOf(e *manifest.Entry) string { return e.Package }

// repeats returns, for each package that one list has more than once, its entries in that list.
func (p *pass) repeats() [][]*manifest.Entry {
	if p.repeated != nil {
		return *p.repeated
	}
	var repeated [][]*manifest.Entry
	for _, list := range p.Lists {
		for _, entries := range project.GroupBy(list.Entries, packageOf, 2) {
			if hasName := entries[0].Package != ""; hasName {
				repeated = append(repeated, entries)
			}
		}
	}
	p.repeated = &repeated
	return repeated
}

// areDuplicates takes two entries of one list for one package. In a table, they are duplicates if they have
// two keys. Requirement strings are duplicates if they have the same extras and apply in the same environments.
func areDuplicates(p *pass, a, b *manifest.Entry) bool {
	if !project.IsRequirement(a) {
		return a.Name.Span != b.Name.Span
	}
	where := a.When.And(p.Published)
	return project.ExtrasKey(a) == project.ExtrasKey(b) && !where.IsEmpty() && where.Equal(b.When.And(p.Published))
}

// inConflict reports whether an entry conflicts with another, in which case milder findings about it are noise.
func (p *pass) inConflict(e *manifest.Entry) bool {
	if p.conflicting != nil {
		return p.conflicting[e]
	}
	p.conflicting = map[*manifest.Entry]bool{}
	conflicts, _ := p.Conflicts()
	for _, c := range conflicts {
		if !c.IsTiedToEnvironment() { // the entries themselves agree
			continue
		}
		for _, d := range c.Dependencies {
			p.conflicting[d.Entry] = true
		}
	}
	return p.conflicting[e]
}

// namesPrereleasePython reports whether a restriction names a pre-release, which markers are not compared by.
func namesPrereleasePython(r manifest.Restriction) bool {
	if r.Python != nil {
		isPrerelease := func(c constraints.Clause) bool { return c.Version.IsPrerelease() }
		return slices.ContainsFunc(r.Python.Parsed.Clauses(), isPrerelease)
	}
	return slices.ContainsFunc(r.Comparisons, func(c marker.Comparison) bool {
		version, err := constraints.ParseVersion(c.Value, constraints.PEP440)
		return c.Variable == marker.PythonFullVersion && err == nil && version.IsPrerelease()
	})
}

// address is the URL or path of an entry, or one in the package manager's settings.
type address struct {
	project.Address
	entry *manifest.Entry // nil for one in the settings
}

func addressOf(e *manifest.Entry) address {
	found := project.Address{
		Text:         e.Location.Text,
		Dependency:   e.Name.Value,
		Owner:        cmp.Or(e.Name.Value, "this entry"), // an editable one may have no name
		IsRepository: e.Origin == manifest.Git,
	}
	if e.Location.References != nil {
		found.Reference = e.Location.References[0]
	}
	return address{Address: found, entry: e}
}

func addresses(p *pass) iter.Seq[address] {
	return func(yield func(address) bool) {
		for e := range p.Entries() {
			if e.Location != nil && !yield(addressOf(e)) {
				return
			}
		}
		for _, each := range p.Manager.Addresses(p.Project) {
			if !yield(address{Address: each}) {
				return
			}
		}
	}
}
