package resolve

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// cause is the reason for a fact. Facts that only tie nodes together, or say which versions exist, have none.
type cause struct {
	kind causeKind
	// pkg is the package that is required, or whose releases cannot be used.
	pkg   string
	where *region

	// For a requirement: from is nil if it is one of the project's own entries.
	edge *edge
	from *visit

	// For releases that cannot be used, the newest first.
	releases []*release
	pythons  pythonRange
	gap      *Gap
	// setting is the one that rules out pre-releases.
	setting string
}

type causeKind uint8

const (
	required causeKind = iota
	wrongPython
	yanked
	tooNew
	cutOff
	prerelease
	unknownRequirements
)

// Failure says why a query cannot be locked. The solver's proof can be long,
// so it keeps the one conflict that stops the newest releases, and the way to that.
type Failure struct {
	// Entries are the manifest entries that the proof rests on, those that lead to the conflict first.
	Entries []*Entry
	// Supported is set if the conflict is about Python. It has the Pythons that the package at fault works on.
	Supported marker.Marker

	// pkg is the package that no release is left for.
	pkg string
	// asking are the requirements on it that together leave none.
	asking []*cause
	// unusable says why the releases that meet those cannot be used.
	unusable []*cause
	// chain has the requirements from the entries down to and including asking.
	chain []*cause
	// exhausted names the packages whose other releases were tried too.
	exhausted []string
	// indexes names where a package without any release was looked for.
	indexes []string
	// only is the package's one release if it does not come from an index, or nil.
	only *release
	// scope has the project's environments.
	scope           marker.Marker
	pythonsDeclared bool
	// isDoubtful means that the proof involves a package that may come from another index.
	isDoubtful bool
}

// explainer picks a short story out of the causes of a conflict.
type explainer struct {
	*search
	causes []*cause
}

func (s *search) explain(causes []*cause) *Failure {
	x := explainer{s, causes}
	newest, all := x.requirements(true), x.requirements(false)
	var f *Failure
	for candidate := range x.conflicts(newest, all) {
		candidate.chain = chainTo(candidate.asking, slices.Concat(newest, all))
		isAboutFocus := slices.ContainsFunc(
			candidate.chain,
			func(c *cause) bool { return c.edge.demand == s.query.Focus },
		)
		if f == nil || isAboutFocus {
			f = candidate
		}
		if s.query.Focus == nil || isAboutFocus {
			break
		}
	}
	if f == nil {
		f = &Failure{chain: newest}
	}
	f.scope = s.scope
	f.isDoubtful = slices.ContainsFunc(causes, func(c *cause) bool { return slices.Contains(s.unsettled, c.pkg) })
	f.pythonsDeclared = s.declaresPythons()
	for _, c := range slices.Concat(f.chain, all) {
		f.Entries = withEntry(f.Entries, c.edge.writtenAs())
	}
	for _, c := range f.chain {
		if c.from != nil && x.hasOtherReleases(c.from.release) && !slices.Contains(f.exhausted, c.from.release.pkg) {
			f.exhausted = append(f.exhausted, c.from.release.pkg)
		}
	}
	return f
}

// requirements returns the requirements among the causes, in the order in which
// a search from the project's entries meets them. With newestOnly, it follows
// just the newest release of each package.
func (x explainer) requirements(newestOnly bool) []*cause {
	var ordered []*cause
	byParent := map[string][]*cause{}
	for _, c := range x.causes {
		switch {
		case c.kind != required:
			continue
		case c.from == nil:
			ordered = append(ordered, c)
		default:
			byParent[c.from.release.pkg] = append(byParent[c.from.release.pkg], c)
		}
	}
	slices.SortStableFunc(ordered, func(a, b *cause) int { return compareEntries(a.edge.entry, b.edge.entry) })
	for i := 0; i < len(ordered); i++ {
		children := byParent[ordered[i].pkg]
		delete(byParent, ordered[i].pkg)
		slices.SortStableFunc(
			children,
			func(a, b *cause) int { return compareReleases(b.from.release, a.from.release) },
		)
		for _, child := range children {
			if !newestOnly || child.from.release == children[0].from.release {
				ordered = append(ordered, child)
			}
		}
	}
	// One requirement is stated for several nodes.
	seen := map[*cause]bool{}
	return slices.DeleteFunc(ordered, func(c *cause) bool {
		repeated := seen[c]
		seen[c] = true
		return repeated
	})
}

