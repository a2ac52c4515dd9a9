package ruledoc_test

import (
	"path/filepath"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/app/ruledoc"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestDocsAreCurrent(t *testing.T) {
	testkit.Golden(t, filepath.Join(testkit.Root(), "docs", "rules.md"), ruledoc.Markdown())
}
