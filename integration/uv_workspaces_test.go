package integration_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var (
	uvWorkspaces     = flag.Int("uv-workspaces", 20, "how many generated workspaces the real uv judges")
	uvFirstWorkspace = flag.Int("uv-first-workspace", 0, "the seed of the first of them")
)

// For each seed: lint --resolve reports no workspace that locks, and update turns one that locks into another that does.
func TestUVJudgesGeneratedWorkspaces(t *testing.T) {
	uv := testkit.StartUV(t, &testkit.Index{})
	binary := install(t)
	var mutex sync.Mutex
	counts := map[string]int{}
	t.Run("each", func(t *testing.T) {
		for seed := *uvFirstWorkspace; seed < *uvFirstWorkspace+*uvWorkspaces; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				outcomes := judgeWorkspace(t, uv, binary, seed)
				mutex.Lock()
				defer mutex.Unlock()
				for _, outcome := range outcomes {
					counts[outcome]++
				}
			})
		}
	})
	t.Log(counts)
	if counts["missed"] > 1+*uvWorkspaces/20 {
		t.Error("lint --resolve must agree with 95% of the verdicts")
	}
	if counts["verified update"] < *uvWorkspaces/5 {
		t.Error("too few workspaces put an update to the test")
	}
}

func judgeWorkspace(t *testing.T, uv *testkit.UVRunner, binary string, seed int) (outcomes []string) {
	g := workspaceGenerator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), markerPercent: 20 + 45*(seed%2)}
	public, private := g.index(), g.index()
	publicURL := testkit.Serve(t, &testkit.Index{Spec: public})
	files := g.workspace(publicURL, testkit.Serve(t, &testkit.Index{Spec: private}))
	members := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return strings.HasPrefix(name, "vendor") })
	dir := writeFiles(t, files)
	run := func(arguments ...string) (stdout, stderr string) {
		return runIsolated(t, binary, filepath.Join(dir, "pyproject.toml"), append(arguments, "--no-cache", "--index-url", publicURL)...)
	}
	show := func() string {
		text := "-- public --\n" + public + "-- private --\n" + private
		for _, name := range slices.Sorted(maps.Keys(files)) {
			text += "-- " + name + " --\n" + testkit.Read(t, filepath.Join(dir, name))
		}
		return text
	}
	lock := func() (locks bool, output string) {
		text, err := uv.Command(dir, "lock", "--no-cache").CombinedOutput()
		return err == nil, string(text)
	}

	locked, verdict := lock()
	if locked {
		checkSoundLock(t, dir)
	}
	if g.chance(50) {
		_ = os.Remove(filepath.Join(dir, "uv.lock")) // a failure leaves none
	}
	report, _ := run(append([]string{"lint", "--resolve"}, members...)...)
	switch isReported := strings.Contains(report, "error["); {
	case locked && strings.Contains(report, "error[unresolvable]"):
		t.Errorf("a false alarm:\n%s\n%s", report, show())
	case locked:
		outcomes = append(outcomes, "locks")
	case isReported:
		outcomes = append(outcomes, "reported")
	default:
		outcomes = append(outcomes, "missed")
		t.Logf("a miss:\n%s\n%s", verdict, show())
	}

	before := show()
	target := g.pick(append([]string{".", "."}, members...)...)
	flags := strings.Fields(g.pick("", "--pinned", "--pinned", "--split", "--strategy widen --pinned"))
	diff, messages := run(append([]string{"update", "--write", target}, flags...)...)
	mustLock := locked || isRepaired(messages)
	if !mustLock || show() == before {
		return outcomes
	}
	locks, verdict := lock()
	switch isVerified := !strings.Contains(messages, rootIsUnverified); {
	case isVerified && !locks:
		t.Errorf("update %s %v does not lock:\n%s\n%s%s\n%s", target, flags, verdict, diff, messages, show())
	case isVerified:
		outcomes = append(outcomes, "verified update")
	case locks:
		outcomes = append(outcomes, "unverified update that locks")
		t.Log(messages)
	default:
		outcomes = append(outcomes, "unverified update that fails")
		t.Logf("%s\n%s\n%s", verdict, messages, show())
	}
	return outcomes
}

const rootIsUnverified = "\npyproject.toml: the updates are unverified"