func compareReleases(a, b *release) int {
	if a.version.IsZero() || b.version.IsZero() {
		return 0
	}
	return a.version.Compare(b.version)
}

// conflicts yields the ways in which some of the requirements leave a package no usable release, list by list.
func (x explainer) conflicts(lists ...[]*cause) iter.Seq[*Failure] {
	const mostRequirements = 200 // pairs of them are compared
	return func(yield func(*Failure) bool) {
		for _, requirements := range lists {
			for _, asking := range combinations(requirements[:min(len(requirements), mostRequirements)]) {
				if f := x.leavesNothing(asking); f != nil && !yield(f) {
					return
				}
			}
		}
	}
}

// combinations returns each requirement, then each pair on one package, then all on one package.
func combinations(requirements []*cause) [][]*cause {
	var singles, pairs, larger [][]*cause
	for i, a := range requirements {
		singles = append(singles, []*cause{a})
		together := []*cause{}
		for _, b := range requirements[:i] {
			if a.pkg != b.pkg || areAlternatives(a, b) {
				continue
			}
			pairs = append(pairs, []*cause{b, a})
			if !slices.ContainsFunc(together, func(c *cause) bool { return areAlternatives(b, c) }) {
				together = append(together, b)
			}
		}
		if len(together) > 1 {
			larger = append(larger, append(together, a))
		}
	}
	return slices.Concat(singles, pairs, larger)
}

// areAlternatives reports whether two requirements come from different releases of one package.
func areAlternatives(a, b *cause) bool {
	return a.from != nil && b.from != nil && a.from.release.pkg == b.from.release.pkg &&
		a.from.release != b.from.release
}

// leavesNothing returns the failure if every release that meets some requirements on one package is unusable.
func (x explainer) leavesNothing(asking []*cause) *Failure {
	f := &Failure{pkg: asking[0].pkg, asking: asking}
	versions := constraints.Any()
	for _, c := range asking {
		versions = versions.Intersect(c.edge.Versions)
	}
	p := x.packages[f.pkg]
	for _, r := range p.listed {
		if !r.matches(versions) {
			continue
		}
		i := slices.IndexFunc(x.causes, func(c *cause) bool { return c.pkg == f.pkg && slices.Contains(c.releases, r) })
		if i < 0 {
			return nil
		}
		reason := x.causes[i]
		// The story must include the requirement that needs the package on those Pythons.
		needsItThere := func(c *cause) bool { return c.where == reason.where }
		if reason.kind == wrongPython && !slices.ContainsFunc(asking, needsItThere) {
			return nil
		}
		if !slices.Contains(f.unusable, reason) {
			f.unusable = append(f.unusable, reason)
			f.Supported = f.Supported.Or(reason.pythons.versions)
		}
	}
	// A package that was never looked up is not known to lack releases.
	if p.rounds == 0 && !versions.IsEmpty() {
		return nil
	}
	if p.rounds > 0 && len(p.listed) == 0 {
		f.indexes = p.indexes
	}
	f.only = x.placeOf(f.pkg).only
	return f
}

// chainTo joins the paths to some requirements.
func chainTo(ends, requirements []*cause) []*cause {
	var chain []*cause
	for _, end := range ends {
		for _, link := range pathTo(end, requirements) {
			if !slices.ContainsFunc(chain, func(c *cause) bool { return c.edge == link.edge }) {
				chain = append(chain, link)
			}
		}
	}
	return chain
}

// pathTo returns a shortest chain of requirements from one of the project's entries to c.
func pathTo(c *cause, requirements []*cause) []*cause {
	path := []*cause{c}
	for c.from != nil {
		parent := c.from.release.pkg
		i := slices.IndexFunc(requirements, func(r *cause) bool { return r.pkg == parent && !slices.Contains(path, r) })
		if i < 0 {
			break
		}
		c = requirements[i]
		path = append(path, c)
	}
	slices.Reverse(path)
	return path
}

func (x explainer) hasOtherReleases(r *release) bool {
	return slices.ContainsFunc(x.causes, func(c *cause) bool {
		return c.from != nil && c.from.release.pkg == r.pkg && c.from.release != r
	})
}
