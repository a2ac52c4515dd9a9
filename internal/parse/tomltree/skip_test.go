package tomltree_test

import (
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
