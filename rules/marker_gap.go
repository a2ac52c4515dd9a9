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
	"github.com/pylint-deps/pylint-deps/manifest"
)

var markerGap = Rule{
	Name:     "marker-gap",
	Severity: Warning,
	Summary:  "Entries that are split by Python version leave out a supported version.",
	Why: `On that Python version the project silently does not depend on the package. The same happens when entries in
[tool.poetry.dependencies] cover only some of the environments of a [project] entry.

A single entry is never a gap, and neither is Python 4. Only a gap between two entries is reported in a
development group, in an extra such as "test", for a backport such as tomli, and when no Python range is
declared.`,
	Fix: "Unsafe: extends the entry below the gap to cover it, or adds an entry for the missing environments.",
	Bad: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n" +
		"  { version = \"^2\", python = \">=3.12\" },\n]\n",
	Good: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.12\" },\n" +
		"  { version = \"^2\", python = \">=3.12\" },\n]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	run:    runMarkerGap,
}

func runMarkerGap(p *pass) {
	checkEnrichmentGaps(p)
	if len(p.repeats()) == 0 {
		return
	}
	counts := map[*manifest.Entry]bool{}
	inMain := map[string][]marker.Marker{} // where the main list installs each package
	for e, group := range p.OwnEntries() {
		counts[e] = group.Installs() // a gap in constraints or overrides leaves nothing out by mistake
		if group.Kind == project.Main {
			inMain[e.Package] = append(inMain[e.Package], e.When)
		}
	}
	for _, entries := range p.repeats() {
		if slices.ContainsFunc(entries, func(e *manifest.Entry) bool { return !counts[e] }) {
			continue
		}
		// The main list fills a gap in an extra or a group, but not in the build requirements.
		var coveredByMain marker.Marker
		if kind := project.GroupOf(entries[0].List).Kind; kind != project.Main && kind != project.Build {
			coveredByMain = marker.AnyOf(inMain[entries[0].Package]...)
		}
		checkGap(p, entries, coveredByMain)
	}
}

// gap is a range of Pythons on which no entry applies, on some platforms.
type gap struct {
	pythons, platform marker.Marker
	// entries are those that apply on the platforms.
	entries []*manifest.Entry
	witness marker.Environment
}

// checkGap takes the entries of one list for one package, and reports the first platform condition with a gap.
func checkGap(p *pass, entries []*manifest.Entry, coveredByMain marker.Marker) {
	whens := make([]marker.Marker, len(entries))
	for i, e := range entries {
		whens[i] = e.When
	}
	anyEntryApplies := marker.AnyOf(whens...)
	for _, platform := range platformConditions(entries) {
		members, ranges := entriesOn(platform, entries)
		isSplitByPython := slices.ContainsFunc(ranges, func(m marker.Marker) bool { return !m.Equal(ranges[0]) })
		if !isSplitByPython {
			continue
		}
		covered := marker.AnyOf(ranges...)
		missing := p.Pythons.And(pyrange.Real()).Without(covered)
		missing = missing.Without(pyrange.Of(coveredByMain.And(platform)))
		if !p.PythonsDeclared || isOftenPartial(entries[0]) {
			missing = missing.And(oldestToNewest(covered))
		}
		if witness, found := project.Witness(missing.And(platform).Without(anyEntryApplies)); found {
			reportGap(p, gap{pythons: missing, platform: platform, entries: members, witness: witness})
			return
		}
	}
}

// platformConditions returns the first few different conditions of the entries, apart from Python.
func platformConditions(entries []*manifest.Entry) []marker.Marker {
	const limit = 16
	var platforms []marker.Marker
	for _, e := range entries {
		platform := e.When.OnAnyPython()
		if len(platforms) < limit && !slices.ContainsFunc(platforms, platform.Equal) {
			platforms = append(platforms, platform)
		}
	}
	return platforms
}

// entriesOn returns the entries that apply on some real machine of a platform, and the Pythons of each there.
func entriesOn(platform marker.Marker, entries []*manifest.Entry) (members []*manifest.Entry, ranges []marker.Marker) {
	for _, e := range entries {
		where := e.When
		if !platform.IsAlways() {
			where = where.And(platform).And(marker.Plausible())
		}
		if !where.IsEmpty() {
			members = append(members, e)
			ranges = append(ranges, pyrange.Of(where))
		}
	}
	return members, ranges
}

var (
	developmentExtras = []string{"dev", "develop", "test", "tests", "testing", "doc", "docs", "lint", "typing"}
	backports         = []string{
		"async-timeout", "cached-property", "configparser", "contextvars", "dataclasses", "enum34", "exceptiongroup",
		"functools32", "futures", "importlib-metadata", "importlib-resources", "pathlib2", "singledispatch", "tomli",
		"typed-ast", "typing", "typing-extensions",
	}
)

// isOftenPartial reports whether it is usual to want a package on only some of the supported Pythons.
func isOftenPartial(e *manifest.Entry) bool {
	group := project.GroupOf(e.List)
	isDevelopmentExtra := group.Kind == project.Extra && slices.Contains(developmentExtras, group.Name)
	isBackport := slices.Contains(backports, e.Package) || strings.Contains(e.Package, "backport")
	return group.Kind == project.Development || isDevelopmentExtra || isBackport
}

