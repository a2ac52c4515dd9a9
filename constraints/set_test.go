package constraints_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(2000)
	m.Run()
}

func drawSet(t *rapid.T) constraints.Set {
	s := set(t, testkit.Constraint(t), constraints.Poetry)
	if testkit.Pick(t, false, false, true) {
		return s.Complement()
	}
	return s
}

func drawVersion(t *rapid.T) constraints.Version {
	return version(t, testkit.Version(t)+testkit.Pick(t, "", "", "+cpu", "+cpu.1"), constraints.PEP440)
}

func TestSetsObeyTheLaws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := drawSet(t), drawSet(t), drawSet(t)
		for law, holds := range map[string]bool{
			"commutation":  a.Union(b) == b.Union(a) && a.Intersect(b) == b.Intersect(a),
			"association":  a.Union(b).Union(c) == a.Union(b.Union(c)),
			"distribution": a.Intersect(b.Union(c)) == a.Intersect(b).Union(a.Intersect(c)),
			"De Morgan":    a.Union(b).Complement() == a.Complement().Intersect(b.Complement()),
			"complement":   a.Union(a.Complement()).IsAny() && a.Intersect(a.Complement()).IsEmpty(),
			"subset":       a.SubsetOf(b) == (a.Union(b) == b),
		} {
			if !holds {
				t.Fatalf("%s fails for %s; %s; %s", law, a, b, c)
			}
		}
	})
}

func TestSetsAgreePointByPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, v := drawSet(t), drawSet(t), drawVersion(t)
		inA, inB := a.Allows(v), b.Allows(v)
		got := [...]bool{a.Intersect(b).Allows(v), a.Union(b).Allows(v), a.Difference(b).Allows(v), a.Complement().Allows(v)}
		if want := [...]bool{inA && inB, inA || inB, inA && !inB, !inA}; got != want {
			t.Fatalf("%s and %s at %s: got %v, want %v", a, b, v, got, want)
		}
	})
}

func TestSplitGivesDisjointRegionsThatRebuildEachSet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := []constraints.Set{drawSet(t), drawSet(t), drawSet(t)}
		rebuilt := make([]constraints.Set, len(sets))
		var seen constraints.Set
		for _, region := range constraints.Split(sets...) {
			if region.Versions.IsEmpty() || !region.Versions.Intersect(seen).IsEmpty() {
				t.Fatalf("region %s is empty or overlaps %s", region.Versions, seen)
			}
			seen = seen.Union(region.Versions)
			for _, i := range region.Members {
				rebuilt[i] = rebuilt[i].Union(region.Versions)
			}
		}
		if !slices.Equal(rebuilt, sets) {
			t.Fatalf("rebuilt %v from %v", rebuilt, sets)
		}
	})
}

func TestSetStringReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := set(t, testkit.Constraint(t), constraints.Poetry)
		var got constraints.Set
		for alternative := range strings.SplitSeq(want.String(), " || ") {
			got = got.Union(set(t, alternative, constraints.Poetry))
		}
		if got != want {
			t.Fatalf("%s reads back as %s", want, got)
		}
	})
}

func TestStringSetsAgreePointByPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() constraints.StringSet {
			s, err := constraints.ParseStrings(testkit.Pick(t, "*", "a", "!=a", "a|b", "!=a,!=c", "a,b", "== b || != c"))
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		a, b, v := draw(), draw(), testkit.Pick(t, "a", "b", "c", "d")
		if a.Intersect(b).Allows(v) != (a.Allows(v) && b.Allows(v)) || a.Union(b).Allows(v) != (a.Allows(v) || b.Allows(v)) {
			t.Fatalf("%q and %q disagree at %s", a, b, v)
		}
	})
}
