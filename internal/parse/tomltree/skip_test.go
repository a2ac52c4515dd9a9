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
`), "package", "files").Root
	item := slices.Collect(root.Get("package").Children())[0]
	got := []int{root.Get("files").Len(), item.Get("files").Len(), item.Get("dependencies", "files").Len()}
	if diff := cmp.Diff([]int{1, 0, 1}, got); diff != "" {
		t.Errorf("items at the root, in the package and in its dependencies (-want +got):\n%s", diff)
	}
}
