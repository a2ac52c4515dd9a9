package main

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

const fixableManifest = "[tool.poetry.dependencies]\npython = \"^3.10\"\nalpha = \">= 1, >=0.5\"\n"

// oddValues has arguments and receivers by type: ordinary ones, and those that a caller could pass by mistake.
type oddValues map[reflect.Type][]reflect.Value

// add also adds the zero value of T.
func add[T any](odd oddValues, values ...T) {
	var zero T
	for _, value := range append(values, zero) {
		odd[reflect.TypeFor[T]()] = append(odd[reflect.TypeFor[T]()], reflect.ValueOf(&value).Elem())
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func addConstraintValues(odd oddValues) {
	pep440 := must(constraints.ParseVersion("1!1.2rc1+cpu", constraints.PEP440))
	semver := must(constraints.ParseVersion("1.2.3-rc.1", constraints.SemVer))
	short := must(constraints.ParseVersion("1", constraints.Poetry))
	var clauses []constraints.Clause
	for _, op := range []constraints.Op{"", "==", "===", "!=", "<", ">", "^", "~", "~=", "?"} {
		for _, version := range []constraints.Version{{}, pep440, semver, short} {
			clauses = append(clauses,
				constraints.Clause{Op: op, Version: version},
				constraints.Clause{Op: op, Version: version, Wildcard: true, Start: 9, End: -1})
		}
	}
	sets := []constraints.Set{constraints.Any()}
	for _, text := range []string{"^3.9.1.4 || 4rc1", "===word", ">99999999999999999999"} {
		if parsed, err := constraints.Parse(text, constraints.Poetry); err == nil {
			sets = append(sets, parsed.Set())
		}
	}
	sets = append(sets, must(constraints.Parse("^1.2.3", constraints.SemVer)).Set())
	add(odd, pep440, semver, short)
	add(odd, clauses...)
	add(odd, [][]constraints.Clause{nil}, [][]constraints.Clause{clauses, {}}, [][]constraints.Clause{{{}}})
	add(odd, must(constraints.Parse("^1 || 3", constraints.Poetry)), constraints.Join(clauses))
	add(odd, sets...)
	add(odd, sets, []constraints.Set{{}})
	add(odd, constraints.PEP440, constraints.SemVer, 99)
	add(odd, constraints.Release{3, 10}, constraints.Release{math.MaxUint32, math.MaxUint32, math.MaxUint32})
	add(odd, []constraints.Release{{3, 12}, {3, 9}, {3, 9}, {}})
	add(odd, constraints.Strings("linux", ""), constraints.Strings().Complement())
	odd[reflect.TypeFor[*constraints.SyntaxError]()] = []reflect.Value{reflect.ValueOf(&constraints.SyntaxError{})}
}

func addMarkerValues(odd oddValues) {
	mixed := must(marker.Parse("python_version < '3.11' and 'x' in os_name or extra == 'a'")).Marker
	unsorted := marker.ForReleases(constraints.Release{3, 12}, constraints.Release{3, 9}, constraints.Release{})
	add(odd, marker.Always(), mixed, unsorted, marker.ForPlatforms(constraints.Strings("")))
	add(odd, []marker.Marker{{}, mixed})
	add(odd, []marker.Case[int]{{}}, []marker.Case[int]{{When: mixed, Value: 1}, {When: marker.Always(), Value: 2}})
	odd[reflect.TypeFor[func(a, b int) int]()] = []reflect.Value{reflect.ValueOf(func(a, b int) int { return a + b })}
	add(odd, marker.Extra, marker.PythonVersion, "unknown")
	add(odd, marker.Environment{marker.PythonVersion: "x", marker.PythonFullVersion: "", "unknown": "1"})
	add(odd, marker.Comparison{Operator: "?", Value: `'"`, Reversed: true}, marker.Comparison{Variable: marker.Extra})
}

func addLinterValues(t *testing.T, odd oddValues) {
	parsed := testkit.Parse(t, "pyproject.toml", fixableManifest)
	add(odd, parsed, &manifest.Manifest{}, &manifest.Manifest{Path: parsed.Path, Lists: parsed.Lists})
	add(odd, manifest.Text{Value: "x"})
	add(odd, rules.NewLinter(nil), &rules.Linter{})
	add[rules.Files](odd)
	options := rules.Options{Style: "unknown", Severity: map[string]rules.Severity{"redundant-constraint": 99}}
	add(odd, options, rules.Options{Select: []string{""}})
	add(odd, rules.Error, 99)

	editLists := [][]rules.Edit{
		{{Start: 5, End: 20}, {Start: 10, End: 30}}, {{Start: 20, End: 10}}, {{Start: -1}}, {{End: 1000}}, {{}}, {},
	}
	add(odd, editLists...)
	var findings []rules.Finding
	for _, edits := range editLists {
		findings = append(findings,
			rules.Finding{Fix: &rules.Fix{Edits: edits}}, rules.Finding{Fix: &rules.Fix{Safe: true, Edits: edits}})
	}
	add(odd, findings...)
	add(odd, fixer.Options{Unsafe: true, Rules: options})
	change := fixer.Change{Path: "absent.py", Before: "# /// script\n", After: "\xff"}
	add(odd, change, fixer.Change{Path: "absent.py", Before: "import os\n"})
	add(odd, []fixer.Change{{}}, []fixer.Change{change, change})
}

// Every exported function, and every method of an exported type, gets each combination of the odd values.
func TestTheLibraryNeverPanics(t *testing.T) {
	t.Chdir(t.TempDir())
	odd := oddValues{}
	add(odd, -1, 1, 2, 3, 4, math.MaxInt, math.MinInt)
	add(odd, "\n", "\xff", "pyproject.toml", "script.py", "1.0", fixableManifest)
	add(odd, []string{"", "a"})
	add(odd, []byte(fixableManifest), []byte("\xff\xfe["), []byte("# /// script\n"))
	addConstraintValues(odd)
	addMarkerValues(odd)
	addLinterValues(t, odd)

	for _, function := range []any{
		constraints.Any, constraints.Join, constraints.Parse, constraints.ParseStrings, constraints.ParseVersion,
		constraints.Split, constraints.Strings,
		marker.Always, marker.AnyOf, marker.ForPlatforms, marker.ForPythons, marker.ForReleases, marker.Parse,
		marker.Partition[int], marker.Plausible, marker.Variables,
		manifest.Load, manifest.Parse, rules.All, rules.Lookup, rules.NewLinter,
		fixer.Apply, fixer.Fix, fixer.FixOne, fixer.Write,
	} {
		odd.callWithAll(t, fmt.Sprintf("%T", function), reflect.ValueOf(function), nil)
	}
	for receiver := range odd {
		for method := range receiver.Methods() {
			if receiver.Kind() != reflect.Interface {
				odd.callWithAll(t, receiver.String()+"."+method.Name, method.Func, nil)
			}
		}
	}
}

// callWithAll completes the arguments in every way, and stops at the first that panics.
func (odd oddValues) callWithAll(t *testing.T, name string, function reflect.Value, arguments []reflect.Value) (ok bool) {
	signature := function.Type()
	if len(arguments) < signature.NumIn() {
		choices := odd[signature.In(len(arguments))]
		if choices == nil {
			t.Errorf("%s: there are no values of type %s", name, signature.In(len(arguments)))
		}
		for _, value := range choices {
			if !odd.callWithAll(t, name, function, append(arguments, value)) {
				return false
			}
		}
		return true
	}
	defer func() {
		if cause := recover(); cause != nil {
			var written []string
			for _, argument := range arguments {
				written = append(written, fmt.Sprintf("%.200s", fmt.Sprintf("%#v", argument)))
			}
			t.Errorf("%s panics with %s: %v", name, strings.Join(written, ", "), cause)
		}
	}()
	if signature.IsVariadic() {
		function.CallSlice(arguments)
	} else {
		function.Call(arguments)
	}
	return true
}

func TestTheLibraryDoesNotKeepTheCallersBytes(t *testing.T) {
	text := strings.Replace(fixableManifest, "alpha", "beta = \"^1 || ^1.2\"\nalpha", 1)
	want := must(fixer.Fix("pyproject.toml", []byte(text), fixer.Options{}))
	if len(want.Fixed) == 0 {
		t.Fatal("the example has no fix")
	}

	buffer := []byte(text)
	m := must(manifest.Parse("pyproject.toml", buffer))
	got := must(fixer.Fix("pyproject.toml", buffer, fixer.Options{}))
	clear(buffer)
	if m.Source != text {
		t.Errorf("the manifest has changed with the buffer: %q", m.Source)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the result has changed with the buffer (-want +got):\n%s", diff)
	}
}

func TestMisuseOfTheLibraryIsAnError(t *testing.T) {
	if _, err := rules.NewLinter(nil).Lint(&manifest.Manifest{}, rules.Options{}); err == nil {
		t.Error("Lint accepts a manifest that was not parsed")
	}
	overlapping := rules.Finding{Fix: &rules.Fix{Edits: []rules.Edit{{Start: 5, End: 20}, {Start: 10, End: 30}}}}
	if _, err := fixer.FixOne("pyproject.toml", []byte(fixableManifest), overlapping, nil); err == nil {
		t.Error("FixOne accepts edits that overlap")
	}
}

func TestReleasesTakesTheNearestNumberOfSegments(t *testing.T) {
	versions := must(constraints.Parse(">=3.9.1.4", constraints.PEP440)).Set()
	for segments, want := range map[int]constraints.Release{0: {4}, 2: {3, 10}, 4: {3, 9, 2}} {
		if diff := cmp.Diff([]constraints.Release{want}, versions.Releases(segments)); diff != "" {
			t.Errorf("%d segments (-want +got):\n%s", segments, diff)
		}
	}
}