// isRepaired reports whether update claims that the workspace locks now, and not just a package behind a path.
func isRepaired(messages string) bool {
	return strings.Contains(messages, "This update fixes that") && !strings.Contains(messages, rootIsUnverified) &&
		!strings.Contains(messages, "vendor/pyproject.toml cannot be locked")
}

// workspaceGenerator draws from so few packages and versions that conflicts are common.
type workspaceGenerator struct {
	*rand.Rand
	markerPercent int
}

var generatedPackages = []string{"a", "b", "c", "d", "e", "f"}

func (g workspaceGenerator) chance(percent int) bool { return g.IntN(100) < percent }

func (g workspaceGenerator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g workspaceGenerator) marker() string {
	return g.pick("python_version < '3.11'", "python_version >= '3.11'", "python_version >= '3.12'",
		"sys_platform == 'win32'", "sys_platform != 'win32'", "platform_system == 'Linux'")
}

func (g workspaceGenerator) requirement(name string, specifiers ...string) string {
	text := name + g.pick("", "", "", "", "", "[x]") + g.pick(specifiers...)
	if g.chance(g.markerPercent) {
		text += "; " + g.marker()
	}
	return text
}

// index returns the Spec of an index. A package needs only later ones.
func (g workspaceGenerator) index() string {
	var spec strings.Builder
	for i, name := range generatedPackages {
		for major := 1; major <= 4; major++ {
			if major > 2 && g.chance(15) {
				continue
			}
			fmt.Fprintf(&spec, "%s %d.0 extras=x age=%d", name, major, 50-10*major)
			if major > 2 && g.chance(5) {
				spec.WriteString(" yanked")
			}
			if major > 1 && g.chance(15) {
				spec.WriteString(g.pick(" python=>=3.11", " python=>=3.12"))
			}
			var needs []string
			for range g.IntN(3) {
				if later := generatedPackages[i+1:]; len(later) > 0 {
					needs = append(needs, g.requirement(g.pick(later...), "", ">=1", ">=2", "<3", "<4", "<2", ">=3"))
				}
			}
			if i+1 < len(generatedPackages) && g.chance(30) {
				needs = append(needs, g.pick(generatedPackages[i+1:]...)+g.pick("<3", ">=2")+"; extra == 'x'")
			}
			if needs != nil {
				spec.WriteString(" needs " + strings.Join(needs, " & "))
			}
			spec.WriteString("\n")
		}
	}
	return spec.String()
}

func (g workspaceGenerator) entries(most int) []string {
	var entries []string
	for range 1 + g.IntN(most) {
		name := g.pick(generatedPackages...)
		if g.chance(8) {
			entries = append(entries, name+">=1,<3; sys_platform == 'win32'", name+">=2; sys_platform != 'win32'")
		} else {
			entries = append(entries, g.requirement(name, ">=1", ">=1", ">=1", ">=1", ">=2", ">=1,<3", "<4", "==2.0"))
		}
	}
	return entries
}

