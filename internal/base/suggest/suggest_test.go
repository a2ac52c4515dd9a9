package suggest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

func TestNearest(t *testing.T) {
	candidates := []string{"git", "get", "version", "allow-prereleases"}
	for word, want := range map[string]string{
		"gti":               "git", // a swap is one edit
		"gat":               "git", // the first of two equally close candidates
		"git":               "get", // never the word itself
		"gxx":               "",    // a short word tolerates one edit
		"vrsin":             "",
		"versoinn":          "version",
		"ALLOW_PRERELEASES": "allow-prereleases",
		"allow-prerele":     "", // four edits are too many at any length
	} {
		if got := suggest.Nearest(word, candidates); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestShortWordsAreNotNearEachOther(t *testing.T) {
	candidates := []string{"a", "qt", "db", "dev", "--fix", "--to"}
	for word, want := range map[string]string{
		"x":      "",
		"qa":     "",
		"ab":     "",
		"--no":   "",
		"--pixi": "", // two edits in four letters
		"bd":     "db",
		"QT":     "qt",
		"de":     "dev",
		"--fxi":  "--fix",
	} {
		if got := suggest.Nearest(word, candidates); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestCostIsLimited(t *testing.T) {
	long := strings.Repeat("a", 64)
	if got := suggest.Nearest(long, []string{long + "b"}); got != "" {
		t.Errorf("a candidate over the length limit was suggested: %q", got)
	}
	if got := suggest.Nearest(long+"b", []string{long}); got != "" {
		t.Errorf("a word over the length limit got the suggestion %q", got)
	}
	many := append(slices.Repeat([]string{"other"}, 200), "version")
	if got := suggest.Nearest("versoin", many); got != "" {
		t.Errorf("a candidate after the first 200 was suggested: %q", got)
	}
}

func TestDidYouMean(t *testing.T) {
	if got := suggest.DidYouMean("linxu", suggest.MarkerValues("sys_platform")); !strings.Contains(got, `"linux"`) {
		t.Errorf("got %q, want a suggestion of linux", got)
	}
	if got := suggest.DidYouMean("plan9", suggest.MarkerValues("sys_platform")); got != "" {
		t.Errorf("got %q, want no suggestion", got)
	}
}

func TestPlain(t *testing.T) {
	for text, want := range map[string]string{
		"≥1，≤2，≠1.5":            ">=1,<=2,!=1.5",
		"os_name\u00a0＝＝ ‘nt’":  "os_name == 'nt'",
		"\ufeff“ˆ1\u200b–beta”": `"^1-beta"`,
		"café":                  "café",
	} {
		if got := suggest.Plain(text); got != want {
			t.Errorf("Plain(%q) = %q, want %q", text, got, want)
		}
	}
}
