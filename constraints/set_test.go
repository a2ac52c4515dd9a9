package constraints_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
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

func TestSetsObeyBooleanAlgebra(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := drawSet(t), drawSet(t), drawSet(t)
		for law, holds := range map[string]bool{
			"commutativity":  a.Union(b) == b.Union(a) && a.Intersect(b) == b.Intersect(a),
			"associativity":  a.Union(b).Union(c) == a.Union(b.Union(c)),
			"distributivity": a.Intersect(b.Union(c)) == a.Intersect(b).Union(a.Intersect(c)),
			"De Morgan":      a.Union(b).Complement() == a.Complement().Intersect(b.Complement()),
			"complement":     a.Union(a.Complement()).IsAny() && a.Intersect(a.Complement()).IsEmpty(),
			"subset":         a.SubsetOf(b) == (a.Union(b) == b),
		} {
			if !holds {
				t.Fatalf("%s fails for %s; %s; %s", law, a, b, c)
			}
		}
	})
}

func TestSetsAgreePointByPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawSet(t), drawSet(t)
		v := drawVersion(t)
		type results struct{ Intersect, Union, Difference, Complement bool }
		inA, inB := a.Allows(v), b.Allows(v)
		want := results{Intersect: inA && inB, Union: inA || inB, Difference: inA && !inB, Complement: !inA}
		got := results{
			Intersect:  a.Intersect(b).Allows(v),
			Union:      a.Union(b).Allows(v),
			Difference: a.Difference(b).Allows(v),
			Complement: a.Complement().Allows(v),
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("%s and %s at %s (-want +got):\n%s", a, b, v, diff)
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

func TestSetStringRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := set(t, testkit.Constraint(t), constraints.Poetry)
		var got constraints.Set
		for alternative := range strings.SplitSeq(want.String(), " || ") {
			got = got.Union(set(t, alternative, constraints.Poetry))
		}
		if got != want {
			t.Fatalf("%s is parsed back as %s", want, got)
		}
	})
}

func TestStringSetsAgreePointByPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() constraints.StringSet {
			text := testkit.Pick(t, "*", "a", "!=a", "a|b", "!=a,!=c", "a,b", "== b || != c")
			s, err := constraints.ParseStrings(text)
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
		a, b := draw(), draw()
		v := testkit.Pick(t, "a", "b", "c", "d")
		inA, inB := a.Allows(v), b.Allows(v)
		if a.Intersect(b).Allows(v) != (inA && inB) || a.Union(b).Allows(v) != (inA || inB) {
			t.Fatalf("%q and %q disagree at %s", a, b, v)
		}
	})
}
