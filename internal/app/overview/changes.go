package overview

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// ChangeKind says how the meaning of a dependency changed.
type ChangeKind string

// The kinds of change.
const (
	Added     ChangeKind = "added"
	Removed   ChangeKind = "removed"
	Widened   ChangeKind = "widened"
	Narrowed  ChangeKind = "narrowed"
	Moved     ChangeKind = "moved"
	Respelled ChangeKind = "respelled"
	Unchecked ChangeKind = "unchecked"
)

// Change is one difference, in the shape of its JSON.
type Change struct {
	File       string     `json:"file"`
	Dependency string     `json:"dependency"`
	Group      string     `json:"group"`
	Kind       ChangeKind `json:"change"`
	From       string     `json:"from,omitempty"`
	To         string     `json:"to,omitempty"`
	// When is a marker, and Where the same in words.
	When  string `json:"when"`
	Where string `json:"where"`
}

// Compare returns how the meaning changed between two states of the manifest at path.
func Compare(path string, before, after *project.Project) []Change {
	scope := before.Pythons.Or(after.Pythons)
	switch { // a manifest that is new or gone has only one range
	case before.Source == "":
		scope = after.Pythons
	case after.Source == "":
		scope = before.Pythons
	}
	type key struct {
		group project.Group
		name  string
	}
	var order []key
	sides := map[key]*[2]Dependency{}
	for side, p := range [...]*project.Project{before, after} {
		for _, d := range Dependencies(p) {
			k := key{d.Group, d.Package()}
			if sides[k] == nil {
				sides[k], order = new([2]Dependency), append(order, k)
			}
			sides[k][side] = d
		}
	}
	slices.SortStableFunc(order, func(a, b key) int { return cmp.Compare(a.name, b.name) })
	changes := comparePythons(before, after)
	for _, k := range order {
		for _, c := range compareDependency(sides[k][0], sides[k][1], scope) {
			c.Dependency, c.Group = cmp.Or(sides[k][1].Name, sides[k][0].Name), k.group.Name
			changes = append(changes, c)
		}
	}
	for i := range changes {
		changes[i].File = path
	}
	return changes
}

func comparePythons(before, after *project.Project) []Change {
	text := func(c *manifest.Constraint) string {
		if c == nil {
			return ""
		}
		return c.Value
	}
	from, to := text(before.PythonRange()), text(after.PythonRange())
	if from == to {
		from, to = text(before.RequiresPython), text(after.RequiresPython)
		before, after = &project.Project{Pythons: before.Published}, &project.Project{Pythons: after.Published}
	}
	c := Change{Dependency: "python", Group: "main", From: from, To: to, Where: "everywhere"}
	gained, lost := after.Pythons.Without(before.Pythons), before.Pythons.Without(after.Pythons)
	c.Kind = classify(from != "", to != "", !gained.IsEmpty(), !lost.IsEmpty())
	if differs := gained.Or(lost); from != "" && to != "" && !differs.IsEmpty() {
		c.When, c.Where = differs.String(), differs.Describe()
	}
	if from == to {
		return nil
	}
	return []Change{c}
}

func classify(was, is, gained, lost bool) ChangeKind {
	switch {
	case !was:
		return Added
	case !is:
		return Removed
	case gained && lost:
		return Moved
	case gained:
		return Widened
	case lost:
		return Narrowed
	}
	return Respelled
}

// pair is what a dependency came to before, and comes to now.
type pair struct {
	demands [2]Demand
	present [2]bool
}

func (a pair) with(b pair) pair {
	a.demands[1], a.present[1] = b.demands[1], b.present[1]
	return a
}