// oldestToNewest returns the Pythons of m together with those between them.
func oldestToNewest(m marker.Marker) marker.Marker {
	edges := m.Pythons() // in turn, where a range starts and where it ends
	if edges == nil {
		return marker.Marker{}
	}
	if isOpenEnded := len(edges)%2 == 1; isOpenEnded {
		return marker.ForReleases(edges[0])
	}
	return marker.ForReleases(edges[0], edges[len(edges)-1])
}

func reportGap(p *pass, g gap) {
	first, last := g.entries[0], g.entries[len(g.entries)-1]
	f := Finding{
		Message: fmt.Sprintf(
			"no entry for %s applies on %s, so it is missing or unconstrained there",
			last.Name.Value, g.pythons.And(g.platform).Describe()),
		Help:    "extend an entry to cover the gap, or add an entry for it",
		Witness: g.witness,
		Fix:     closeGap(p, g),
	}
	if f.Fix != nil {
		f.Help = f.Fix.Description
	}
	if project.IsRequirement(last) {
		f.Related = p.related(first.Span, "applies on "+p.Describe(first.When))
	}
	p.report(last.Name.Span, last, f)
}

// closeGap closes the first range of a gap. It extends the entry below that, or else the one above it.
func closeGap(p *pass, g gap) *Fix {
	edges := g.pythons.Pythons()
	start, end := edges[0], edges[1]
	below, above := gapNeighbors(g.entries, start, end)
	var extended *manifest.Entry
	var added marker.Marker
	switch {
	case below.entry == nil && above.entry == nil:
		return nil
	case below.entry == nil, above.entry != nil && p.Realistic(below.entry.When).IsEmpty():
		extended = above.entry
		added = marker.ForReleases(start, above.edge)
	case above.entry == nil && end == constraints.Release{4}: // no cap is needed to exclude Python 4
		extended = below.entry
		added = marker.ForReleases(below.edge)
	default:
		extended = below.entry
		added = marker.ForReleases(below.edge, end)
	}
	change, ok := p.edit.Restrict(extended, extended.When.Or(added.And(extended.When.OnAnyPython())))
	if !ok {
		return nil
	}
	description := fmt.Sprintf("extend an entry to cover the gap: for example, set %s on line %d",
		change.Summary, p.locate(extended.Span).Line)
	return unsafeFix(description, change.Edits...)
}

// gapNeighbor is an entry, and the edge of its Python range that faces a gap.
type gapNeighbor struct {
	entry *manifest.Entry
	edge  constraints.Release
}

// gapNeighbors returns the nearest entries on each side of a range. A side that has none is zero.
func gapNeighbors(entries []*manifest.Entry, start, end constraints.Release) (below, above gapNeighbor) {
	for _, e := range entries {
		for i, edge := range e.When.Pythons() {
			endsRange := i%2 == 1
			if endsRange && edge.Compare(start) <= 0 && edge.Compare(below.edge) > 0 {
				below = gapNeighbor{entry: e, edge: edge}
			}
			if !endsRange && edge.Compare(end) >= 0 && (above.entry == nil || edge.Compare(above.edge) < 0) {
				above = gapNeighbor{entry: e, edge: edge}
			}
		}
	}
	return below, above
}

// checkEnrichmentGaps relies on the order of the dependencies: the entries that enrich one directly follow it.
func checkEnrichmentGaps(p *pass) {
	var enriched *project.Dependency
	for i, d := range p.Dependencies {
		isLastEnricher := i+1 == len(p.Dependencies) || p.Dependencies[i+1].Enriches == nil
		if d.Enriches == nil {
			enriched = d
		} else if isLastEnricher {
			checkEnrichmentGap(p, enriched, d.Entry)
		}
	}
}

// checkEnrichmentGap reports where a standard entry asks for a package, but none of its enrichers applies.
func checkEnrichmentGap(p *pass, enriched *project.Dependency, lastEnricher *manifest.Entry) {
	wanted := enriched.Entry.When
	if enriched.Group.Kind == project.Extra {
		wanted = wanted.And(project.WithExtra(enriched.Group.Name))
	}
	lost := wanted.Without(enriched.When)
	witness, found := project.Witness(lost.And(p.Pythons))
	if _, isReal := p.Realistic(lost).Witness(); !found || !isReal {
		return
	}
	tool := p.Manager.Name()
	f := Finding{
		Message: fmt.Sprintf("%s does not install %s on %s, because its entries in %s's own table do not apply there",
			tool, lastEnricher.Name.Value, p.Describe(lost), tool),
		Help:    "add an entry for the other environments, or move the restriction to the requirement string",
		Witness: witness,
		Related: p.related(enriched.Entry.Span, "requires it there too"),
	}
	if change, ok := p.edit.AddEntry(lastEnricher, lost.Given(p.Pythons)); ok {
		f.Fix = unsafeFix("add the entry "+change.Summary, change.Edits...)
	}
	p.report(lastEnricher.Name.Span, lastEnricher, f)
}
