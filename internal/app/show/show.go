// Package show tabulates the constraint on each dependency by Python version and platform,
// and presents the graph of a lock file.
package show

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/app/demand"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Table is the result for one project. It is also the JSON output.
type Table struct {
	Dependencies []Dependency `json:"dependencies"`
	// Unchecked names the dependencies whose markers are too complex to tabulate.
	Unchecked []string `json:"unchecked,omitempty"`
	// Skipped counts the entries that are invalid, or that the package manager ignores.
	Skipped int `json:"-"`
}

// Dependency is one package in one group.
type Dependency struct {
	Name    string            `json:"name"`
	Group   string            `json:"group"`
	Kind    project.GroupKind `json:"kind"`
	Regions []Region          `json:"regions"`
	// Displaced says what the package manager locks instead, as in "overridden by alpha==0.9".
	Displaced string `json:"displaced,omitempty"`
	// rows are for the text output. They split the regions by Python, and include the gaps between them.
	rows []row
}

// Region is a set of environments in which a dependency has one constraint.
type Region struct {
	When       string `json:"when"`
	Constraint string `json:"constraint"`
	Origin     string `json:"origin,omitempty"`
	Conflict   bool   `json:"conflict,omitempty"`
	// Optional means that it is installed only with an extra.
	Optional bool `json:"optional,omitempty"`
}

type row struct {
	pythons marker.Marker
	// platform is the condition on every variable other than the Python version.
	platform marker.Marker
	text     string
	style    display.Style
}

// New tabulates the dependencies of a project that apply in an environment that passes the filter.
func New(p *project.Project, filter Filter) Table {
	b := builder{project: p, filter: filter, conflicts: conflictsByEntry(p)}
	table := Table{Dependencies: []Dependency{}, Skipped: countSkipped(p)}
	for _, pkg := range demand.Packages(p) {
		regions, ok := pkg.Regions(p.Pythons)
		if !ok {
			table.Unchecked = append(table.Unchecked, pkg.Name)
			continue
		}
		if d := b.dependency(pkg, regions); d.Regions != nil {
			table.Dependencies = append(table.Dependencies, d)
		}
	}
	return table
}

func conflictsByEntry(p *project.Project) map[*manifest.Entry][]project.Conflict {
	conflicts, _ := p.Conflicts()
	byEntry := map[*manifest.Entry][]project.Conflict{}
	for _, c := range conflicts {
		for _, d := range c.Dependencies {
			byEntry[d.Entry] = append(byEntry[d.Entry], c)
		}
	}
	return byEntry
}

func countSkipped(p *project.Project) int {
	count := len(p.Ignored)
	for _, list := range p.Lists {
		for _, e := range list.Entries {
			if !p.IsValid(e) {
				count++
			}
		}
	}
	return count
}

type builder struct {
	project   *project.Project
	filter    Filter
	conflicts map[*manifest.Entry][]project.Conflict
}

func (b builder) dependency(pkg demand.Package, regions []demand.Region) Dependency {
	d := Dependency{Name: pkg.Name, Group: pkg.Group.Name, Kind: pkg.Group.Kind, Displaced: pkg.Entries[0].Displaced}
	for _, region := range regions {
		if !b.filter.matches(b.project, region.When) {
			continue
		}
		text, conflict := b.describe(pkg, region)
		d.Regions = append(d.Regions, Region{
			When:       region.When.Given(b.project.Pythons).String(),
			Constraint: region.Value.Versions.String(),
			Origin:     redact.Text(region.Value.Origin.String()),
			Conflict:   conflict,
			Optional:   needsExtra(pkg, region),
		})
		if d.Displaced != "" {
			text += " (" + d.Displaced + ")"
		}
		style := display.Plain
		if conflict {
			style = display.Red
		}
		d.rows = append(d.rows, b.rows(region.When, text, style)...)
	}
	d.rows = append(d.rows, b.gapRows(pkg, regions)...)
	slices.SortStableFunc(d.rows, func(a, b row) int { return demand.CompareOldestPython(a.pythons, b.pythons) })
	return d
}

// needsExtra reports whether a package is installed in a region only if some extra is selected.
func needsExtra(pkg demand.Package, region demand.Region) bool {
	return region.Value.Optional || pkg.Group.Kind == project.Extra || region.When.WithExtras().IsEmpty()
}

// describe returns the text for a region, and whether there is a conflict in it.
func (b builder) describe(pkg demand.Package, region demand.Region) (text string, conflict bool) {
	text = region.Value.String()
	if region.Value.Conflicts() {
		return text, true
	}
	if other := b.conflictingGroup(pkg, region.When); other != "" {
		return text + ", conflict with " + other, true
	}
	return text, false
}

// conflictingGroup names another group or a path dependency that pkg conflicts with somewhere in when, or returns "".
func (b builder) conflictingGroup(pkg demand.Package, when marker.Marker) string {
	for _, own := range pkg.Entries {
		for _, c := range b.conflicts[own.Entry] {
			if c.IsTiedToEnvironment() && c.Where.And(when).IsEmpty() {
				continue
			}
			for _, other := range c.Dependencies {
				if other.From != nil {
					return "the package " + other.From.Name.Value
				}
				if other.Group != pkg.Group {
					return other.Group.String()
				}
			}
		}
	}
	return ""
}

// gapRows returns the rows for the environments in which no entry applies.
// They are highlighted if there are several entries, because a gap between those is often a mistake.
func (b builder) gapRows(pkg demand.Package, regions []demand.Region) []row {
	covered := make([]marker.Marker, len(regions))
	for i, region := range regions {
		covered[i] = region.When
	}
	style := display.Dim
	if len(pkg.Entries) > 1 && pkg.Group.Installs() {
		style = display.Yellow
	}
	text := "not installed"
	if !pkg.Group.Installs() && pkg.Group.Kind != project.Overrides {
		text = "not constrained"
	}
	return b.rows(b.project.Pythons.Without(marker.AnyOf(covered...)), text, style)
}

// rows returns one row for each range of Python versions in when.
func (b builder) rows(when marker.Marker, text string, style display.Style) []row {
	var rows []row
	for pythons, platform := range when.ByPython() {
		if b.filter.matches(b.project, pythons.And(platform)) {
			rows = append(rows, row{pythons: pythons, platform: platform, text: text, style: style})
		}
	}
	return rows
}
