package tomltree_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

func TestSkipAppliesToOnePathOnly(t *testing.T) {
	root := tomltree.Parse([]byte(`
files = [1]
[[package]]
files = [1]
[package.dependencies]
files = [1]
`), tomltree.KeyPath{"package", "files"}).Root
	item := slices.Collect(root.Get("package").Children())[0]
	got := []int{root.Get("files").Len(), item.Get("files").Len(), item.Get("dependencies", "files").Len()}
	if diff := cmp.Diff([]int{1, 0, 1}, got); diff != "" {
		t.Errorf("items at the root, in the package and in its dependencies (-want +got):\n%s", diff)
	}
}

func TestExpandReadsWhatWasSkipped(t *testing.T) {
	document := tomltree.Parse([]byte(`
[extras]
fast = [ # a comment
  "alpha", { file = "b]" },
] # another
name = "kept"
`), tomltree.KeyPath{"extras", "*"})
	skipped := document.Root.Get("extras", "fast")
	items := slices.Collect(document.Expand(skipped).Children())
	if skipped.Len() != 0 || len(items) != 2 {
		t.Fatalf("%d items before expanding and %d after, want 0 and 2", skipped.Len(), len(items))
	}
	got := []string{items[0].String(), items[1].Get("file").String(), document.Root.Get("extras", "name").String()}
	if diff := cmp.Diff([]string{"alpha", "b]", "kept"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// The parser alone is the judge of the scanner that reads plain lines.
func TestSkippingChangesNoVerdictAndNoPlace(t *testing.T) {
	const sound = "[[package]]\nname = \"alpha\"\nfiles = [\n    {file = \"alpha-1.0.tar.gz\", size = 10},\n" +
		"    { url = \"https://files.example.com/a.whl\", hash = \"sha256:0123456789\" },\n    \"text\"\n]\nafter = \"1\"\nflag = false\n" +
		"[[package]]\r\nfiles = []\r\nlast = [1]\r\n"
	pieces := []string{"", "\"", "\\", "\x7f", "\x1f", "\t", "\r", "\n", "é", "\xff", ",", ", ", "]", "[", "}", "{", " ", "0", "#", "=", "A", "files = []\n"}
	check := func(text string) {
		whole, skipped := tomltree.Parse([]byte(text)), tomltree.Parse([]byte(text), tomltree.KeyPath{"package", "files"})
		if (whole.Root == nil) != (skipped.Root == nil) {
			t.Errorf("valid is %t, but %t with skipping: %q", whole.Root != nil, skipped.Root != nil, text)
		} else if diff := cmp.Diff(placesIn(whole), placesIn(skipped)); diff != "" {
			t.Errorf("%q (-whole +skipped):\n%s", text, diff)
		}
	}
	for at := range len(sound) {
		for _, piece := range pieces {
			check(sound[:at] + piece + sound[at:])
			check(sound[:at] + piece + sound[at+1:])
		}
	}
}

func placesIn(document *tomltree.Document) []string {
	var places []string
	for table := range document.Root.Get("package").Children() {
		for value := range table.Children() {
			places = append(places, fmt.Sprint(value.Key, value.Kind, value.Text, value.Start, value.KeySpan, value.Span))
		}
	}
	return places
}
