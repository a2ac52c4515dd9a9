package uv

import (
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// In a chain of packages that depend on each other by path, each one is in the graphs of all later ones.
// This file has what is the same in all those graphs, so that it is worked out once.

// destination is what a requirement with a path, a URL or a member as its origin points to.
type destination struct {
	// project is the result of [local.targetOf], and fault that of [local.whyBroken].
	project func() *local
	fault   func() *project.Objection
}

// lowerWithDestinations returns the lists of the manifest.
func (l *local) lowerWithDestinations() *lists {
	all := l.lowering().lowerAll()
	addTo := func(list []requirement) {
		for i, r := range list {
			if r.Origin.IsDirect() {
				list[i].destination = &destination{
					project: sync.OnceValue(func() *local { return l.targetOf(r) }),
					fault:   sync.OnceValue(func() *project.Objection { return l.whyBroken(r) }),
				}
			}
		}
	}
	for _, list := range all.byGroup {
		addTo(list)
	}
	for _, list := range all.own {
		addTo(list)
	}
	return all
}

// pointsTo returns the project that a requirement in the lists of a [local] points to, whatever its name, or nil.
func (r requirement) pointsTo() *local {
	if r.destination == nil {
		return nil
	}
	return r.destination.project()
}

// whyBroken is [local.whyBroken] for a requirement in the lists of a [local].
func (r requirement) whyBroken() *project.Objection {
	if r.destination == nil {
		return nil
	}
	return r.destination.fault()
}

// profile is what a project looks like to those that depend on it.
type profile struct {
	isDynamic bool
	// onlyVersion is empty if a build sets the version.
	onlyVersion constraints.Set
	// pythons are those that uv takes it to support, because it ignores an upper bound.
	pythons marker.Marker
}

func (l *local) findProfile() *profile {
	return &profile{isDynamic: l.isDynamic(), onlyVersion: only(l.version()), pythons: fromOldest(l.pythons())}
}

// only returns the set of one version, which is empty for the zero version.
func only(version constraints.Version) constraints.Set {
	if version.IsZero() {
		return constraints.Set{}
	}
	return constraints.Clause{Op: constraints.Arbitrary, Version: version}.Set()
}

// markerMemo remembers the answers to a question about markers. Many manifests use the same few.
type markerMemo struct {
	question func(marker.Marker) bool
	known    []markerAnswer
}

type markerAnswer struct {
	about marker.Marker
	isYes bool
}

func (memo *markerMemo) ask(m marker.Marker) bool {
	const mostKnown = 64 // they are searched in turn
	for _, answer := range memo.known {
		if answer.about.Equal(m) {
			return answer.isYes
		}
	}
	isYes := memo.question(m)
	if len(memo.known) < mostKnown {
		memo.known = append(memo.known, markerAnswer{about: m, isYes: isYes})
	}
	return isYes
}
