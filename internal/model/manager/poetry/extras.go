package poetry

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// ExtraLists returns [tool.poetry.extras], unless Poetry ignores that because [project] lists requirements.
func (Manager) ExtraLists(p *project.Project) []manifest.Extra { return extraLists(p) }

func extraLists(p *project.Project) []manifest.Extra {
	table := p.Document.Root.Get("project")
	if table.Get("dependencies").Len() > 0 || table.Get("optional-dependencies").Len() > 0 {
		return nil
	}
	return p.PoetryExtras
}

// isOptional reports whether Poetry takes an entry to be optional, which any marker on "extra" makes it.
func isOptional(e *manifest.Entry) bool {
	return e.Optional || e.List.Table == manifest.OptionalDependencies || e.When.Mentions(marker.Extra)
}

// selectors has, for each package that an extra lists, where one of those extras is selected.
type selectors map[string]marker.Marker

func (s selectors) add(pkg, extra string) { s[pkg] = s[pkg].Or(project.WithExtra(extra)) }

// selectorsOf reads [tool.poetry.extras].
func selectorsOf(p *project.Project) selectors {
	s := selectors{}
	for _, extra := range extraLists(p) {
		for _, item := range extra.Packages {
			s.add(pkgname.Normalize(item.Value), extra.Name.Value)
		}
	}
	return s
}

// inExtras returns where one of the extras that a dependency belongs to is selected. ok is false if it has none.
// It belongs to those that list it, and to those that its marker tests with "==".
func (s selectors) inExtras(d *project.Dependency) (selected marker.Marker, ok bool) {
	if d.Group.Kind == project.Extra {
		return project.WithExtra(d.Group.Name), true
	}
	if d.Group.Kind == project.Main {
		selected, ok = s[d.Package]
	}
	if !d.When.Mentions(marker.Extra) {
		return selected, ok
	}
	for _, name := range slices.Concat(testedExtras(d.Entry), testedExtras(d.Enriches)) {
		selected = selected.Or(project.WithExtra(name))
		ok = true
	}
	return selected, ok
}

// testedExtras returns the extras that the markers of an entry test with "==". The entry may be nil.
func testedExtras(e *manifest.Entry) []string {
	if e == nil {
		return nil
	}
	var names []string
	for _, r := range e.Restrictions {
		for _, c := range r.Comparisons {
			if c.Variable == marker.Extra && c.Operator == "==" {
				names = append(names, c.Value)
			}
		}
	}
	return names
}

// solvedDependencies returns the project's own dependencies as Poetry's solver gets them,
// each with the test for its extras in its marker.
func solvedDependencies(p *project.Project) []*project.Dependency {
	listed := selectorsOf(p)
	all := slices.Clone(p.Dependencies)
	for i, d := range all {
		if selected, ok := listed.inExtras(d); ok && d.Group.Kind != project.Build {
			all[i] = d.Narrowed(selected)
		}
	}
	return all
}

// publishedDependencies returns what a project requires when it is a dependency itself. Nothing
// enriches those, and an optional one counts only with an extra that lists its name.
func publishedDependencies(p *project.Project) []*project.Dependency {
	listed := selectorsOf(p)
	named := selectorsOf(p)
	for _, d := range p.Dependencies {
		if d.Group.Kind == project.Extra {
			named.add(d.Package, d.Group.Name)
		}
	}
	var published []*project.Dependency
	for e, group := range p.OwnEntries() {
		if !group.IsPublished() {
			continue
		}
		d := p.DependencyOf(e)
		if selected, ok := listed.inExtras(&d); ok {
			d.When = d.When.And(selected)
		}
		if isOptional(e) {
			d.When = d.When.And(named[d.Package])
		}
		if !d.When.IsEmpty() {
			published = append(published, &d)
		}
	}
	return published
}

// Metadata leaves out an optional entry that is in no extra. A marker on "extra" replaces the test for its own.
func (Manager) Metadata(p *project.Project) []project.Requirement {
	listed := selectorsOf(p)
	var all []project.Requirement
	for e, group := range p.OwnEntries() {
		d := p.DependencyOf(e)
		selected, isInExtra := listed.inExtras(&d)
		if !group.IsPublished() || isOptional(e) && !isInExtra {
			continue
		}
		if isInExtra && !e.When.Mentions(marker.Extra) {
			d.When = d.When.And(selected)
		}
		all = append(all, d.Requirement)
	}
	return all
}

// withAnyExtras returns where m holds for some choice of extras, or less if that is too complex.
func withAnyExtras(m marker.Marker) marker.Marker {
	const mostChoices = 16
	if !m.Mentions(marker.Extra) {
		return m
	}
	var found marker.Marker
	for range mostChoices {
		witness, ok := m.Without(found).Witness()
		if !ok {
			break
		}
		found = found.Or(m.WithExtras(strings.Split(witness[marker.Extra], ",")...))
	}
	return found
}
