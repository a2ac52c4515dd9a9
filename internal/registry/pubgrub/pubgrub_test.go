package pubgrub_test

import (
	"errors"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/internal/registry/pubgrub"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(3000)
	m.Run()
}

// versions has one bit for each version. Higher bits are newer.
type versions uint16

func (v versions) Intersect(other versions) versions { return v & other }
func (v versions) Union(other versions) versions     { return v | other }
func (v versions) Complement() versions              { return ^v }

// project stands for the project itself in [requirement.from].
const project = -1

// requirement says that one version of a package, or the project, needs some versions of another.
type requirement struct {
	from        int
	fromVersion versions
	to          int
	allowed     versions
}

type problem struct {
	released     []versions // by package
	requirements []requirement
}

// A fact's reason is its requirement, or nil for versions that were never released.
type (
	fact    = pubgrub.Fact[int, versions, *requirement]
	choice  = pubgrub.Choice[int, versions, *requirement]
	outcome = pubgrub.Outcome[int, versions, *requirement]
	term    = pubgrub.Term[int, versions]
)

func (p problem) factsOf(pkg int, version versions) []fact {
	var facts []fact
	for i, r := range p.requirements {
		if r.from != pkg || r.fromVersion != version {
			continue
		}
		terms := []term{pubgrub.Selected(r.to, r.allowed).Not()}
		if pkg != project {
			terms = append(terms, pubgrub.Selected(pkg, version))
		}
		facts = append(facts, fact{Terms: terms, Reason: &p.requirements[i]})
	}
	return facts
}

// solve takes the lowest undecided package first, at its newest version.
func (p problem) solve(budget pubgrub.Budget) (outcome, error) {
	told := map[term]bool{}
	return pubgrub.Solve(p.factsOf(project, 0), func(state pubgrub.State[int, versions]) (choice, error) {
		pkg := slices.Min(slices.Collect(state.Undecided()))
		available := state.Allowed(pkg) & p.released[pkg]
		if available == 0 {
			return choice{Package: pkg, Facts: []fact{{Terms: []term{pubgrub.Selected(pkg, state.Allowed(pkg))}}}}, nil
		}
		c := choice{Package: pkg, Version: 1 << (bits.Len16(uint16(available)) - 1)}
		if key := pubgrub.Selected(pkg, c.Version); !told[key] {
			told[key] = true
			c.Facts = p.factsOf(pkg, c.Version)
		}
		return c, nil
	}, &budget)
}

// holds takes a version for each package, or zero for one that is not selected.
func (p problem) holds(selected []versions) bool {
	return !slices.ContainsFunc(p.requirements, func(r requirement) bool {
		applies := r.from == project || selected[r.from] == r.fromVersion
		return applies && selected[r.to]&r.allowed&p.released[r.to] == 0
	})
}

// bruteForce returns the solution that has the newest first package, then the newest second, and so on, or nil.
func (p problem) bruteForce(selected []versions) []versions {
	if len(selected) == len(p.released) {
		if p.holds(selected) {
			return selected
		}
		return nil
	}
	for _, version := range []versions{8, 4, 2, 1, 0} {
		if solution := p.bruteForce(append(selected, version)); solution != nil {
			return solution
		}
	}
	return nil
}

// drawProblem also draws cycles, packages that need themselves, and requirements that nothing meets.
func drawProblem(t *rapid.T) problem {
	count := rapid.IntRange(1, 5).Draw(t, "packages")
	someVersions := rapid.Map(rapid.IntRange(0, 15), func(missing int) versions { return versions(15 - missing) })
	somePackage := rapid.IntRange(0, count-1)
	p := problem{released: rapid.SliceOfN(someVersions, count, count).Draw(t, "released")}
	p.requirements = []requirement{{from: project, to: 0, allowed: someVersions.Draw(t, "root")}}
	for pkg := range count {
		for _, version := range []versions{1, 2, 4, 8} {
			for range rapid.IntRange(0, 3).Draw(t, "requirements") {
				r := requirement{pkg, version, somePackage.Draw(t, "to"), someVersions.Draw(t, "allowed")}
				p.requirements = append(p.requirements, r)
			}
		}
	}
	return p
}

func TestAgreesWithBruteForce(t *testing.T) {
	counts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		got, err := p.solve(1_000_000)
		want := p.bruteForce(nil)
		if err != nil || got.Solved != (want != nil) {
			t.Fatalf("got %+v, %v; brute force finds %v", got, err, want)
		}
		counts[got.Solved]++
		if !got.Solved {
			checkConflict(t, p, got.Conflict)
			return
		}
		selected := make([]versions, len(p.released))
		for pkg, version := range got.Selected {
			selected[pkg] = version
		}
		if !p.holds(selected) || selected[0] != want[0] {
			t.Fatalf("%v breaks a requirement, or the first package could be newer, as in %v", selected, want)
		}
	})
	if counts[true] < counts[false]/10 || counts[false] < counts[true]/10 {
		t.Errorf("the generator is one-sided: %v", counts)
	}
}

// checkConflict checks that the reasons alone make the problem unsolvable.
func checkConflict(t *rapid.T, p problem, reasons []*requirement) {
	core := problem{released: p.released}
	for _, r := range reasons {
		if r != nil {
			core.requirements = append(core.requirements, *r)
		}
	}
	if solution := core.bruteForce(nil); solution != nil {
		t.Fatalf("the conflict %v has the solution %v", core.requirements, solution)
	}
}

// pigeonholes needs one more package than there are versions to have a version
// of its own. Every proof by resolution that this is impossible has exponential size.
func pigeonholes(holes int) problem {
	all := versions(1<<holes - 1)
	var p problem
	for pkg := range holes + 1 {
		p.released = append(p.released, all)
		p.requirements = append(p.requirements, requirement{from: project, to: pkg, allowed: all})
		for hole := range holes {
			for other := range pkg {
				p.requirements = append(p.requirements, requirement{pkg, 1 << hole, other, all &^ (1 << hole)})
			}
		}
	}
	return p
}

func TestAnExponentialProblemEndsAtTheBudget(t *testing.T) {
	if got, err := pigeonholes(4).solve(200_000); err != nil || got.Solved {
		t.Errorf("with 4 holes: got %+v, %v", got, err)
	}
	if _, err := pigeonholes(14).solve(200_000); !errors.Is(err, pubgrub.ErrBudget) {
		t.Errorf("with 14 holes: got %v", err)
	}
}
