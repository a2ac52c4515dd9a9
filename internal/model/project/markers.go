package project

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FlawedComparison is a comparison that a package manager does not read as it appears.
type FlawedComparison struct {
	Comparison
	Flaw Flaw
}

// ReadMarker returns where a marker holds for a manager, and its flawed comparisons in written order.
func ReadMarker(reader Reader, text string) (when marker.Marker, flawed []FlawedComparison, err error) {
	parsed, err := marker.ParseWith(text, func(parts marker.Comparison) marker.Marker {
		c := ComparisonIn(text, parts)
		reading := reader.ReadComparison(c)
		if reading.Flaw != 0 {
			flawed = append(flawed, FlawedComparison{Comparison: c, Flaw: reading.Flaw})
		}
		return reading.When
	})
	if err != nil || flawed == nil {
		return parsed.Marker, flawed, err
	}
	parsed, err = marker.ParseWith(text, func(parts marker.Comparison) marker.Marker {
		c := ComparisonIn(text, parts)
		if slices.ContainsFunc(flawed, func(f FlawedComparison) bool { return f.spoils(c) }) {
			return marker.Unknown(c.Written)
		}
		return reader.ReadComparison(c).When
	})
	return parsed.Marker, flawed, err
}

// spoils reports whether a misreading can spread to another comparison of the same marker. Poetry merges
// those of Python's version, and a misread extra makes it take the whole entry as optional.
func (f FlawedComparison) spoils(other Comparison) bool {
	return f.Flaw == Misread && (f.Variable == marker.Extra || f.IsAboutPython() && other.IsAboutPython())
}

// AcceptsMarker reports whether a manager reads a marker without an error.
func AcceptsMarker(reader Reader, text string) bool {
	_, flawed, err := ReadMarker(reader, text)
	return err == nil && !slices.ContainsFunc(flawed, func(c FlawedComparison) bool { return c.Flaw == Rejected })
}

// hasUnusualMarker reports whether a restriction is a marker that tools may read differently.
func hasUnusualMarker(r manifest.Restriction) bool {
	if r.Python != nil || r.Platforms != nil {
		return false
	}
	// A comparison of two variables is not listed, so it shows as text between the others.
	isGlue := func(text string) bool { return strings.Trim(text, "andor() \t") == "" }
	end := 0
	for _, c := range r.Comparisons {
		if !isGlue(r.Value[end:c.Start]) || !isUsual(Comparison{Comparison: c}) {
			return true
		}
		end = c.End
	}
	return !isGlue(r.Value[end:])
}

// isUsual is true for the few forms that nearly all markers are made of, and which every tool reads alike.
func isUsual(c Comparison) bool {
	switch {
	case c.Reversed:
		return false
	case c.IsAboutPython():
		isOrdering := c.Operator[0] == '<' || c.Operator[0] == '>'
		return (isOrdering || c.IsEquality()) && strings.Trim(c.Value, "0123456789.") == ""
	}
	return c.IsEquality() && !c.IsAboutVersion() && pkgname.Valid(c.Value)
}

// withManagersMarkers returns a manifest whose entries apply where their manager takes them to. The manifest
// is read before its manager is known, and belongs to the caller, so the lists that may differ are copied.
func (p *Project) withManagersMarkers(m *manifest.Manifest) *manifest.Manifest {
	if !anyIsUnusual(m.Lists) && !anyIsUnusual(p.Manager.OwnLists(m).Lists) {
		return m
	}
	reread := *m
	for _, lists := range []*[]*manifest.List{&reread.Lists, &reread.UV.Lists, &reread.PDM.Lists} {
		*lists = slices.Clone(*lists)
		for i, list := range *lists {
			if hasUnusualEntry(list) {
				(*lists)[i] = p.rereadList(list)
			}
		}
	}
	return &reread
}

func anyIsUnusual(lists []*manifest.List) bool { return slices.ContainsFunc(lists, hasUnusualEntry) }

func hasUnusualEntry(list *manifest.List) bool {
	return slices.ContainsFunc(list.Entries, func(e *manifest.Entry) bool {
		return slices.ContainsFunc(e.Restrictions, hasUnusualMarker)
	})
}

func (p *Project) rereadList(original *manifest.List) *manifest.List {
	list := new(*original)
	list.Entries = make([]*manifest.Entry, len(original.Entries))
	for i, written := range original.Entries {
		e := new(*written)
		e.List = list
		e.Restrictions = slices.Clone(e.Restrictions)
		e.When = marker.Always()
		for j := range e.Restrictions {
			r := &e.Restrictions[j]
			if hasUnusualMarker(*r) {
				r.When, _, _ = ReadMarker(p.ManagerFor(e), r.Value) // its syntax has been checked
			}
			e.When = e.When.And(r.When)
		}
		list.Entries[i] = e
	}
	return list
}

// FlawsIn returns the flawed comparisons in a restriction of an entry. If the entry is
// published, those that only its manager understands count too, because other installers read it.
func (p *Project) FlawsIn(e *manifest.Entry, r manifest.Restriction) []FlawedComparison {
	if !hasUnusualMarker(r) {
		return nil
	}
	_, flawed, _ := ReadMarker(p.ManagerFor(e), r.Value)
	if !p.IsPackage() || !GroupOf(e.List).IsPublished() {
		return slices.DeleteFunc(flawed, func(c FlawedComparison) bool { return c.Flaw == Unportable })
	}
	_, forOthers, _ := ReadMarker(p.loader.managers.Standard, r.Value)
	own := len(flawed)
	for _, c := range forOthers {
		if !slices.ContainsFunc(flawed[:own], func(known FlawedComparison) bool { return known.Start == c.Start }) {
			flawed = append(flawed, FlawedComparison{Comparison: c.Comparison, Flaw: Unportable})
		}
	}
	return flawed
}

// IsUnderstood reports whether both an entry's manager and other installers read a marker as it appears.
func (p *Project) IsUnderstood(e *manifest.Entry, text string) bool {
	for _, reader := range []Reader{p.ManagerFor(e), p.loader.managers.Standard} {
		if _, flawed, err := ReadMarker(reader, text); err != nil || flawed != nil {
			return false
		}
	}
	return true
}