func tomlList(texts ...string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = fmt.Sprintf("%q", text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func (g workspaceGenerator) workspace(publicURL, privateURL string) testkit.Files {
	members := []string{"core", "web"}[:g.IntN(3)]
	files := testkit.Files{}
	for i, name := range members {
		files[name+"/pyproject.toml"] = g.manifest(name, members[:i], nil)
	}
	settings := append(g.rootSettings(), fmt.Sprintf(
		"index = [{ name = \"corp\", url = %q, explicit = true }, { url = %q, default = true }]", privateURL, publicURL))
	if len(members) > 0 {
		settings = append(settings, "workspace.members = "+tomlList(members...))
	}
	if len(members) == 2 && g.chance(15) {
		settings = append(settings, `conflicts = [[{ package = "core" }, { package = "web" }]]`)
	}
	if len(members) > 0 && g.chance(25) || slices.ContainsFunc(settings, isConflicts) {
		groups := []string{"[dependency-groups]", "dev = " + tomlList(g.entries(2)...), "docs = " + tomlList(g.entries(1)...), "[tool.uv]"}
		files["pyproject.toml"] = strings.Join(append(groups, settings...), "\n") + "\n"
		return files
	}
	if g.chance(20) {
		files["vendor/pyproject.toml"] = "[project]\nname = 'vendor'\nversion = '1'\nrequires-python = '>=3.9'\n" +
			"dependencies = " + tomlList(g.entries(2)...) + "\noptional-dependencies.cpu = " + tomlList(g.entries(1)...) + "\n"
		members = append(members, "vendor")
	}
	files["pyproject.toml"] = g.manifest("demo", members, settings)
	return files
}

func isConflicts(setting string) bool { return strings.HasPrefix(setting, "conflicts") }

func (g workspaceGenerator) rootSettings() []string {
	name := func() string { return g.pick(generatedPackages...) }
	scope := func() string {
		return fmt.Sprintf("package = { name = %q%s }", name(), g.pick("", "", `, version = "3.0"`, `, version = "4"`))
	}
	rule := func() string { return g.requirement(name(), "<3", "<4", ">=2", "==2.0") }
	var settings []string
	add := func(percent int, setting string) {
		if g.chance(percent) {
			settings = append(settings, setting)
		}
	}
	add(40, "constraint-dependencies = "+tomlList(rule()))
	add(40, "override-dependencies = "+g.pick(tomlList(rule()), tomlList(rule(), rule()),
		fmt.Sprintf("[{ %s, dependencies = %s }]", scope(), tomlList(rule()))))
	add(20, "exclude-dependencies = "+g.pick(tomlList(name()), fmt.Sprintf("[{ %s, dependencies = %s }]", scope(), tomlList(name()))))
	add(15, "environments = "+g.pick(tomlList("sys_platform == 'linux'"), tomlList("sys_platform == 'linux'", "sys_platform == 'win32'")))
	add(15, `exclude-newer = "15 days"`)
	add(10, fmt.Sprintf("exclude-newer-package = { %s = %s }", name(), g.pick("false", `"25 days"`)))
	return settings
}

// manifest may require some of the other members.
func (g workspaceGenerator) manifest(name string, others, settings []string) string {
	main := g.entries(2)
	for _, other := range others {
		if g.chance(50) {
			main = append(main, other+g.pick("", "", "[cpu]"))
			source := fmt.Sprintf("sources.%s.workspace = true", other)
			if other == "vendor" {
				source = `sources.vendor.path = "vendor"`
			}
			settings = append(settings, source)
		}
	}
	lines := []string{
		"[project]", fmt.Sprintf("name = %q", name), `version = "1"`,
		fmt.Sprintf("requires-python = %q", g.pick(">=3.10", ">=3.10", ">=3.10", ">=3.11", ">=3.9,<3.14")),
		"dependencies = " + tomlList(main...),
	}
	contested := g.pick(generatedPackages...)
	hasExtras, hasGroup := g.chance(45), g.chance(40)
	if hasExtras {
		lines = append(lines,
			"optional-dependencies.cpu = "+tomlList(contested+g.pick(">=1,<2", ">=1,<3", ">=1")),
			"optional-dependencies.gpu = "+tomlList(append(g.entries(1), contested+g.pick(">=2", ">=3", ">=1"))...))
	}
	if hasExtras && g.chance(20) {
		lines = append(lines, "optional-dependencies.all = "+tomlList(append(g.entries(1), name+"[cpu]")...))
	}
	if hasGroup {
		lines = append(lines, "[dependency-groups]", "dev = "+tomlList(g.entries(2)...))
		if g.chance(25) {
			lines = append(lines, fmt.Sprintf(`test = [%q, { include-group = "dev" }]`, g.entries(1)[0]))
		}
		if g.chance(25) {
			settings = append(settings, `dependency-groups.dev.requires-python = ">=3.12"`)
		}
	}
	limit := g.pick("", `, marker = "sys_platform == 'linux'"`)
	switch {
	case hasExtras && hasGroup && g.chance(30):
		settings = append(settings, `conflicts = [[{ extra = "cpu" }, { extra = "gpu" }], [{ extra = "gpu" }, { group = "dev" }]]`)
	case hasExtras && g.chance(75):
		settings = append(settings, `conflicts = [[{ extra = "cpu" }, { extra = "gpu" }]]`)
		if g.chance(35) {
			settings = append(settings, fmt.Sprintf(`sources.%s = { index = "corp", extra = "gpu"%s }`, contested, limit))
		}
	case g.chance(25):
		settings = append(settings, fmt.Sprintf(`sources.%s = { index = "corp"%s }`, main[0][:1], limit))
	}
	return strings.Join(slices.Concat(lines, []string{"[tool.uv]"}, settings), "\n") + "\n"
}
