package lockgraph_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/modeltest"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(300)
	m.Run()
}

// graphOf takes packages as [modeltest.PoetryLock] does, and the names that the project needs.
func graphOf(t testkit.T, packages string, names ...string) *lockgraph.Graph {
	lock, err := poetry.Manager{}.LockFormat().Parse([]byte(modeltest.PoetryLock("", packages)))
	if err != nil {
		t.Fatal(err)
	}
	var starts []lockgraph.Start
	for _, name := range names {
		starts = append(starts, lockgraph.Start{Need: lockfile.Need{Package: name}, When: marker.Always()})
	}
	return lockgraph.New(lockgraph.Input{Lock: lock, Scope: marker.Always(), Starts: func() []lockgraph.Start { return starts }})
}

func wholeView(g *lockgraph.Graph) lockgraph.View {
	return lockgraph.View{Roots: g.Roots(), Includes: func(when marker.Marker) bool { return !when.IsEmpty() }}
}

func namesOn(chain lockgraph.Chain) string {
	var names []string
	for _, l := range chain.Links {
		names = append(names, l.Package)
	}
	return strings.Join(names, " ")
}

// condition is a marker, with a bit for each of four environments in which it holds.
type condition struct {
	marker string
	holds  int
}

var conditions = []condition{
	{"", 0b1111},
	{"sys_platform == 'win32'", 0b0011},
	{"sys_platform != 'win32'", 0b1100},
	{"python_version < '3.11'", 0b0101},
	{"python_version >= '3.11' and sys_platform == 'win32'", 0b0010},
	{"python_version >= '3.11' or sys_platform == 'win32'", 0b1011},
}

// The judge lists all paths of a small graph with cycles, and evaluates their markers as bits.
func TestChainsAndBreaksAgreeWithListingEveryPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const missing = "z"
		names := []string{"a", "b", "c", "d", "e", missing}
		needs := map[string]map[string]condition{}
		var packages strings.Builder
		for _, name := range names[:len(names)-1] {
			needs[name] = rapid.MapOfN(rapid.SampledFrom(names), rapid.SampledFrom(conditions), 0, 3).Draw(t, name)
			fmt.Fprintf(&packages, "@ %s 1.0\n[package.dependencies]\n", name)
			for _, other := range names {
				if c, isNeeded := needs[name][other]; isNeeded {
					fmt.Fprintf(&packages, "%s = {version = \"*\", markers = %q}\n", other, c.marker)
				}
			}
		}
		paths := map[string][]string{}
		var extend func(path []string, holds int)
		extend = func(path []string, holds int) {
			last := path[len(path)-1]
			paths[last] = append(paths[last], strings.Join(path, " "))
			for other, c := range needs[last] {
				if holds&c.holds != 0 && !slices.Contains(path, other) {
					extend(append(slices.Clone(path), other), holds&c.holds)
				}
			}
		}
		extend([]string{"a"}, 0b1111)
		extend([]string{"b"}, 0b1111)

		g := graphOf(t, packages.String(), "a", "b")
		for _, locked := range g.Lock.All {
			chains, hasMore := g.Chains(locked, wholeView(g), 100)
			var got []string
			for _, chain := range chains {
				got = append(got, namesOn(chain))
			}
			want := slices.Sorted(slices.Values(paths[locked.Name]))
			if diff := cmp.Diff(want, slices.Sorted(slices.Values(got))); diff != "" || hasMore {
				t.Fatalf("the chains to %s (-want +got), with more: %t\n%s", locked.Name, hasMore, diff)
			}
			if _, hasMore := g.Chains(locked, wholeView(g), 2); hasMore != (len(want) > 2) {
				t.Fatalf("%d chains to %s, and more than two: %t", len(want), locked.Name, hasMore)
			}
		}
		breaks := g.Breaks()
		if len(breaks) != min(len(paths[missing]), 1) {
			t.Fatalf("%d breaks, but the paths %v", len(breaks), paths[missing])
		}
		if len(breaks) > 0 && !slices.Contains(paths[missing], namesOn(breaks[0].Chain)) {
			t.Fatalf("the chain %s is not among %v", namesOn(breaks[0].Chain), paths[missing])
		}
	})
}

