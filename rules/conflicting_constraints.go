package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var conflictingConstraints = Rule{
	Name:     "conflicting-constraints",
	Severity: Error,
	Summary:  "Entries that apply together and share no version or source.",
	Why: `"poetry check" passes, and "poetry lock" then fails. The entries may stand in one array, in different
groups or extras, in [project] and in Poetry's table, or in a package behind a path. Three can conflict
though every two agree.

Poetry solves all groups and extras at once. Other back ends do not, so there two extras or two groups may
differ, but each must agree with the main list. Poetry also takes marker variables to be independent:
to it, sys_platform == 'win32' overlaps platform_system == 'Linux'.`,
	Fix:    "Unsafe: two entries of one list are made disjoint.",
	Bad:    poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.12\" },\n  { version = \"^2\", python = \">=3.11\" },\n]\n",
	Good:   poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n  { version = \"^2\", python = \">=3.11\" },\n]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage, ReadsOtherFiles: true}),
	check: func(p *pass) {
		conflicts, _ := p.Conflicts()
		for _, c := range conflicts {
			p.reportConflict(c)
		}
	},
}

func (p *pass) reportConflict(c project.Conflict) {
	first, last := c.Dependencies[0], c.Dependencies[len(c.Dependencies)-1]
	name, where := last.Entry.Name.Value, p.Describe(c.Where)
	everywhere := p.Realistic(marker.Always()).SubsetOf(c.Where)
	f := Finding{Dependency: name, Witness: c.Witness, Label: demand(last, c.Cause), Help: p.wayOut(c)}
	switch {
	case c.Cause == project.SplitByExtras:
		f.Message = fmt.Sprintf("Poetry cannot keep the versions of %s apart, because an entry with other extras overlaps both", name)
		f.Label = "asks for other extras"
	case c.Cause == project.DifferentOrigins && everywhere:
		f.Message = fmt.Sprintf("%s cannot come from two places at once", name)
	case c.Cause == project.DifferentOrigins:
		f.Message = fmt.Sprintf("%s cannot come from two places at once on %s", name, where)
	case everywhere && len(c.Dependencies) == 2:
		f.Message = fmt.Sprintf("no version of %s meets both of its entries", name)
	case everywhere:
		f.Message = fmt.Sprintf("no version of %s meets %d of its entries at once", name, len(c.Dependencies))
	default:
		f.Message = fmt.Sprintf("no version of %s fits %s", name, where)
	}
	var entries []*manifest.Entry
	for _, n := range c.Dependencies {
		entries = append(entries, n.Place())
		if n != last {
			text := demand(n, c.Cause)
			if !everywhere && c.Cause != project.SplitByExtras {
				text = fmt.Sprintf("also applies on %s, and %s", where, text)
			}
			if n.Group != last.Group {
				text += ", in " + n.Group.String()
			}
			f.Related = append(f.Related, p.related(placeOf(n.Place()), "%s", text)...)
		}
		if n.Via != nil {
			f.Related = append(f.Related, relatedIn(n.From, placeOf(n.Entry), fmt.Sprintf("%s needs %s %s here", n.From.Name.Value, name, n.Versions))...)
		}
	}
	f.Severity = p.refusal(entries...)
	if len(c.Dependencies) == 2 && first.Via == nil && last.Via == nil && first.Entry.List == last.Entry.List {
		if f.Fix = p.separate(first.Entry, last.Entry); f.Fix != nil && !c.Implausible {
			f.Help = f.Fix.Description
		}
	}
	p.report(placeOf(last.Place()), nil, f)
}

func demand(n *project.Dependency, cause project.Cause) string {
	switch {
	case cause == project.DifferentOrigins:
		return "comes from " + n.Origin.String()
	case n.Via != nil:
		return fmt.Sprintf("%s needs %s %s", n.From.Name.Value, n.Entry.Name.Value, n.Versions)
	case n.Entry.Origin == manifest.Path:
		return "holds version " + strings.TrimPrefix(n.Versions.String(), "==")
	}
	return "needs " + n.Versions.String()
}

func (p *pass) wayOut(c project.Conflict) string {
	first, last := c.Dependencies[0], c.Dependencies[len(c.Dependencies)-1]
	switch {
	case c.Cause == project.SplitByExtras:
		return "give all of these entries the same extras, or split this one as the others are split"
	case c.Implausible:
		return "no real machine is both, but Poetry takes marker variables to be independent; use one variable, such as sys_platform, in all entries"
	case c.Cause == project.DifferentOrigins:
		return "name one place in all entries, or give them markers that do not overlap"
	case first.Via != nil || last.Via != nil:
		return "change one of the packages so that they agree on a version"
	case first.Enriches != nil || last.Enriches != nil:
		return "Poetry's table narrows the standard entry and cannot replace it; change one so that they share a version"
	case p.poetryReads(nil) && first.Group != last.Group:
		return "Poetry solves all groups and extras together, even optional ones; change one entry so that they share a version"
	}
	return "change one entry so that they share a version, or give them markers that do not overlap"
}
