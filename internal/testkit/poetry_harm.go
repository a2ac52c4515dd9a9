package testkit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Harm returns what a change has taken from a project, if anything. One that did not lock may have a wheel.
func (r PoetryResult) Harm(after PoetryResult) []string {
	if r.LockError == "" && after.LockError != "" {
		return []string{"it no longer locks: " + after.Failure()}
	}
	harm := slices.Concat(r.harmToLock(after), r.harmToWheel(after))
	if r.CheckError == "" && after.CheckError != "" {
		harm = append(harm, "poetry check now fails: "+after.CheckError)
	}
	return harm
}

func (r PoetryResult) harmToLock(after PoetryResult) []string {
	var harm []string
	old, now := r.origins(), after.origins()
	for _, name := range slices.Sorted(maps.Keys(old)) {
		if now[name] == nil {
			harm = append(harm, "the lock loses "+name)
		}
		for _, origin := range without(now[name], old[name]) {
			harm = append(harm, fmt.Sprintf("%s now comes from %s, and came only from %v", name, origin, old[name]))
		}
	}
	return harm
}

// origins returns the paths, URLs and indexes that each locked package comes from.
func (r PoetryResult) origins() map[string][]string {
	origins := map[string][]string{}
	for _, p := range r.Packages {
		url := strings.Replace(p.Source.URL, "http://", "https://", 1) // both reach the same site
		origins[p.Name] = append(origins[p.Name], cmp.Or(url, "PyPI"))
	}
	return origins
}

func (r PoetryResult) harmToWheel(after PoetryResult) []string {
	if r.WheelError == "" && after.WheelError != "" {
		return []string{"there is no wheel any more: " + after.WheelError}
	}
	var harm []string
	const noExtra = ""
	lostByAll := without(r.Wheel.Installs[noExtra], after.Wheel.Installs[noExtra])
	if len(lostByAll) > 0 {
		harm = append(harm, fmt.Sprintf("the wheel loses %v", lostByAll))
	}
	for _, extra := range r.Wheel.ProvidesExtra {
		now, isProvided := after.Wheel.Installs[extra]
		if !isProvided {
			harm = append(harm, fmt.Sprintf("the wheel loses the extra %q", extra))
		} else if lost := without(r.Wheel.Installs[extra], slices.Concat(now, lostByAll)); len(lost) > 0 {
			harm = append(harm, fmt.Sprintf("the extra %q loses %v", extra, lost))
		}
	}
	return harm
}

// Differences returns all in which the locked packages differ, and any [PoetryResult.Harm].
func (r PoetryResult) Differences(after PoetryResult) []string {
	differences := r.Harm(after)
	old, now := mapped(r.Packages, PoetryPackage.String), mapped(after.Packages, PoetryPackage.String)
	if after.LockError == "" && !slices.Equal(old, now) {
		differences = append(differences, fmt.Sprintf("the lock had %q, and has %q", without(old, now), without(now, old)))
	}
	return differences
}

func without(items, unwanted []string) []string {
	return keep(items, func(item string) bool { return !slices.Contains(unwanted, item) })
}

// IsStale reports whether "poetry check" found the lock among the files out of date.
func (r PoetryResult) IsStale() bool { return strings.Contains(r.CheckError, "changed significantly") }