// layers returns packages in which each of a layer needs all of the next, and those of the last need "end".
func layers(count, width int, markerOf func(layer, position int) string) string {
	var text strings.Builder
	for layer := range count {
		for position := range width {
			fmt.Fprintf(&text, "@ p%d-%d 1.0\n[package.dependencies]\n", layer, position)
			if layer == count-1 {
				text.WriteString("end = \"<2\"\n")
				continue
			}
			for next := range width {
				fmt.Fprintf(&text, "p%d-%d = {version = \"*\", markers = %q}\n", layer+1, next, markerOf(layer, next))
			}
		}
	}
	return text.String() + "@ end 1.0\n"
}

// These have 4 to the power of 60 paths, so a search that is not bounded does not end.
func TestVeryManyPaths(t *testing.T) {
	for name, markerOf := range map[string]func(layer, position int) string{
		"plain": func(int, int) string { return "" },
		"each with its own marker": func(layer, position int) string {
			return fmt.Sprintf("'%d-%d' in platform_release", layer, position)
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := graphOf(t, layers(60, 4, markerOf), "p0-0", "p0-1", "p58-0")
			chains, hasMore := g.Chains(g.Lock.Packages("end")[0], wholeView(g), 20)
			starts := map[string]bool{}
			for _, chain := range chains {
				starts[chain.Start().Package] = true
			}
			if len(chains) != 20 || !hasMore || len(starts) != 3 || g.Breaks() != nil {
				t.Errorf("%d chains from %v, with more: %t, and the breaks %v", len(chains), starts, hasMore, g.Breaks())
			}
			if aside := chains[0].Aside(); !strings.Contains(aside, "(51 more)") {
				t.Errorf("a long chain is not shortened: %s", aside)
			}
		})
	}
}

func TestDeadEndsDoNotHideAChain(t *testing.T) {
	// Every path of the first entry fails at its last link.
	packages := layers(60, 4, func(layer, _ int) string {
		return map[int]string{0: "sys_platform == 'win32'", 58: "sys_platform == 'linux'"}[layer]
	})
	for i := range 70 {
		packages += fmt.Sprintf("@ q%d 1.0\n[package.dependencies]\nq%d = \"*\"\n", i, i+1)
	}
	packages += "@ q70 1.0\n[package.dependencies]\nend = \"*\"\n"
	g := graphOf(t, packages, "p0-0", "p59-0", "q0")
	chains, _ := g.Chains(g.Lock.Packages("end")[0], wholeView(g), 20)
	if len(chains) != 2 {
		t.Errorf("%d chains, want those of p59-0 and q0", len(chains))
	}
}

func TestTheNewestVersionThatFitsIsInstalled(t *testing.T) {
	const packages = "@ alpha 1.0\n[package.dependencies]\nzeta = \"*\"\n" +
		"@ beta 1.0\n[package.dependencies]\nzeta = {version = \"<2\", markers = \"sys_platform == 'darwin'\"}\n" +
		"@ zeta 1.0\n@ zeta 2.0\npython-versions = \">=3.11\"\n"
	g := graphOf(t, packages, "alpha", "beta")
	chains, _ := g.Chains(g.Lock.Packages("zeta")[0], wholeView(g), 20)
	chain := chains[0]
	want, _ := marker.Parse("python_version < '3.11' or sys_platform == 'darwin'")
	if !chain.When.Equal(want.Marker) {
		t.Errorf("%s leads to the older version on %s", namesOn(chain), chain.When)
	}
}

func TestALongChainAndAWideFanAreFound(t *testing.T) {
	const size = 15_000
	var chain, fan strings.Builder
	for i := range size {
		fmt.Fprintf(&chain, "@ c%d 1.0\n[package.dependencies]\nc%d = \"*\"\n", i, i+1)
		fmt.Fprintf(&fan, "c%d = \"*\"\n", i)
	}
	g := graphOf(t, fmt.Sprintf("%s@ c%d 1.0\n@ fan 1.0\n[package.dependencies]\n%s", &chain, size, &fan), "c0", "fan")
	chains, _ := g.Chains(g.Lock.Packages(fmt.Sprint("c", size))[0], wholeView(g), 2)
	if len(chains) != 2 || len(chains[0].Links) != size+1 || len(chains[1].Links) != 3 {
		t.Errorf("%d chains, want the long one and a short one", len(chains))
	}
}

func TestTooManyVersionsAreOverTheLimit(t *testing.T) {
	text := modeltest.PoetryLock("", strings.Repeat("@ alpha 1.0\n", 101))
	_, err := poetry.Manager{}.LockFormat().Parse([]byte(text))
	if _, isOverLimit := errors.AsType[lockfile.LimitError](err); !isOverLimit {
		t.Errorf("got %v", err)
	}
}
