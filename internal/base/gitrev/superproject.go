package gitrev

import (
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// ProjectRoot is [Root], but goes on from a submodule to its outermost superproject.
func ProjectRoot(dir string) (root string, found bool) {
	root, found = Root(dir)
	for found {
		outer, hasOuter := Root(filepath.Dir(root))
		if !hasOuter || outer == root || !declaresSubmodule(outer, root) {
			break
		}
		root = outer
	}
	return root, found
}

func declaresSubmodule(root, dir string) bool {
	const maxSize = 1 << 20
	inside, _ := fsys.Within(root, dir)
	text, _ := fsys.Disk{}.ReadFile(filepath.Join(root, ".gitmodules"), maxSize) // most repositories have none
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, "=")
		if strings.TrimSpace(key) == "path" && strings.Trim(value, "\" \t\r\n") == inside {
			return true
		}
	}
	return false
}
