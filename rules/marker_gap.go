package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var markerGap = Rule{
	Name:     "marker-gap",
	Severity: Warning,
	Summary:  "A list split by Python leaves out a supported version.",
	Why: `On that Python the project silently does not ask for the package. A lone entry is never a gap, and neither is Python 4.
In a development group or an extra such as "test", for a backport such as tomli, or with no Python range
declared, only a gap between two entries counts. The same
happens when entries in Poetry's table add to a [project] entry in only a part of its environments.`,
	Fix:    "Unsafe: the entry below the gap is extended over it, or an entry is added for the rest.",
	Bad:    poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n  { version = \"^2\", python = \">=3.12\" },\n]\n",
	Good:   poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.12\" },\n  { version = \"^2\", python = \">=3.12\" },\n]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	check: func(p *pass) {
		p.checkEnrichmentGaps()
		if len(p.repeats()) == 0 {
			return
		}
		counted := map[*manifest.Entry]bool{}
		everywhere := map[string][]marker.Marker{} // where the main list installs each package
		for e, group := range p.ownEntries() {
			if counted[e] = true; group.Kind == project.Main {
				everywhere[e.Package] = append(everywhere[e.Package], e.When)
			}
		}
		for _, entries := range p.repeats() {
			if slices.ContainsFunc(entries, func(e *manifest.Entry) bool { return !counted[e] }) {
				continue
			}
			covered := everywhere[entries[0].Package]
			if kind := project.GroupOf(entries[0].List).Kind; kind == project.Main || kind == project.Build {
				covered = nil
			}
			p.checkGap(entries, marker.AnyOf(covered...))
		}
	},
}

// maxPlatforms bounds how many different platform conditions of one list are searched for a gap.
const maxPlatforms = 16

// checkGap looks, for each platform condition in turn, at the entries that share some of it.
func (p *pass) checkGap(entries []*manifest.Entry, coveredElsewhere marker.Marker) {
	var platforms, whens []marker.Marker
	for _, e := range entries {
		whens = append(whens, e.When)
		if platform := e.When.OnAnyPython(); len(platforms) < maxPlatforms && !slices.ContainsFunc(platforms, platform.Equal) {
			platforms = append(platforms, platform)
		}
	}
	anywhere := marker.AnyOf(whens...)
	for _, platform := range platforms {
		var members []*manifest.Entry
		var wheres []marker.Marker
		split := false
		for _, e := range entries {
			if where := realisticOn(e.When, platform); !where.IsEmpty() {
				members, wheres = append(members, e), append(wheres, pyrange.Of(where))
				split = split || !wheres[0].Equal(wheres[len(wheres)-1])
			}
		}
		covered := marker.AnyOf(wheres...)
		gap := p.Pythons.And(pyrange.Real()).Without(covered).Without(pyrange.Of(coveredElsewhere.And(platform)))
		if !p.PythonsDeclared || mayStopShort(entries[0]) {
			gap = gap.And(hull(covered))
		}
		if witness, found := project.Witness(gap.And(platform).Without(anywhere)); split && found {
			p.reportGap(members, gap, platform, witness)
			return
		}
	}
}

// mayStopShort reports whether it is usual to want a package on only some of the supported Pythons.
func mayStopShort(e *manifest.Entry) bool {
	group := project.GroupOf(e.List)
	developmentExtras := []string{"dev", "develop", "test", "tests", "testing", "doc", "docs", "lint", "typing"}
	backports := []string{
		"async-timeout", "cached-property", "configparser", "contextvars", "dataclasses", "enum34", "exceptiongroup", "functools32", "futures",
		"importlib-metadata", "importlib-resources", "pathlib2", "singledispatch", "tomli", "typed-ast", "typing", "typing-extensions",
	}
	return group.Kind == project.Development || group.Kind == project.Extra && slices.Contains(developmentExtras, group.Name) ||
		slices.Contains(backports, e.Package) || strings.Contains(e.Package, "backport")
}

func realisticOn(when, platform marker.Marker) marker.Marker {
	if where := when.And(platform); !platform.IsAlways() {
		return where.And(marker.Plausible())
	}
	return when
}

