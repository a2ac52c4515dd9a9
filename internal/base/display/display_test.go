package display_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

func TestWidth(t *testing.T) {
	for _, test := range []struct {
		name, text string
		want       int
	}{
		{"ASCII", "abc", 3},
		{"combining accent", "e\u0301", 1},
		{"curly quotes and ellipsis", "“…”", 3},
		{"Han", "依赖", 4},
		{"CJK punctuation", "「、。」", 8},
		{"half-width katakana", "ｱｲ", 2},
		{"emoji in the basic plane", "✅", 2},
		{"emoji presentation selector", "\u2764\ufe0f", 2},
		{"skin tone", "👍🏽", 2},
		{"joined emoji", "👩\u200d💻", 2},
		{"flag", "🇯🇵", 2},
	} {
		if got := display.Width(test.text); got != test.want {
			t.Errorf("%s: Width(%q) = %d, want %d", test.name, test.text, got, test.want)
		}
	}
}

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"café \ufffd":              "café \ufffd",
		"a\r\nb":                   `a\u000d\nb`,
		"\x1b[2J\x7f\u009b":        `\u001b[2J\u007f\u009b`,
		"\u200f\u2028\u202e\u2066": `\u200f\u2028\u202e\u2066`,
		"\ufeff\uffff":             `\ufeff\uffff`,
		"caf\xe9":                  `caf\xe9`,
	} {
		if got := display.Line(text); got != want {
			t.Errorf("Line(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestMarkdownAndCode(t *testing.T) {
	for _, test := range []struct{ text, markdown, code string }{
		{"<b>&", "&lt;b&gt;&amp;", "`<b>&`"},
		{"@team", "@<!-- -->team", "`@team`"},
		{"1.* || 2", `1.\* \|\| 2`, "`1.* \\|\\| 2`"},
		{"`[a]`", "\\`\\[a\\]\\`", "\\`\\[a\\]\\`"},
	} {
		if got := display.Markdown(test.text); got != test.markdown {
			t.Errorf("Markdown(%q) = %q, want %q", test.text, got, test.markdown)
		}
		if got := display.Code(test.text); got != test.code {
			t.Errorf("Code(%q) = %q, want %q", test.text, got, test.code)
		}
	}
}

func TestJSONEscapesControlCharactersAndRoundTrips(t *testing.T) {
	value := []string{"<é\x1b\x7f\u202e"}
	var output strings.Builder
	if err := display.JSON(&output, value); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff("[\n  \"<é\\u001b\\u007f\\u202e\"\n]\n", output.String()); diff != "" {
		t.Errorf("output (-want +got):\n%s", diff)
	}
	var decoded []string
	if err := json.Unmarshal([]byte(output.String()), &decoded); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(value, decoded); diff != "" {
		t.Errorf("decoded (-want +got):\n%s", diff)
	}
}

func TestTableAlignsByDisplayWidth(t *testing.T) {
	long := strings.Repeat("x", 61)
	var output strings.Builder
	display.Palette(true).Table(&output, []display.Row{
		{Style: display.Bold, Cells: []string{"name", "version"}},
		{Cells: []string{"包。✅", "1"}},
		{Cells: []string{"a\n", "2"}},
		{Cells: []string{long, "3"}},
	})
	want := "\x1b[1mname    version\x1b[0m\n" +
		"包。✅  1\n" +
		"a\\n     2\n" +
		long + "  3\n"
	if diff := cmp.Diff(want, output.String()); diff != "" {
		t.Errorf("table (-want +got):\n%s", diff)
	}
}
