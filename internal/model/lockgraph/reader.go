package lockgraph

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
)

// reader parses the texts in a lock file. It remembers them, because few are different.
type reader struct {
	*Graph
	versions map[string]constraints.Set
	markers  map[markerKey]marker.Marker
	places   map[placeKey]marker.Marker
}

// markerKey has the selection of extras under which a marker is read, or "" if it does not mention any.
type markerKey struct{ text, extras string }

type placeKey struct{ pythons, marker string }

func newReader(g *Graph) *reader {
	return &reader{
		Graph:    g,
		versions: map[string]constraints.Set{},
		markers:  map[markerKey]marker.Marker{},
		places:   map[placeKey]marker.Marker{},
	}
}

// allowed returns all versions for a constraint that cannot be read, so that it is never taken to be unmet.
func (r *reader) allowed(constraint string) constraints.Set {
	if constraint == "" || constraint == "*" {
		return constraints.Any()
	}
	set, isKnown := r.versions[constraint]
	if !isKnown {
		set = constraints.Any()
		if parsed, err := constraints.Parse(constraint, constraints.Poetry); err == nil && !parsed.Set().IsEmpty() {
			set = parsed.Set()
		}
		r.versions[constraint] = set
	}
	return set
}

// withExtras returns where a marker holds if exactly these extras are selected.
func (r *reader) withExtras(text string, extras []string) marker.Marker {
	if text == "" {
		return marker.Always()
	}
	key := markerKey{text: text, extras: strings.Join(extras, ",") + ","}
	when, isKnown := r.markers[key]
	if !isKnown {
		holds := func(c marker.Comparison) bool {
			return slices.Contains(extras, pkgname.Normalize(c.Value)) == (c.Operator == "==")
		}
		for _, alternative := range alternativesOf(text) {
			if !needsOtherExtra(alternative, extras) {
				when = when.Or(r.read(markerKey{text: alternative, extras: key.extras}, holds))
			}
		}
		r.markers[key] = when
	}
	return when
}

// alternativesOf splits a marker at each "or", unless one of those is within parentheses.
// With conflicts, uv writes markers of hundreds of alternatives, and nearly all are for other extras.
func alternativesOf(text string) []string {
	alternatives := strings.Split(text, " or ")
	isCut := func(part string) bool {
		return strings.Count(part, "(") != strings.Count(part, ")") || strings.Count(part, "'")%2 == 1
	}
	if strings.Contains(text, `"`) || slices.ContainsFunc(alternatives, isCut) {
		return []string{text}
	}
	return alternatives
}

// needsOtherExtra looks for a test for an extra that is not selected, as uv writes it, in a marker without "or".
func needsOtherExtra(text string, selected []string) bool {
	if strings.Contains(text, " or ") {
		return false
	}
	for {
		_, rest, found := strings.Cut(text, "extra == '")
		if !found {
			return false
		}
		var extra string
		extra, text, _ = strings.Cut(rest, "'")
		if !slices.Contains(selected, pkgname.Normalize(extra)) {
			return true
		}
	}
}

// withAnyExtras returns at least where a marker holds with some choice of extras.
func (r *reader) withAnyExtras(text string) marker.Marker {
	return r.read(markerKey{text: text, extras: "*"}, func(marker.Comparison) bool { return true })
}

// read settles the comparisons on extras while it parses.
func (r *reader) read(key markerKey, holds func(onExtra marker.Comparison) bool) marker.Marker {
	if key.text == "" {
		return marker.Always()
	}
	if !strings.Contains(key.text, string(marker.Extra)) {
		key.extras = ""
	}
	if when, isKnown := r.markers[key]; isKnown {
		return when
	}
	var readComparison func(marker.Comparison) marker.Marker
	if key.extras != "" {
		readComparison = func(c marker.Comparison) marker.Marker { return r.readComparison(c, holds) }
	}
	parsed, err := marker.ParseWith(key.text, readComparison)
	when := parsed.Marker
	if err != nil {
		when = marker.Unknown(key.text)
	}
	r.markers[key] = when
	return when
}

func (r *reader) readComparison(c marker.Comparison, holds func(onExtra marker.Comparison) bool) marker.Marker {
	switch {
	case c.Variable != marker.Extra:
		return r.read(markerKey{text: c.String()}, nil)
	case holds(c):
		return marker.Always()
	}
	return marker.Marker{}
}

// place returns at least where the lock file lets a package be installed.
func (r *reader) place(locked *lockfile.Package) marker.Marker {
	key := placeKey{pythons: locked.RequiresPython(), marker: locked.Marker()}
	where, isKnown := r.places[key]
	if !isKnown {
		where = r.Scope.And(locked.Pythons()).And(r.withAnyExtras(key.marker))
		r.places[key] = where
	}
	return where
}

// isLeftOut reports whether the lock file is not expected to have a package.
func (g *Graph) isLeftOut(name string) bool {
	return name == g.Own || slices.Contains(g.Lock.Omitted, name) && g.Lock.Packages(name) == nil
}

// candidates returns the locked packages that a need may stand for, and those of them that its constraint allows.
func (r *reader) candidates(need lockfile.Need) (named, fitting []*lockfile.Package) {
	named = keep(r.Lock.Packages(need.Package), need.Pin.Matches)
	allowed := r.allowed(need.Constraint)
	fitting = keep(named, func(p *lockfile.Package) bool { return p.Version.IsZero() || allowed.Allows(p.Version) })
	if r.Lock.PinsNeeds && len(fitting) == 0 { // an override can take the place of the constraint
		return named, named
	}
	return named, fitting
}

// keep returns the packages that pass a test. It does not allocate if all do.
func keep(packages []*lockfile.Package, passes func(*lockfile.Package) bool) []*lockfile.Package {
	fails := func(p *lockfile.Package) bool { return !passes(p) }
	if !slices.ContainsFunc(packages, fails) {
		return packages
	}
	return slices.DeleteFunc(slices.Clone(packages), fails)
}

// covered returns where at least one of the packages can be installed.
func (r *reader) covered(packages []*lockfile.Package) marker.Marker {
	var where marker.Marker
	for _, locked := range packages {
		where = where.Or(r.place(locked))
	}
	return where
}