// hull returns the Pythons from the oldest to the newest of m.
func hull(m marker.Marker) marker.Marker {
	switch flips := m.Pythons(); {
	case flips == nil:
		return marker.Marker{}
	case len(flips)%2 == 1:
		return marker.ForReleases(flips[0])
	default:
		return marker.ForReleases(flips[0], flips[len(flips)-1])
	}
}

func (p *pass) reportGap(entries []*manifest.Entry, gap, platform marker.Marker, witness marker.Environment) {
	first, last := entries[0], entries[len(entries)-1]
	f := Finding{
		Message: fmt.Sprintf("no entry for %s applies on %s, so there it is missing, or comes unconstrained with another package", last.Name.Value, gap.And(platform).Describe()),
		Help:    "extend an entry over the gap, or add one for it",
		Witness: witness,
		Fix:     p.closeGap(entries, gap),
	}
	if f.Fix != nil {
		f.Help = f.Fix.Description
	}
	if project.IsRequirement(last) {
		f.Related = p.related(first.Span, "applies on %s", p.Describe(first.When))
	}
	p.report(last.Name.Span, last, f)
}

// closeGap extends the entry that ends where the first range of the gap starts, or else the one that starts after it.
func (p *pass) closeGap(entries []*manifest.Entry, gap marker.Marker) *Fix {
	flips := gap.Pythons()
	from, to := flips[0], flips[1]
	var below, above *manifest.Entry
	var end, start constraints.Release
	for _, e := range entries {
		for i, flip := range e.When.Pythons() {
			if i%2 == 1 && flip.Compare(from) <= 0 && flip.Compare(end) > 0 {
				below, end = e, flip
			}
			if i%2 == 0 && flip.Compare(to) >= 0 && (above == nil || flip.Compare(start) < 0) {
				above, start = e, flip
			}
		}
	}
	e, added := below, marker.ForReleases(end, to)
	switch {
	case below == nil && above == nil:
		return nil
	case below == nil || above != nil && p.Realistic(below.When).IsEmpty():
		e, added = above, marker.ForReleases(from, start)
	case above == nil && to == constraints.Release{4}:
		added = marker.ForReleases(end)
	}
	change, ok := p.restrictTo(e, e.When.Or(added.And(e.When.OnAnyPython())))
	if !ok {
		return nil
	}
	return unsafeFix(fmt.Sprintf("extend one entry over the gap, for example with %s on line %d", change.text, p.locate(e.Span).Line), change.edits...)
}

func (p *pass) checkEnrichmentGaps() {
	var standard *project.Dependency
	for i, n := range p.Dependencies {
		if n.Enriches == nil {
			standard = n
			continue
		}
		if i+1 < len(p.Dependencies) && p.Dependencies[i+1].Enriches != nil {
			continue // wait for the last entry that enriches it
		}
		wanted := standard.Entry.When
		if standard.Group.Kind == project.Extra {
			wanted = wanted.And(project.WithExtra(standard.Group.Name))
		}
		lost := wanted.Without(standard.When)
		witness, found := project.Witness(lost.And(p.Pythons))
		if _, exists := p.Realistic(lost).Witness(); !found || !exists {
			continue
		}
		p.report(n.Entry.Name.Span, n.Entry, Finding{
			Message: fmt.Sprintf("Poetry does not install %s on %s, because its entries in Poetry's table leave that out", n.Entry.Name.Value, p.Describe(lost)),
			Help:    "add an entry for the rest, or move the restriction to the standard entry",
			Witness: witness,
			Related: p.related(standard.Entry.Span, "asks for it there too"),
			Fix:     p.addEnricher(n.Entry, lost),
		})
	}
}

func (p *pass) addEnricher(after *manifest.Entry, lost marker.Marker) *Fix {
	n := tomltree.Of(after)
	text, ok := p.markerText(lost.Given(p.Pythons))
	if !ok || n.Form != tomltree.Inline {
		return nil
	}
	item := "{ markers = " + p.Document.QuoteLike(n, text) + " }"
	if n.Parent.Kind == tomltree.Array {
		return unsafeFix("add the entry "+item, p.Document.InsertAfter(n, item)...)
	}
	return unsafeFix("add the entry "+item, Edit{Start: n.Span.Start, End: n.Span.Start, Text: "["}, Edit{Start: n.Span.End, End: n.Span.End, Text: ", " + item + "]"})
}
