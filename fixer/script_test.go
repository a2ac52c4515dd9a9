package fixer_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

const soundScript = `#!/usr/bin/env python
# /// script
# requires-python = ">= 3.10"
# dependencies = [
#   "alpha >= 1",
# ]
# ///
# A comment.
print("hello")
`

// The loader accepts each of these results, so that only the guard can refuse them.
func TestNoWritePathLeavesTheBlockOfAScript(t *testing.T) {
	for name, change := range map[string][2]string{
		"code before":        {"env python", "env python3"},
		"code after":         {"hello", "bye"},
		"comment after":      {"A comment", "Another"},
		"line ending":        {"# ///\n", "# ///\r\n"},
		"opening line":       {"# /// script", "# /// other"},
		"code inside":        {"# ]\n", "# ]\n# ///\nimport os\n"},
		"code before inside": {"# /// script\n", "import os\n# /// script\n"},
	} {
		for _, path := range []string{"tool.py", "tool"} {
			for _, isSafe := range []bool{true, false} {
				finding := replacing(soundScript, change[0], change[1], isSafe)
				result, err := fixer.FixOne(path, []byte(soundScript), finding, fsys.Nowhere{})
				if result.Changes != nil || isSafe && err == nil {
					t.Errorf("%s: FixOne, safe %v: got %v, %v", name, isSafe, result.Changes, err)
				}
			}
			edits := replacing(soundScript, change[0], change[1], false).Fix.Edits
			if _, err := fixer.Apply(path, soundScript, edits); err == nil {
				t.Errorf("%s: Apply accepts it", name)
			}
		}
	}
}

func TestALineOfTheBlockStaysAComment(t *testing.T) {
	for _, line := range []string{"\n", "  'beta',\n", "#'beta',\n"} {
		finding := replacing(soundScript, "# ]", line+"# ]", true)
		if result, err := fixer.FixOne("tool.py", []byte(soundScript), finding, fsys.Nowhere{}); err == nil {
			t.Errorf("%q: FixOne gives %v", line, result.Changes)
		}
		if _, err := fixer.Apply("tool.py", soundScript, finding.Fix.Edits); err == nil {
			t.Errorf("%q: Apply accepts it", line)
		}
	}
}

func TestTheProofReadsTheBlockOfAScript(t *testing.T) {
	for change, isSame := range map[[2]string]bool{
		{"alpha >= 1", "alpha>=1.0"}: true,
		{"alpha >= 1", "alpha>=2"}:   false,
		{"alpha >= 1", "beta>=1"}:    false,
		{">= 3.10", ">=3.10"}:        true,
		{">= 3.10", ">=3.11"}:        false,
	} {
		finding := replacing(soundScript, change[0], change[1], true)
		if _, err := fixer.FixOne("tool.py", []byte(soundScript), finding, fsys.Nowhere{}); (err == nil) != isSame {
			t.Errorf("%q: got %v", change, err)
		}
	}
}

func TestTheDiffOfAScriptShowsOnlyItsBlock(t *testing.T) {
	const text = "KEY = 'hunter2'\n# /// script\n# dependencies = ['alpha >= 1']\n#\n#\n# ///\nname = '\xe9'\n"
	const want = "@@ -2,3 +2,3 @@\n # /// script\n" +
		"-# dependencies = ['alpha >= 1']\n+# dependencies = ['alpha>=1']\n #\n"
	_, result := fix(t, "tool.py", text, fixer.Options{Files: fsys.Nowhere{}})
	if diff, err := result.Changes[0].Diff(); !strings.HasSuffix(diff, "tool.py\n"+want) {
		t.Errorf("got %v:\n%s", err, diff)
	}
}

func FuzzScript(f *testing.F) {
	f.Add(soundScript)
	f.Add("\uFEFF" + strings.ReplaceAll(soundScript, "\n", "\r\n") + "\xe9")
	f.Add("# /// script\n# requires = ['a>=1', 'a>=1', # pylint-deps: ignore[marker-gap]\n#\n" +
		"# '''\n# b>=1,\n# >=2''', \"c^1; os_name == 'win'\"]\n# x = '''\n# ///\n# '''\n# ///")
	f.Add("# /// script\n# dependencies = ['a']\n# [tool.uv]\n# constraint-dependencies = ['a < 2']\n" +
		"# sources.a = { workspace = true, group = 'b' }\n# [project]\n# ///\n\n# /// script\n")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := manifest.Parse("tool.py", []byte(text))
		if err != nil {
			return
		}
		findings, _ := rules.NewLinter(fsys.Nowhere{}).Lint(m, rules.Options{})
		block := tomltree.DocumentOf(m).Script.Block
		for _, finding := range findings {
			if block.End > 0 && !block.Contains(finding.Span) && finding.Rule != "invalid-toml" {
				t.Fatalf("a finding is outside the block: %+v", finding)
			}
		}
		result, err := fixer.Fix("tool.py", []byte(text), fixer.Options{Unsafe: true, Files: fsys.Nowhere{}})
		if err != nil && !strings.Contains(err.Error(), "second TOML parser") {
			t.Fatal(err)
		}
		for _, change := range result.Changes {
			head, tail := text[:block.Start], text[block.End:]
			if !strings.HasPrefix(change.After, head) || !strings.HasSuffix(change.After, tail) {
				t.Fatalf("text outside the block has changed:\n%s", change.After)
			}
		}
	})
}
