package modeltest

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// PoetryLock returns a lock file of version 2.1 that is fresh for a manifest. Each
// line that starts with "@" begins a package, as in "@ alpha 1.0", and the others are kept.
func PoetryLock(manifest, packages string) string {
	var text strings.Builder
	for line := range strings.Lines(packages) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == "@" {
			line = fmt.Sprintf("\n[[package]]\nname = %q\nversion = %q\n", words[1], words[2])
		}
		text.WriteString(line)
	}
	hash := poetry.ContentHash(tomltree.Parse([]byte(manifest)).Root)
	return fmt.Sprintf("%s\n[metadata]\nlock-version = \"2.1\"\ncontent-hash = %q\n", text.String(), hash)
}
