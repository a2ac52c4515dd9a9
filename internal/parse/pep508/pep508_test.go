package pep508_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
)

func TestSplit(t *testing.T) {
	for text, want := range map[string]string{
		"a":                               "a|0|||",
		" A.b [x , y] ( >=1,<2 ) ; m ":    "A.b|2|>=1,<2||m",
		"a[]>=1;m":                        "a|0|>=1||m",
		"a @ https://h/a;b.whl ; m":       "a|0||https://h/a;b.whl|m",
		"":                                "a package name is missing",
		"-e .":                            "must start and end with a letter",
		"git+https://h/a.git":             "needs the package's name",
		"a[x y]":                          `expected "," or "]"`,
		"a (>=1":                          `")" is missing`,
		"a (>=1) b":                       `expected ";" or the end`,
		"a @ https://h/a; os_name == 'x'": "needs a space before it",
	} {
		r, err := pep508.Split(text)
		got := fmt.Sprintf("%s|%d|%s|%s|%s", r.Name.Text, len(r.Extras), r.Specifier.Text, r.URL.Text, r.Marker.Text)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzRequirement(f *testing.F) {
	f.Add("a[x,y] (>=1) ; os_name == 'nt'")
	f.Add("a @ file:///a ; extra == 'b'")
	f.Fuzz(func(t *testing.T, text string) {
		r, _ := pep508.Split(text)
		for _, part := range append(r.Extras, r.Name, r.Specifier, r.URL, r.Marker) {
			if text[part.Start:part.End()] != part.Text {
				t.Fatalf("%q does not have %q at %d", text, part.Text, part.Start)
			}
		}
	})
}
