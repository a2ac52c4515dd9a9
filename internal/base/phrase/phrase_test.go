package phrase_test

import (
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
)

func TestList(t *testing.T) {
	for words, want := range map[string]string{
		"":                   "",
		"a":                  "a",
		"ab":                 "a or b",
		"abc":                "a, b or c",
		"abcdefghijklmnopq":  "a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p or q",
		"abcdefghijklmnopqr": "a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p or others",
	} {
		if got := phrase.List(strings.Split(words, ""), "or"); got != want {
			t.Errorf("List(%q) = %q, want %q", words, got, want)
		}
	}
}

func TestCount(t *testing.T) {
	for _, test := range []struct {
		n          int
		noun, want string
	}{
		{0, "file", "0 files"},
		{1, "file", "1 file"},
		{1, "fix", "1 fix"},
		{2, "fix", "2 fixes"},
	} {
		if got := phrase.Count(test.n, test.noun); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}
