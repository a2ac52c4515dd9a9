package marker_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(1000)
	m.Run()
}

func parse(t testkit.T, text string) marker.Marker {
	if text == "" {
		return marker.Always()
	}
	e, err := marker.Parse(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return e.Marker
}

func draw(t *rapid.T) marker.Marker { return parse(t, testkit.Marker(t)) }

func drawEnvironment(t *rapid.T) marker.Environment {
	pythons := []string{"3.8.1", "3.9.0", "3.9.7", "3.9.8", "3.10.0", "3.10.1", "3.12.3", "3.13.0"}
	return marker.Environment{
		marker.PythonFullVersion: testkit.Pick(t, pythons...),
		marker.SysPlatform:       testkit.Pick(t, "linux", "linux2", "win32", "darwin", "cygwin", "aix"),
		marker.PlatformRelease:   testkit.Pick(t, "19", "20", "21", "21.1", "22", "5.4-generic"),
		marker.PlatformMachine:   testkit.Pick(t, "x86_64", "arm64", "s390x"),
		marker.Extra:             testkit.Pick(t, "", "a", "b", "a,b"),
	}
}

func TestAgreesWithPackaging(t *testing.T) {
	environments := testkit.ReadProbes(t).Environments
	for _, row := range testkit.Rows(t, "markers.jsonl", 1000) {
		if got := testkit.Truth(parse(t, row.Marker), environments); got != row.Holds {
			t.Errorf("%s\n got %s\nwant %s", row.Marker, got, row.Holds)
		}
	}
}

func TestMarkersObeyBooleanAlgebra(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := draw(t), draw(t), draw(t)
		for law, holds := range map[string]bool{
			"commutativity":  a.Or(b).Equal(b.Or(a)) && a.And(b).Equal(b.And(a)),
			"associativity":  a.Or(b).Or(c).Equal(a.Or(b.Or(c))),
			"distributivity": a.And(b.Or(c)).Equal(a.And(b).Or(a.And(c))),
			"De Morgan":      a.Or(b).Not().Equal(a.Not().And(b.Not())),
			"complement":     a.Or(a.Not()).IsAlways() && a.And(a.Not()).IsEmpty(),
			"subset":         a.SubsetOf(b) == a.Or(b).Equal(b),
			"text":           parse(t, a.String()).Equal(a),
			"given":          a.Given(b).And(b).Equal(a.And(b)),
		} {
			if !holds {
				t.Fatalf("%s fails for\n%s\n%s\n%s", law, a, b, c)
			}
		}
	})
}

func TestMarkersAgreePointByPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := draw(t), draw(t)
		env := drawEnvironment(t)
		type results struct{ And, Or, Without, Not bool }
		inA, inB := a.Holds(env), b.Holds(env)
		want := results{And: inA && inB, Or: inA || inB, Without: inA && !inB, Not: !inA}
		got := results{
			And:     a.And(b).Holds(env),
			Or:      a.Or(b).Holds(env),
			Without: a.Without(b).Holds(env),
			Not:     a.Not().Holds(env),
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("%s; %s; in %v (-want +got):\n%s", a, b, env, diff)
		}
	})
}

func TestWitnessIsFoundAndSatisfiesTheMarker(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := draw(t).And(draw(t))
		env := drawEnvironment(t)
		witness, found := m.Witness()
		if m.Holds(env) && !found && env[marker.PlatformRelease] != "5.4-generic" {
			t.Fatalf("no witness for %s, which holds in %v", m, env)
		}
		maps.Copy(env, witness)
		if found && !m.Holds(env) {
			t.Fatalf("%s does not hold in %v, which extends its witness %v", m, env, witness)
		}
	})
}

func TestPartitionCombinesTheCasesThatHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cases := []marker.Case[string]{
			{When: draw(t), Value: "a"},
			{When: draw(t), Value: "b"},
			{When: draw(t), Value: "c"},
		}
		regions, ok := marker.Partition(cases, func(a, b string) string { return a + b })
		env := drawEnvironment(t)
		holding := func(cases []marker.Case[string]) (values []string) {
			for _, c := range cases {
				if c.When.Holds(env) {
					values = append(values, c.Value)
				}
			}
			return values
		}
		got, want := holding(regions), strings.Join(holding(cases), "")
		if !ok || len(got) > 1 || strings.Join(got, "") != want {
			t.Fatalf("in %v: got %v, want %q", env, got, want)
		}
		all := slices.IndexFunc(regions, func(r marker.Case[string]) bool { return r.Value == "abc" })
		if all >= 0 && !regions[all].When.Equal(cases[0].When.And(cases[1].When).And(cases[2].When)) {
			t.Fatalf("a region is not canonical: %s", regions[all].When)
		}
	})
}

func TestDescribe(t *testing.T) {
	for text, want := range map[string]string{
		"python_version == '3.10' and sys_platform == 'win32'":      "Python 3.10 on win32",
		"python_version >= '3.9' and python_version < '3.12'":       "Python 3.9 to 3.11",
		"python_full_version > '3.9' and python_version <= '3.9'":   "Python 3.9.1 to 3.9.x",
		"python_version < '3.11' or os.name != 'nt'":                "Python before 3.11 or any platform except nt",
		"platform_machine in 'arm64 aarch64' and extra == 'Fast_X'": "aarch64 or arm64 with the extra fast-x",
		"'linux' in sys_platform and sys_platform == 'darwin'":      "no environment",
	} {
		if got := parse(t, text).Describe(); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, cause := range map[string]string{
		"":                               "missing at the end",
		"python_verison < '3'":           `did you mean "python_version"`,
		"sys_platform == linux":          "needs quotes",
		"os_name = 'nt'":                 `equality is "=="`,
		"(os_name == 'nt'":               `")" is missing`,
		"os_name == 'nt":                 "not closed",
		"'os_name' == 'nt'":              "both sides",
		"python_version < 'new'":         "not a Python version",
		strings.Repeat("(", 100):         "limit of 64",
		strings.Repeat("(", 500_000):     "limit of 16 KiB",
		"os_name == 'a' && os_name < ''": `expected "and" or "or"`,
	} {
		if _, err := marker.Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.30q: got %v, want %q", text, err, cause)
		}
	}
}

func TestExponentialMarkerRunsOutOfBudget(t *testing.T) {
	var pairs []string
	for i := range 100 {
		pairs = append(pairs, fmt.Sprintf("('a%d' in os_name and 'b%d' in platform_version)", i, i))
	}
	m := parse(t, strings.Join(pairs, " or "))
	if !m.TooComplex() || !m.Not().TooComplex() {
		t.Fatal("the marker and its negation should be too complex")
	}
	if _, found := m.Witness(); found || m.IsEmpty() {
		t.Fatal("a marker that is too complex should neither have a witness nor be empty")
	}
}

func FuzzMarker(f *testing.F) {
	f.Add("python_version in '3.8 3.9' and ('a' not in os.name or extra == 'x')")
	f.Add(`platform_release >= "20" or os_name == sys_platform`)
	f.Fuzz(func(t *testing.T, text string) {
		e, err := marker.Parse(text)
		if err != nil {
			return
		}
		if witness, found := e.Witness(); found && !e.Holds(witness) {
			t.Fatalf("%q does not hold in its witness %v", text, witness)
		}
		if again, err := marker.Parse(e.String()); err == nil && !again.TooComplex() && !again.Equal(e.Marker) {
			t.Fatalf("%q does not round-trip through %q", text, e)
		}
		if e.Describe() == "" {
			t.Fatalf("%q has no description", text)
		}
	})
}

func Example() {
	old, _ := marker.Parse("python_version < '3.11' and sys_platform == 'win32'")
	supported, _ := constraints.Parse("^3.10", constraints.Poetry)
	both := old.And(marker.ForPythons(supported.Set()))
	witness, _ := both.Witness()
	fmt.Println(both.Describe())
	fmt.Println(witness)
	// Output:
	// Python 3.10 on win32
	// map[python_full_version:3.10.0 sys_platform:win32]
}
