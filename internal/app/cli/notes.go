package cli

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/app/discover"
	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// hasNoDependencyTables reports whether nothing in a file can declare a dependency.
func hasNoDependencyTables(m *manifest.Manifest) bool {
	document := tomltree.DocumentOf(m)
	if document.Script != nil {
		return document.Script.Opening == manifest.Span{}
	}
	tables := [][]string{
		{"project"}, {"dependency-groups"}, {"build-system"}, {"tool", "poetry"}, {"tool", "uv"}, {"tool", "pdm"},
	}
	return m.Lists == nil && !slices.ContainsFunc(tables, func(keys []string) bool {
		return document.Root.Get(keys...) != nil
	})
}

// checkFormat rejects a file that has the name of another format, unless it is a manifest despite that.
func checkFormat(m *manifest.Manifest) error {
	if format := discover.OtherFormat(m.Path); format != "" && hasNoDependencyTables(m) {
		return fmt.Errorf("cannot read %s: it is %s, not a pyproject.toml or a script with inline metadata",
			m.Path, format)
	}
	return nil
}

// noteAbout returns what the user should know about a file although it is not an error, or "".
func (in *inputs) noteAbout(found discover.Found, m *manifest.Manifest) string {
	document := tomltree.DocumentOf(m)
	if table, name := owntable.Misspelled(document.Root); table != nil && !in.lints {
		return fmt.Sprintf("%s:%d: the settings in [%s] have no effect; move them to [tool.%s].",
			m.Path, document.LineOf(table.Place()), name, owntable.Key)
	}
	if !found.Named || document.Invalid != nil || !hasNoDependencyTables(m) {
		return ""
	}
	switch {
	case document.Script == nil:
		return m.Path + " has no dependency tables, such as [project] or [tool.poetry], so there is nothing to check."
	case filepath.Base(m.Path) == "setup.py":
		return m.Path + " is not run, so the dependencies that it gives to setuptools are not checked."
	case len(in.found) == 1: // a hook passes every Python file, and most have no block
		return m.Path + ` has no "# /// script" block, so there is nothing to check.`
	}
	return ""
}

// notes collects what is to be said about each file, from any goroutine. The zero value is ready for use.
type notes struct {
	mutex sync.Mutex
	// byPath has "" for a note that was said, because a command may load a file twice.
	byPath map[string]string
}

func (n *notes) add(path, note string) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.byPath == nil {
		n.byPath = map[string]string{}
	}
	if _, isKnown := n.byPath[path]; !isKnown {
		n.byPath[path] = note
	}
}

// sayNotes says the new notes in the order of the paths. No file may be loading.
func (s *session) sayNotes(in *inputs) {
	for _, path := range slices.Sorted(maps.Keys(in.notes.byPath)) {
		if note := in.notes.byPath[path]; note != "" {
			s.inform("%s", note)
			in.notes.byPath[path] = ""
		}
	}
}
