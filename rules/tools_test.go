package rules_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// tool is one column of requirements.jsonl.
type tool struct {
	name string
	// table makes the tool the manager of a project.
	table  string
	answer func(testkit.Row) string
	// misses are the known limits on the recorded requirements. docs/meaning.md describes them.
	misses misses
}

// misses counts the requirements that stop a tool, but get no error.
type misses struct{ withWarning, silent int }

var tools = []tool{
	{"Poetry", "[tool.poetry]\n", func(row testkit.Row) string { return row.Poetry }, misses{withWarning: 32, silent: 2}},
	{"uv", "[tool.uv]\n", func(row testkit.Row) string { return row.UV }, misses{withWarning: 3, silent: 1}},
	{"packaging", "", func(row testkit.Row) string { return row.Packaging }, misses{}},
}

// lint returns a project with one requirement, and the findings about how that is written.
// The project has no name, so that it is not published and only this tool's reading counts.
func (tool tool) lint(t *testing.T, requirement string) (*manifest.Manifest, []rules.Finding) {
	quoted, _ := json.Marshal(requirement)
	text := fmt.Sprintf("[project]\nrequires-python = \">=3.8\"\ndependencies = [%s]\n%s", quoted, tool.table)
	m, findings := lintText(t, "pyproject.toml", text, rules.Options{})
	return m, slices.DeleteFunc(findings, func(f rules.Finding) bool {
		return f.Rule != "invalid-marker" && f.Rule != "invalid-requirement"
	})
}

func isError(f rules.Finding) bool { return f.Severity == rules.Error }

func TestErrorsAreWhatEachToolRejects(t *testing.T) {
	rows := testkit.Requirements(t)
	for _, tool := range tools {
		var warned, silent []string
		for _, row := range rows {
			_, findings := tool.lint(t, row.Requirement)
			answer := tool.answer(row)
			// Poetry locks a marker that it later fails to evaluate, which is then a warning.
			stops := answer == testkit.Rejects || answer == testkit.Fails && tool.name != "Poetry"
			switch hasError := slices.ContainsFunc(findings, isError); {
			case hasError && !stops:
				t.Errorf("%s accepts %q, but: %s", tool.name, row.Requirement, findings[0].Message)
			case (stops || answer == testkit.Fails) && len(findings) == 0:
				silent = append(silent, row.Requirement)
			case stops && !hasError:
				warned = append(warned, row.Requirement)
			}
		}
		if got := (misses{len(warned), len(silent)}); got != tool.misses {
			t.Errorf("%s: the misses are %+v, want %+v\nwith a warning: %q\nsilent: %q",
				tool.name, got, tool.misses, warned, silent)
		}
	}
}

func TestMarkersHoldWhereEachToolSays(t *testing.T) {
	rows, machines := testkit.Requirements(t), testkit.ReadProbes(t).Machines
	for _, tool := range tools {
		claims := 0
		for _, row := range rows {
			m, findings := tool.lint(t, row.Requirement)
			p, _ := manager.NewLoader(fsys.Nowhere{}).Open(m)
			answer := tool.answer(row)
			if len(p.Dependencies) == 0 || slices.ContainsFunc(findings, isError) || strings.Trim(answer, "01") != "" {
				continue
			}
			// uv cannot be told a system's release, so its answers are for an empty one.
			if tool.name == "uv" && strings.Contains(row.Requirement, "platform_release") ||
				tool.name == "uv" && strings.Contains(row.Requirement, "platform_version") {
				continue
			}
			applies := p.Dependencies[0].When
			if tool.name == "Poetry" { // it was asked what it locks, and it ties an entry to the extras in its marker
				applies = p.Manager.SolvePolicy(p, nil).Dependencies[0].When
			}
			for i, machine := range machines {
				when := applies.WithExtras(machine[marker.Extra])
				if tool.name == "uv" { // it was asked for a package with an extra, which includes the package
					when = when.Or(applies.WithExtras())
				}
				holds, isClaimed := claim(t, when, machine)
				if !isClaimed {
					continue
				}
				claims++
				if holds != (answer[i] == '1') {
					t.Errorf("%s: %q is taken to be %v in %v", tool.name, row.Requirement, holds, machine)
					break
				}
			}
		}
		// Claiming nothing must not pass.
		if share := float64(claims) / float64(len(rows)*len(machines)); share < 0.2 {
			t.Errorf("%s: only %.2f of the answers are claimed", tool.name, share)
		}
		t.Logf("%s: %d answers compared", tool.name, claims)
	}
}

// claim returns whether a marker holds on a machine. isClaimed is false if that depends on an unknown comparison.
func claim(t *testing.T, m marker.Marker, machine marker.Environment) (holds, isClaimed bool) {
	here := marker.Always()
	for _, variable := range marker.Variables() {
		if variable == marker.Extra {
			continue
		}
		// "===" names one spelling of a version.
		exactly := marker.Comparison{Variable: variable, Operator: "===", Value: machine[variable]}
		parsed, err := marker.Parse(exactly.String())
		if err != nil {
			t.Fatal(err)
		}
		here = here.And(parsed.Marker)
	}
	there := m.And(here)
	return !there.IsEmpty(), there.IsEmpty() || there.Equal(here)
}

func TestFixedRequirementsSuitTheirTool(t *testing.T) {
	for _, tool := range tools {
		for _, row := range testkit.Requirements(t) {
			m, findings := tool.lint(t, row.Requirement)
			if len(findings) != 1 || findings[0].Fix == nil {
				continue
			}
			fixed := testkit.Parse(t, "pyproject.toml", tomltree.Apply(m.Source, findings[0].Fix.Edits))
			requirement := tomltree.Of(fixed.Lists[0].Entries[0]).Text
			if _, left := tool.lint(t, requirement); slices.ContainsFunc(left, isError) {
				t.Errorf("%s: %q is fixed to %q: %s", tool.name, row.Requirement, requirement, left[0].Message)
			}
		}
	}
}
