package resolve

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
)

// checkListing says why what the index lists about a release rules it out for a node, or returns nil.
func (s *search) checkListing(n *node, r *release) *cause {
	if n.where == nil || r.given != nil {
		return nil
	}
	// Package managers keep a locked release that they would no longer choose.
	locked := s.locked(r) != nil
	pin := constraints.Clause{Op: constraints.Equal, Version: r.version}
	switch {
	case r.listed.Yanked() && !locked && !slices.Contains(n.pkg.pinned, pin.Set()):
		return &cause{kind: yanked, pkg: r.pkg}
	case !locked && s.indexes.IsTooNew(r.source, r.listed):
		return &cause{kind: tooNew, pkg: r.pkg}
	case IsCutOff(r.source, r.listed):
		return &cause{kind: cutOff, pkg: r.pkg}
	case r.version.IsPrerelease():
		mayBeOverlooked := s.policy.MayOverlookStableOnly && (locked || !n.isDirect && s.query.Lenient)
		if rule := s.policy.PrereleasesOf(r.pkg); rule.Mode == project.StableOnly && !mayBeOverlooked {
			return &cause{kind: prerelease, pkg: r.pkg, setting: rule.Setting}
		}
	}
	return s.checkPythons(n, s.resolver.listedPythons(r))
}

func (s *search) checkPythons(n *node, pythons pythonRange) *cause {
	supported := supportedPythons(s.policy, pythons)
	if s.policy.MayMisreadDevCap && !s.query.Lenient {
		supported = belowDevCap(supported, pythons.text)
	}
	isSupported := func(use *node) bool { return use.where.pythons.SubsetOf(supported) }
	if isSupported(n) {
		return nil
	}
	// The project's own entries are known from the start, but another use may come after the release is selected.
	mayBeOverlooked := s.query.Lenient && s.policy.MayOverlookPython && !n.isDirect
	if mayBeOverlooked && slices.ContainsFunc(n.pkg.uses, isSupported) {
		return nil
	}
	return &cause{kind: wrongPython, pkg: n.pkg.name, where: n.where, pythons: pythonRange{supported, pythons.text}}
}

// supportedPythons returns the Pythons on which the package manager takes a release to work.
func supportedPythons(policy project.SolvePolicy, pythons pythonRange) marker.Marker {
	flips := pythons.versions.Pythons()
	switch {
	case policy.PythonCheck == project.IgnorePython:
		return marker.Always()
	case policy.PythonCheck == project.LowerBoundOnly && len(flips) > 1:
		return marker.ForReleases(flips[0])
	}
	return pythons.versions
}

// belowDevCap ends the Pythons just short of a cap that names a development release, such as "<3.12.dev0".
func belowDevCap(supported marker.Marker, text string) marker.Marker {
	flips := supported.Pythons()
	if !strings.Contains(text, ".dev") || len(flips) == 0 || len(flips)%2 == 1 {
		return supported
	}
	end := &flips[len(flips)-1]
	major, minor := end[0], end[1]
	if minor == 0 || !strings.Contains(strings.ReplaceAll(text, " ", ""), "<"+end.String()+".dev") {
		return supported
	}
	const beyondAnyPatch = 999
	*end = constraints.Release{major, minor - 1, beyondAnyPatch}
	return marker.ForReleases(flips...)
}

// checkContents keeps a release with unknown requirements from being the way
// out of a conflict: old releases often lack metadata, and would then seem to fit anything.
func (s *search) checkContents(n *node, r *release, c *contents) *cause {
	if reason := s.checkPythons(n, c.pythons); reason != nil {
		return reason
	}
	newer := n.pkg.triedKnown
	isFallback := newer != nil && r.given == nil && newer.version.Compare(r.version) > 0
	switch {
	case c.gap == nil:
		if r.given == nil && !isFallback {
			n.pkg.triedKnown = r
		}
	case s.query.Lenient:
		return nil
	case c.gap.Kind == BrokenMetadata || isFallback:
		return &cause{kind: unknownRequirements, pkg: r.pkg, gap: c.gap}
	}
	return nil
}

// rejections collects releases that cannot be used, with one cause for all that share a reason.
type rejections []*cause

func (all *rejections) add(reason *cause, r *release) {
	i := slices.IndexFunc(
		*all,
		func(c *cause) bool { return c.kind == reason.kind && c.pythons.text == reason.pythons.text },
	)
	if i < 0 {
		i = len(*all)
		*all = append(*all, reason)
	}
	(*all)[i].releases = append((*all)[i].releases, r)
}

func (all rejections) facts(n *node) []fact {
	facts := make([]fact, len(all))
	for i, reason := range all {
		var versions constraints.Set
		for _, r := range reason.releases {
			versions = versions.Union(r.span)
		}
		facts[i] = fact{Terms: []term{pubgrub.Selected(n, versions)}, Reason: reason}
	}
	return facts
}
