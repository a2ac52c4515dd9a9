package uv

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// withoutOwnExtras allows for a build backend that replaces a requirement on the project's
// own extras with copies of their entries. The lock file then has those too, under other markers.
func withoutOwnExtras(name string, declared, locked []record) []record {
	isSelf := func(r record) bool { return r.name == name }
	if !slices.ContainsFunc(declared, isSelf) || slices.ContainsFunc(locked, isSelf) {
		return declared
	}
	declared = slices.DeleteFunc(declared, isSelf)
	originals := map[recordKey]requirement{}
	for _, r := range declared {
		originals[r.recordKey] = r.from
	}
	for _, r := range locked {
		if original, isCopy := originals[r.recordKey]; isCopy {
			r.from = original
			r.isLocked = false
			declared = append(declared, r)
		}
	}
	return declared
}

// compareRecords compares two sets of requirements, package by package. where names the list.
func (c *comparison) compareRecords(l *local, declared, locked []record, where string) {
	isVague := func(r record) bool { return r.isVague }
	for _, same := range project.GroupBy(slices.Concat(declared, locked), func(r record) string { return r.name }, 1) {
		if l.lowered().unread[same[0].name] || l.lowered().isCutShort || slices.ContainsFunc(same, isVague) {
			continue
		}
		now, before := splitBySide(same)
		if c.differ(l, now, before) {
			c.noteRecords(l, now, before, where)
		}
	}
}

// splitBySide takes records of which the declared ones come first.
func splitBySide(records []record) (declared, locked []record) {
	first := slices.IndexFunc(records, func(r record) bool { return r.isLocked })
	if first < 0 {
		return records, nil
	}
	return records[:first], records[first:]
}

// differ reports whether the records of one package surely ask for something else than they did.
func (c *comparison) differ(l *local, declared, locked []record) bool {
	// uv records a requirement even if it never applies, unless a source makes it drop that.
	if len(declared) == 0 || len(locked) == 0 {
		all := slices.Concat(declared, locked)
		applies := func(r record) bool { return isPossible(r.when) }
		return l.lowering().sourcesOf(all[0].name) == nil || slices.ContainsFunc(all, applies)
	}
	return slices.ContainsFunc(c.mergeable(slices.Concat(declared, locked)), c.differInEffect)
}

// mergeable groups the records of one package that uv adds up before it compares them.
// It keeps pins apart from ranges, and those of extras apart unless their markers are the same.
func (c *comparison) mergeable(records []record) [][]record {
	type key struct {
		origin, parent string
		isPin          bool
		marker         int
	}
	const mostMarkers = 500 // each is compared with all before it
	var markers []marker.Marker
	return project.GroupBy(records, func(r record) key {
		k := key{origin: r.origin, parent: r.parent, isPin: r.isPin, marker: -1}
		if !r.when.Mentions(marker.Extra) || len(records) > mostMarkers {
			return k
		}
		k.marker = slices.IndexFunc(markers, func(m marker.Marker) bool { return !differWithin(m, r.when, c.shared) })
		if k.marker < 0 {
			k.marker = len(markers)
			markers = append(markers, r.when)
		}
		return k
	}, 1)
}

// sides is what the declared and the locked records ask for in some environments. The zero effect stands for none.
type sides struct{ declared, locked effect }

// differInEffect compares what the records add up to in each environment, however they are split into entries.
func (c *comparison) differInEffect(records []record) bool {
	cases := make([]marker.Case[sides], len(records))
	for i, r := range records {
		cases[i] = marker.Case[sides]{When: r.when.And(c.shared), Value: sides{declared: r.effect}}
		if r.isLocked {
			cases[i].Value = sides{locked: r.effect}
		}
	}
	regions, _ := marker.Partition(cases, func(a, b sides) sides {
		return sides{declared: a.declared.and(b.declared), locked: a.locked.and(b.locked)}
	})
	return slices.ContainsFunc(regions, func(region marker.Case[sides]) bool {
		return region.Value.declared != region.Value.locked && isPossible(region.When)
	})
}

func (c *comparison) noteRecords(l *local, declared, locked []record, where string) {
	added, removed := c.unmatched(declared, locked), c.unmatched(locked, declared)
	found := change{owner: l}
	if len(declared) > 0 {
		found.at = cmp.Or(added, &declared[0]).from.Entry.Span
	}
	switch {
	case added == nil && removed == nil:
		found.text = fmt.Sprintf("the entries for %s in %s have changed", declared[0].name, where)
	case added == nil:
		found.text = fmt.Sprintf("%s was removed from %s", c.describe(removed), where)
	case removed == nil:
		found.text = fmt.Sprintf("%s was added to %s", c.describe(added), where)
	case added.origin == removed.origin && added.asked != removed.asked:
		found.text = fmt.Sprintf("%s was changed to %s", removed.asked, added.asked)
	case added.text != removed.text:
		found.text = fmt.Sprintf("%s was changed to %s", removed.text, added.text)
	default:
		found.text = fmt.Sprintf("%s was changed to %s", c.describe(removed), c.describe(added))
	}
	c.changes = append(c.changes, found)
}

// unmatched returns the first record that has no counterpart among the others, or nil.
func (c *comparison) unmatched(records, others []record) *record {
	const mostCompared = 50 // every pair is compared
	for i, r := range records[:min(len(records), mostCompared)] {
		matches := func(other record) bool {
			return other.recordKey == r.recordKey && !differWithin(other.when, r.when, c.shared)
		}
		if !slices.ContainsFunc(others, matches) {
			return &records[i]
		}
	}
	return nil
}

func (c *comparison) describe(r *record) string {
	if when := r.when.Given(c.shared); !when.IsAlways() && !when.IsEmpty() {
		return fmt.Sprintf("%s (for %s)", r.text, when)
	}
	return r.text
}
