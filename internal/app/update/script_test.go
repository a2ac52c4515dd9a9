package update_test

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func oneOf(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }

func drawRequirement(t *rapid.T) string {
	name := oneOf(t, "alpha", "beta", "gamma", "Alpha")
	rest := oneOf(t, ">=1", " >= 1, < 2", "<2,>=1.0", ">=1,>=1.0", "~=1.0", "^1.0", "", ">=2") +
		oneOf(t, "", "", "; python_version < '3.8'", "; python_version < '3.12'", "; sys_platform == 'windows'")
	return oneOf(t,
		`"`+name+rest+`"`,
		`'`+name+strings.ReplaceAll(rest, `'`, `"`)+`'`,
		"\"\"\"\n"+name+rest+`"""`,
		`"""`+name+"\\\n\n  "+strings.Replace(rest, ",", ",\\\n", 1)+`"""`,
	)
}

// drawBlock returns TOML that is valid both in a script and below [project].
func drawBlock(t *rapid.T) string {
	space := func() string {
		return oneOf(t, "", " ", "\n", "\n  ", "\n    ", "\n\n  ", "  # why\n  ", "\n  # é\n  ",
			"  # pylint-deps: ignore[marker-gap]\n  ", "\n# pylint-deps: ignore[marker-gap]\n")
	}
	list := func() string {
		items := make([]string, rapid.IntRange(1, 4).Draw(t, "length"))
		for i := range items {
			items[i] = space() + drawRequirement(t) + oneOf(t, "", "", "", space())
		}
		return "[" + strings.Join(items, ",") + oneOf(t, "", ",") + space() + "]\n"
	}
	return oneOf(t, "requires-python = '>=3.10'\n", "requires-python = \">= 3.10\"\n\n", "requires-python = '3.10'\n") +
		oneOf(t, "dependencies", "dependencies", "  dependencies", "requires") + " = " + list() +
		"[tool.uv]\n" + oneOf(t, "", "", "constraint-dependencies = "+list()) +
		oneOf(t, "", "[tool.notes]\ntext = '''\n///\n\n'''\n")
}

func asComments(block string) string {
	var comments strings.Builder
	for line := range strings.Lines(block) {
		if strings.Trim(line, "\r\n") == "" {
			comments.WriteString("#" + line)
		} else {
			comments.WriteString("# " + line)
		}
	}
	return comments.String()
}

// readAsInPEP723 is the reference implementation, after the change of line endings that Python makes when it reads.
func readAsInPEP723(t *rapid.T, script string) string {
	reference := regexp.MustCompile(`(?m)^# /// (?P<type>[a-zA-Z0-9-]+)$\s(?P<content>(^#(| .*)$\s)+)^# ///$`)
	matches := reference.FindAllStringSubmatch(strings.ReplaceAll(script, "\r\n", "\n"), -1)
	if len(matches) != 1 || matches[0][1] != "script" {
		t.Fatalf("there is not exactly one script block:\n%s", script)
	}
	content := regexp.MustCompile(`(?m)^# ?`).ReplaceAllString(matches[0][2], "")
	if _, err := toml.Decode(content, new(map[string]any)); err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	return content
}

// A script must end up with the text that the same TOML gets in a manifest.
func TestAScriptIsEditedLikeAManifest(t *testing.T) {
	updater := withReleases(update.NoResolve, everywhere{
		{Version: "1.0"},
		{Version: "2.0"},
		{Version: "3.0", RequiresPython: ">=3.12"},
	})
	updater.Files = fsys.Nowhere{}
	fixUnsafely := func(t *rapid.T, path, text string) []fixer.Change {
		result, err := fixer.Fix(path, []byte(text), fixer.Options{Unsafe: true, Files: fsys.Nowhere{}})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		return result.Changes
	}
	raise := func(t *rapid.T, path, text string) []fixer.Change {
		job := update.Job{Manifest: testkit.Parse(t, path, text), Settings: config.Update{Split: true}}
		outcome := updater.Run(context.Background(), []update.Job{job})
		if outcome.Failures != nil {
			t.Fatalf("%v\n%s", outcome.Failures, text)
		}
		return outcome.Changes()
	}
	byGrowth := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		const header = "[project]\nname = 'demo'\nversion = '1'\n"
		newline := oneOf(t, "\n", "\r\n")
		withNewline := strings.NewReplacer("\n", newline).Replace
		head := oneOf(t, "", "#!/usr/bin/env python\n", "\uFEFF\n", "# coding: latin-1\nx = '\xe9'\r\n") +
			withNewline("# /// script\n")
		tail := "# ///" + oneOf(t, "", withNewline("\n# a comment\n"), "\n\ndependencies = ['alpha >= 1']\n\xff")
		block := drawBlock(t)
		script, manifest := head+asComments(withNewline(block))+tail, withNewline(header+block)
		for _, edit := range [...]func(*rapid.T, string, string) []fixer.Change{fixUnsafely, raise} {
			for _, change := range edit(t, "generated.toml", manifest) {
				manifest = change.After
			}
			for _, change := range edit(t, "tool.py", script) {
				script = change.After
				byGrowth[cmp.Compare(strings.Count(script, "\n"), strings.Count(change.Before, "\n"))]++
			}
			comments, hasHead := strings.CutPrefix(script, head)
			comments, hasTail := strings.CutSuffix(comments, tail)
			if !hasHead || !hasTail || strings.Count(comments, newline) != strings.Count(comments, "\n") {
				t.Fatalf("a line ending or text outside the block has changed:\n%q", script)
			}
			got := readAsInPEP723(t, script)
			want := strings.TrimPrefix(strings.ReplaceAll(manifest, "\r\n", "\n"), header)
			if got != want {
				t.Fatalf("the script has:\n%s\nbut the manifest has:\n%s", got, want)
			}
		}
	})
	grown, shrunk := byGrowth[+1], byGrowth[-1]
	t.Logf("%d edits add lines, and %d remove some", grown, shrunk)
	if grown == 0 || shrunk == 0 {
		t.Error("no edit changes the number of lines")
	}
}
