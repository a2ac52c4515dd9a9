package spelling_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed(1000)
	m.Run()
}

func parse(t testkit.T, text string) constraints.Constraint {
	c, err := constraints.Parse(text, constraints.Poetry)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return c
}

var rewrites = map[string]func(constraints.Constraint) constraints.Constraint{
	"Ordered":  spelling.Ordered,
	"AsRanges": spelling.AsRanges,
	"AsCarets": spelling.AsCarets,
	"Pruned": func(c constraints.Constraint) constraints.Constraint {
		pruned, _ := spelling.Pruned(c)
		return pruned
	},
}

func TestRewrites(t *testing.T) {
	for _, test := range []struct{ rewrite, text, want string }{
		{"Ordered", "!=1.5,<2,>=1 || <4,>3", ">=1,<2,!=1.5 || >3,<4"},
		{"AsRanges", "^1.2.3 || ~3.1", ">=1.2.3,<2.0.0 || >=3.1,<3.2"},
		{"AsRanges", "^1.2RC1", "^1.2RC1"}, // the range would normalize "RC", which changes the meaning
		{"AsCarets", ">=1.2,<2,!=1.5", "^1.2,!=1.5"},
		{"AsCarets", ">=1.2,<1.3", "~1.2"},
		{"AsCarets", ">=1.2,<3", ">=1.2,<3"},
		{"Pruned", ">=1,>=1.0", ">=1"},
		{"Pruned", ">=1a1,>=2", ">=1a1,>=2"},
		{"Pruned", ">=3,>=2,<1", ">=3,>=2,<1"},
	} {
		if got := rewrites[test.rewrite](parse(t, test.text)).String(); got != test.want {
			t.Errorf("%s(%q) = %q, want %q", test.rewrite, test.text, got, test.want)
		}
	}
}

func TestRewritesKeepTheMeaning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := parse(t, testkit.Constraint(t))
		for name, rewrite := range rewrites {
			if text := rewrite(c).String(); parse(t, text).Set() != c.Set() {
				t.Fatalf("%s changes the meaning of %q by writing %q", name, c, text)
			}
		}
	})
}

func TestPrunedReturnsWhatItDropped(t *testing.T) {
	pruned, dropped := spelling.Pruned(parse(t, ">=1,<3,!=4 || ^2.1"))
	got := []string{pruned.String()}
	for _, c := range dropped {
		got = append(got, c.String())
	}
	if diff := cmp.Diff([]string{">=1,<3", "^2.1", "!=4"}, got); diff != "" {
		t.Errorf("the result and the dropped parts (-want +got):\n%s", diff)
	}
}

func TestIntended(t *testing.T) {
	for text, want := range map[string]string{
		"<>1.2":     "!=1.2",
		"~=1":       "",
		"~=1.2.3.4": "",
		"<=1.2.*":   "<1.3",
		">1.2.*":    ">=1.3",
		">=1.2RC1":  ">=1.2rc1",
		"~=1.2":     "",
		"1.2.*":     "",
		"*":         "",
	} {
		c := parse(t, text)
		got, misread := spelling.Intended(c.Clauses()[0])
		if got != want || misread != (want != "") || spelling.Misread(c) != misread {
			t.Errorf("Intended(%q) = %q, %v; want %q", text, got, misread, want)
		}
	}
}

func TestExplain(t *testing.T) {
	for text, want := range map[string]string{
		">2,<1":       "no version",
		"1.2":         "exactly 1.2",
		"1.2.*":       "starts with 1.2",
		"^1.2":        "2 (pre-releases of 2 are not allowed)",
		"!=1.5,!=1.7": "except 1.5 and 1.7",
		"<>1.2":       `"!=1.2"`,
	} {
		got := strings.Join(spelling.Explain(parse(t, text), constraints.Poetry), " ")
		if !strings.Contains(got, want) {
			t.Errorf("Explain(%q) = %q, which does not contain %q", text, got, want)
		}
	}
}
