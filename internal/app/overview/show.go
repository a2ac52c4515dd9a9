package overview

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Filter narrows a table to the environments with some values.
type Filter struct {
	fixed  marker.Marker
	extras []string // nil unless they are fixed
}

// NewFilter reads settings of the form NAME=VALUE.
func NewFilter(settings []string) (Filter, error) {
	f := Filter{fixed: marker.Always()}
	for _, setting := range settings {
		name, value, found := strings.Cut(setting, "=")
		if !found {
			return f, fmt.Errorf("--env takes NAME=VALUE, as in sys_platform=linux, not %q", setting)
		}
		parsed, err := marker.Parse(marker.Comparison{Variable: marker.Variable(name), Operator: "==", Value: value}.String())
		switch {
		case err != nil:
			return f, fmt.Errorf("--env %s: %w", setting, err)
		case parsed.IsEmpty():
			return f, fmt.Errorf("--env %s: python_version has two numbers; for three use python_full_version", setting)
		case name == string(marker.Extra):
			f.extras = append(f.extras, value)
		default:
			f.fixed = f.fixed.And(parsed.Marker)
		}
	}
	return f, nil
}

func (f Filter) admits(p *project.Project, when marker.Marker) bool {
	if f.extras != nil {
		when = when.WithExtras(f.extras...)
	}
	return !p.Realistic(when.And(f.fixed)).IsEmpty()
}

// Shown is the table of a project, in the shape of its JSON.
type Shown struct {
	Dependencies []ShownDependency `json:"dependencies"`
	// Unchecked names the dependencies that are too complex to tabulate.
	Unchecked []string `json:"unchecked,omitempty"`
}

// ShownDependency is one dependency of [Shown].
type ShownDependency struct {
	Name    string            `json:"name"`
	Group   string            `json:"group"`
	Kind    project.GroupKind `json:"kind"`
	Regions []ShownRegion     `json:"regions"`
	rows    []row
}

// ShownRegion is what a dependency comes to in some environments.
type ShownRegion struct {
	When       string `json:"when"`
	Constraint string `json:"constraint"`
	Origin     string `json:"origin,omitempty"`
	Conflict   bool   `json:"conflict,omitempty"`
}

type row struct {
	pythons, rest marker.Marker
	text          string
	style         display.Style
}

// Show tabulates a project.
func Show(p *project.Project, filter Filter) Shown {
	conflicts, _ := p.Conflicts()
	conflictsOf := map[*manifest.Entry][]project.Conflict{}
	for _, c := range conflicts {
		for _, n := range c.Dependencies {
			conflictsOf[n.Entry] = append(conflictsOf[n.Entry], c)
		}
	}
	shown := Shown{Dependencies: []ShownDependency{}}
	for _, d := range Dependencies(p) {
		regions, ok := d.Regions(p.Pythons)
		if !ok {
			shown.Unchecked = append(shown.Unchecked, d.Name)
			continue
		}
		s := ShownDependency{Name: d.Name, Group: d.Group.Name, Kind: d.Group.Kind}
		var covered []marker.Marker
		for _, region := range regions {
			if covered = append(covered, region.When); !filter.admits(p, region.When) {
				continue
			}
			text, conflict := region.Value.String(), region.Value.Conflicts()
			if other := clashingGroup(d, conflictsOf, region.When); other != "" && !conflict {
				text, conflict = text+", conflict with "+other, true
			}
			style := display.Plain
			if conflict {
				style = display.Red
			}
			s.Regions = append(s.Regions, ShownRegion{region.When.Given(p.Pythons).String(), region.Value.Versions.String(), redact.Text(region.Value.Origin.String()), conflict})
			s.addRows(p, filter, region.When, text, style)
		}
		if s.Regions == nil {
			continue
		}
		style := display.Dim
		if len(d.Needs) > 1 {
			style = display.Yellow
		}
		s.addRows(p, filter, p.Pythons.Without(marker.AnyOf(covered...)), "not installed", style)
		slices.SortStableFunc(s.rows, func(a, b row) int { return byOldestPython(a.pythons, b.pythons) })
		shown.Dependencies = append(shown.Dependencies, s)
	}
	return shown
}

// clashingGroup names what a dependency conflicts with outside its own entries, somewhere in when.
func clashingGroup(d Dependency, conflictsOf map[*manifest.Entry][]project.Conflict, when marker.Marker) string {
	for _, own := range d.Needs {
		for _, c := range conflictsOf[own.Entry] {
			for _, n := range c.Dependencies {
				switch {
				case c.Cause != project.SplitByExtras && c.Where.And(when).IsEmpty():
				case n.Via != nil:
					return "the package " + n.From.Name.Value
				case n.Group != d.Group:
					return n.Group.String()
				}
			}
		}
	}
	return ""
}

func (s *ShownDependency) addRows(p *project.Project, filter Filter, when marker.Marker, text string, style display.Style) {
	for pythons, rest := range when.ByPython() {
		if filter.admits(p, pythons.And(rest)) {
			s.rows = append(s.rows, row{pythons, rest, text, style})
		}
	}
}

// WriteText writes one table for each group.
func (s Shown) WriteText(w io.Writer, palette display.Palette) {
	describe := func(m marker.Marker) string {
		if m.IsAlways() {
			return "all"
		}
		return strings.TrimPrefix(m.Describe(), "Python ")
	}
	var rows []display.Row
	for i, d := range s.Dependencies {
		if i == 0 || d.Group != s.Dependencies[i-1].Group || d.Kind != s.Dependencies[i-1].Kind {
			if i > 0 {
				rows = append(rows, display.Row{})
			}
			title := strings.TrimPrefix(project.Group{Kind: d.Kind, Name: d.Group}.String(), "the ")
			rows = append(rows, display.Row{Style: display.Bold, Cells: []string{title, "Python", "Platform", "Constraint"}})
		}
		name := d.Name
		for _, r := range d.rows {
			rows = append(rows, display.Row{Style: r.style, Cells: []string{"  " + name, describe(r.pythons), describe(r.rest), r.text}})
			name = ""
		}
	}
	if palette.Table(w, rows); rows == nil {
		fmt.Fprintln(w, "No dependency applies.")
	}
}