func compareDependency(old, current Dependency, scope marker.Marker) []Change {
	var cases []marker.Case[pair]
	checked := true
	for side, d := range [...]Dependency{old, current} {
		regions, ok := d.Regions(scope)
		checked = checked && ok
		for _, region := range regions {
			var p pair
			p.demands[side], p.present[side] = region.Value, true
			cases = append(cases, marker.Case[pair]{When: region.When, Value: p})
		}
	}
	regions, ok := marker.Partition(cases, pair.with)
	from, to := spelling(old), spelling(current)
	if !checked || !ok {
		if from == to {
			return nil
		}
		return []Change{{Kind: Unchecked, Where: "too complex to compare"}}
	}
	slices.SortStableFunc(regions, func(a, b marker.Case[pair]) int { return byOldestPython(a.When, b.When) })
	var changes []Change
	for _, region := range regions {
		where := region.When.And(pyrange.Real())
		if p := region.Value; !p.demands[0].same(p.demands[1]) && !project.Impossible(where) {
			changes = append(changes, p.change(where, scope.And(pyrange.Real())))
		}
	}
	if from == to {
		from = withOrigins(from, old)
		to = withOrigins(to, current)
	}
	if changes == nil && from != to {
		return []Change{{Kind: classify(old.Needs != nil, current.Needs != nil, false, false), From: from, To: to, Where: noEffect(len(regions))}}
	}
	return changes
}

func noEffect(regions int) string {
	if regions == 0 {
		return "nowhere: it never applies"
	}
	return "same meaning everywhere"
}

func (a pair) change(when, scope marker.Marker) Change {
	was, is := a.demands[0], a.demands[1]
	gained, lost := is.Versions.Difference(was.Versions), was.Versions.Difference(is.Versions)
	was.Versions, is.Versions = constraints.Set{}, constraints.Set{}
	otherwise := !was.same(is)
	short := when.Given(scope)
	c := Change{Kind: classify(a.present[0], a.present[1], otherwise || !gained.IsEmpty(), otherwise || !lost.IsEmpty()), When: short.String()}
	switch {
	case short.IsAlways():
		c.Where = "everywhere"
	case short.Mentions(marker.PythonVersion):
		c.Where = when.Describe()
	default:
		c.Where = short.Describe()
	}
	if a.present[0] {
		c.From = a.demands[0].String()
	}
	if a.present[1] {
		c.To = a.demands[1].String()
	}
	return c
}

// spelling is how a dependency is written, apart from TOML's own syntax.
func spelling(d Dependency) string {
	var entries []string
	for _, n := range d.Needs {
		parts := []string{n.Entry.Name.Value}
		if n.Entry.Version != nil {
			parts = append(parts, n.Entry.Version.Value)
		}
		for _, r := range n.Entry.Restrictions {
			parts = append(parts, "("+r.Value+")")
		}
		entries = append(entries, strings.Join(parts, " "))
	}
	return redact.Text(strings.Join(entries, "; "))
}

// withOrigins adds the origins to a spelling, so that a new URL for the same place is still listed.
func withOrigins(spelling string, d Dependency) string {
	for _, n := range d.Needs {
		if n.Origin.IsSet() {
			spelling += " from " + redact.Text(n.Origin.String())
		}
	}
	return spelling
}

// WriteMarkdown writes the changes since a revision as a table for each file.
func WriteMarkdown(w io.Writer, revision string, changes []Change) {
	fmt.Fprintf(w, "### Dependency changes since %s\n", display.Code(revision))
	if len(changes) == 0 {
		fmt.Fprintln(w, "\nNo dependency has changed.")
	}
	code := func(text string) string {
		if text == "" {
			return ""
		}
		return display.Code(text)
	}
	for i, c := range changes {
		if i == 0 || c.File != changes[i-1].File {
			fmt.Fprintf(w, "\n%s\n\n| Dependency | Group | Change | Before | After | Where |\n| --- | --- | --- | --- | --- | --- |\n", display.Code(c.File))
		}
		fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %s |\n", code(c.Dependency), display.Markdown(c.Group), c.Kind, code(c.From), code(c.To), display.Markdown(c.Where))
	}
}
