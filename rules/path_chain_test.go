package rules_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// chainForms write a package from its number, its constraint on alpha, and the packages that it depends on by path.
var chainForms = map[string]func(number int, alpha string, links []string) string{
	"Poetry": func(number int, alpha string, links []string) string {
		text := fmt.Sprintf("[tool.poetry]\nname = \"p%d\"\nversion = \"1\"\n[tool.poetry.dependencies]\n"+
			"python = \"^3.10\"\nalpha = { version = %q, platform = \"linux\" }\n", number, alpha)
		for _, name := range links {
			text += fmt.Sprintf("%s = { path = \"../%[1]s\" }\n", name)
		}
		return text
	},
	"uv": func(number int, alpha string, links []string) string {
		var requirements, sources strings.Builder
		for _, name := range links {
			fmt.Fprintf(&requirements, ", %q", name)
			fmt.Fprintf(&sources, "%s = { path = \"../%[1]s\" }\n", name)
		}
		return fmt.Sprintf("[project]\nname = \"p%d\"\nversion = \"1\"\nrequires-python = \">=3.10\"\n"+
			"dependencies = [\"alpha%s; sys_platform == 'linux'\"%s]\n[tool.uv.sources]\n%s",
			number, alpha, &requirements, &sources)
	},
}

// lastOfChain writes packages that each depend on the three before them. The first needs alpha<2.
func lastOfChain(t *testing.T, form string, length int, lastAlpha string) *manifest.Manifest {
	t.Helper()
	dir := t.TempDir()
	var path string
	for i := range length {
		var links []string
		for earlier := max(i-3, 0); earlier < i; earlier++ {
			links = append(links, fmt.Sprint("p", earlier))
		}
		alpha := ">=1"
		switch i {
		case 0:
			alpha = "<2"
		case length - 1:
			alpha = lastAlpha
		}
		path = filepath.Join(dir, fmt.Sprint("p", i), "pyproject.toml")
		if err := os.Mkdir(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(chainForms[form](i, alpha, links)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	m, err := manifest.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Each package of a chain reaches all earlier ones, so what is done for each of those must be next to nothing.
func TestAPackageBehindPathsCostsLittleOnceItIsRead(t *testing.T) {
	const shorter, longer, mostAllocationsEach = 50, 150, 5
	for form := range chainForms {
		allocations := func(length int) float64 {
			m, linter := lastOfChain(t, form, length, ">=1"), rules.NewLinter(nil)
			return testing.AllocsPerRun(5, func() { // it runs once before it counts
				if findings, err := linter.Lint(m, rules.Options{}); err != nil || len(findings) > 0 {
					t.Fatalf("%s: got %v and the error %v", form, findings, err)
				}
			})
		}
		if each := (allocations(longer) - allocations(shorter)) / (longer - shorter); each > mostAllocationsEach {
			t.Errorf("%s: each package takes %.1f allocations, want at most %d", form, each, mostAllocationsEach)
		}
	}
}

func TestAConflictAtTheFarEndOfAChainIsFound(t *testing.T) {
	for form := range chainForms {
		findings, err := rules.NewLinter(nil).Lint(lastOfChain(t, form, 50, ">=2"), rules.Options{})
		if err != nil || len(findings) != 1 || findings[0].Rule != "conflicting-constraints" {
			t.Errorf("%s: got %v and the error %v, want one conflict", form, findings, err)
		}
	}
}
