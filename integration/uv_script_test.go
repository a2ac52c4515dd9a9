package integration_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

var generatedScripts = flag.Int("generated-scripts", 30, "how many generated scripts uv judges")

const scriptIndex = `alpha 1.0 extras=fast
alpha 1.5 extras=fast
alpha 2.0 extras=fast
beta 1.0
beta 2.0 needs alpha<2
gamma 1.0
gamma 2.0 python=>=3.12
`

// scriptParts are the choices for each part of a block. SITE stands for the URL of the index.
var scriptParts = [][]string{
	{`requires-python = ">=3.10"`, `requires-python = ">= 3.10.0"`, `requires-python = ">=3.11,>=3.9"`},
	{"dependencies = ["},
	{`"alpha>=1.0",`, `"alpha < 2, >= 1",`, `"alpha[fast]>=0.5,>=1.0",`, "\"\"\"\nalpha \\\n\n>= 1.0\"\"\",", ""},
	{`"beta>=1.0,<2",`, `"beta>=1.0; sys_platform == 'linux'",`, `"Beta ~= 1.0",  # why`, ""},
	{`"gamma>=1.0",`, `"gamma>=1.0; python_version >= '3.12'",`, `"gamma; python_version < '3.8'",`, ""},
	{`"here",`, `"lib",`, "", ""},
	{"]"},
	{"[tool.uv]"},
	{
		`constraint-dependencies = ["alpha < 2"]`, `override-dependencies = ["beta >= 1"]`, "", "",
		`exclude-dependencies = ["gamma"]`, `build-constraint-dependencies = ["alpha<2"]`,
	},
	{"", "", "", "", "", "", "", "", "", "", "", "", "package = false", "conflicts = []", `resolution = "newest"`},
	{"[tool.uv.sources]"},
	{`here = { path = "." }`, `here = { path = ".", editable = true }`},
	{`lib = { path = "lib" }`, `lib = { path = "lib", editable = true }`, `lib = { workspace = true }`},
	{
		`beta = { index = "one" }`, `beta = { index = "one", group = "x" }`, `beta = { index = "one", extra = "x" }`,
		`beta = { index = "two" }`, "", "", "",
	},
	{"[[tool.uv.index]]\nname = \"one\"\nurl = \"SITE\""},
	{"", "", "", "[project]\nname = \"demo\"\ndependencies = [\"missing\"]"},
}

// scriptTrial is one generated script in a folder of its own.
type scriptTrial struct {
	*testing.T
	uv           *testkit.UVRunner
	binary, path string
}

func (t scriptTrial) write(parts []string) {
	block := strings.ReplaceAll(strings.Join(parts, "\n"), "SITE", t.uv.IndexURL())
	comments := "# " + strings.ReplaceAll(block, "\n", "\n# ")
	testkit.Write(t, t.path, "#!/usr/bin/env python\n# /// script\n"+comments+"\n# ///\nprint()\n")
}

func (t scriptTrial) lock(flags ...string) (succeeds bool, output string) {
	arguments := append([]string{"lock", "--script", filepath.Base(t.path)}, flags...)
	text, err := t.uv.Command(filepath.Dir(t.path), arguments...).CombinedOutput()
	return err == nil, string(text) + testkit.Read(t, t.path)
}

func (t scriptTrial) run(arguments ...string) string {
	stdout, stderr := runIsolated(t.T, t.binary, t.path, append(arguments, t.path)...)
	return stdout + stderr
}

// agreesWithUV requires an error exactly if uv fails, and reports whether it succeeds.
func (t scriptTrial) agreesWithUV(flags ...string) bool {
	succeeds, output := t.lock(flags...)
	if findings := t.run("lint", "--format", "concise"); strings.Contains(findings, " error[") == succeeds {
		t.Errorf("lint disagrees with uv lock %v:\n%s\n%s", flags, findings, output)
	}
	return succeeds
}

func TestUVJudgesGeneratedScripts(t *testing.T) {
	uv := testkit.StartUV(t, &testkit.Index{Spec: scriptIndex})
	binary := install(t)
	for seed := range *generatedScripts {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			const manifest = "[project]\nname = %q\nversion = \"1.0\"\n"
			testkit.Write(t, filepath.Join(dir, "pyproject.toml"), fmt.Sprintf(manifest, "here"))
			testkit.Write(t, filepath.Join(dir, "lib", "pyproject.toml"), fmt.Sprintf(manifest, "lib"))
			trial := scriptTrial{T: t, uv: uv, binary: binary, path: filepath.Join(dir, "tool.py")}
			trial.judge(rand.New(rand.NewPCG(uint64(seed), 0)))
		})
	}
}

func (t scriptTrial) judge(random *rand.Rand) {
	choose := func(i int) string { return scriptParts[i][random.IntN(len(scriptParts[i]))] }
	parts := make([]string, len(scriptParts))
	for i := range parts {
		parts[i] = choose(i)
	}
	t.write(parts)
	if !t.agreesWithUV() {
		t.Log("uv rejects the script")
		return
	}
	t.run("fix", "--write")
	if !t.agreesWithUV("--check") {
		t.Errorf("a safe fix makes the lock file stale:\n%s", testkit.Read(t, t.path))
	}
	for range 2 {
		i := random.IntN(len(parts))
		parts[i] = choose(i)
	}
	t.write(parts)
	if !t.agreesWithUV("--check") {
		t.Log("uv rejects the lock file after an edit")
	}
	if locks, _ := t.lock(); !locks {
		return
	}
	messages := t.run("update", "--write", "--split", "--no-cache", "--index-url", t.uv.IndexURL())
	if locks, output := t.lock(); !locks {
		t.Errorf("uv cannot lock the updated script:\n%s\n%s", messages, output)
	}
}
