package rules

import (
	"cmp"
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
declared. A gap above the newest Python in the project's classifiers is a note. Extras that exclude each
other may leave out the installs that select both. Nor is a gap reported if poetry.lock shows that none of the
locked versions supports those Pythons.`,
	Fix: "Unsafe: closes a gap between two entries by extending the lower one.",
	Bad: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.11\" },\n" +
		"  { version = \"^2\", python = \">=3.12\" },\n]\n",
	Good: poetryExample + "alpha = [\n  { version = \"^1\", python = \"<3.12\" },\n" +
		"  { version = \"^2\", python = \">=3.12\" },\n]\n",
	traits: trait.Declare(trait.Set{
		FixStage:     trait.ArrangementStage,
		FixMayChange: trait.Gain,
		Role:         trait.Consequence,
	}),
	run: runMarkerGap,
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
		witness, found := project.Witness(missing.And(platform).Without(anyEntryApplies))
		isRuledOut := func(e *manifest.Entry) bool { return lockRulesOut(p, e, missing) }
		if found && !every(members, isRuledOut) {
			reportGap(p, gap{pythons: missing, platform: platform, entries: members, witness: witness})
			return
		}
	}
}

func every(entries []*manifest.Entry, holds func(*manifest.Entry) bool) bool {
	return !slices.ContainsFunc(entries, func(e *manifest.Entry) bool { return !holds(e) })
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
	p.helpWithFix(&f)
	if isAboveClassifiers(p, g.pythons.Pythons()[0]) {
		f.Severity = Note
	}
	if project.IsRequirement(last) {
		f.Related = p.related(first.Span, "applies on "+p.Describe(first.When))
	}
	p.report(last.Name.Span, last, f)
}

// isAboveClassifiers reports whether the classifiers name minor versions of Python, and all are older than a release.
func isAboveClassifiers(p *pass, release constraints.Release) bool {
	root := p.Document.Root
	namesAny := false
	classifiers := cmp.Or(root.Get("project", "classifiers"), root.Get("tool", "poetry", "classifiers"))
	for classifier := range classifiers.Children() {
		var listed constraints.Release
		_, err := fmt.Sscanf(classifier.String(), "Programming Language :: Python :: %d.%d", &listed[0], &listed[1])
		if err != nil {
			continue
		}
		if listed.Compare(constraints.Release{release[0], release[1]}) >= 0 {
			return false
		}
		namesAny = true
	}
	return namesAny
}

// closeGap extends the entry below the first range of a gap. Without an entry on both sides, the gap may be meant.
func closeGap(p *pass, g gap) *Fix {
	edges := g.pythons.Pythons()
	start, end := edges[0], edges[1]
	below, above := gapNeighbors(g.entries, start, end)
	if below.entry == nil || above.entry == nil || p.Realistic(below.entry.When).IsEmpty() {
		return nil
	}
	extended := below.entry
	added := marker.ForReleases(below.edge, end)
	if lockedThatNeeds(p, extended, pyrange.Of(extended.When), added) != nil {
		return nil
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
	reported := map[manifest.Span]bool{} // one key can enrich the entries of several extras
	isExplained := false
	for i, d := range p.Dependencies {
		isLastEnricher := i+1 == len(p.Dependencies) || p.Dependencies[i+1].Enriches == nil
		if d.Enriches == nil {
			enriched = d
			isExplained = false
			continue
		}
		isExplained = isExplained || p.inConflict(d.Entry) || isUnreachable(p, d.Entry)
		if isLastEnricher && !isExplained && !reported[d.Entry.Name.Span] {
			reported[d.Entry.Name.Span] = checkEnrichmentGap(p, enriched, d.Entry)
		}
	}
}

// checkEnrichmentGap reports where a standard entry asks for a package, but none of its enrichers applies.
func checkEnrichmentGap(p *pass, enriched *project.Dependency, lastEnricher *manifest.Entry) (found bool) {
	lost := lostWithOneExtra(p, enriched)
	witness, found := project.Witness(lost.And(p.Pythons))
	if _, isReal := p.Realistic(lost).Witness(); !found || !isReal {
		return false
	}
	tool := p.Manager.Name()
	where := "on " + p.Describe(lost)
	if p.Realistic(marker.Always()).SubsetOf(lost) {
		where = "at all"
	}
	p.report(lastEnricher.Name.Span, lastEnricher, Finding{
		Message: fmt.Sprintf("%s does not install %s %s, because its entries in %s's own table do not apply there",
			tool, lastEnricher.Name.Value, where, tool),
		Help:    "add an entry for the other environments, or move the restriction to the requirement string",
		Witness: witness,
		Related: p.related(enriched.Entry.Span, "requires it there too"),
	})
	return true
}

// lostWithOneExtra returns where an enriched entry is lost in a plain install, or else in one with
// a single extra. Two extras that are selected together may exclude each other on purpose.
func lostWithOneExtra(p *pass, enriched *project.Dependency) marker.Marker {
	lost := enriched.Entry.When.Without(enriched.When)
	extras := p.Extras()
	if enriched.Group.Kind == project.Extra {
		extras = []string{enriched.Group.Name}
	} else if !lost.Mentions(marker.Extra) || !p.Realistic(lost.WithExtras()).IsEmpty() {
		return lost
	}
	for _, extra := range extras {
		if alone := lost.WithExtras(extra); !p.Realistic(alone).IsEmpty() {
			return alone.And(project.WithExtra(extra))
		}
	}
	return marker.Marker{}
}
