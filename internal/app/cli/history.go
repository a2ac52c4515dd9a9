package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitrev"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// history reads manifests as they were at a git revision. The manifests may be in different repositories.
type history struct {
	revision string
	// snapshots are keyed by the root of the repository in which the revision is looked up.
	snapshots map[string]*snapshot
	// byPath maps the path of each manifest to the snapshot of its repository.
	byPath map[string]*snapshot
}

// snapshot is one repository at the revision, with the repositories inside it.
type snapshot struct {
	*gitrev.Revision
	// linter and loader read lock files and path dependencies from the snapshot.
	linter *rules.Linter
	loader *project.Loader
}

func newHistory(revision string) *history {
	return &history{revision: revision, snapshots: map[string]*snapshot{}, byPath: map[string]*snapshot{}}
}

// openAll opens the repository of each manifest up front, so that the workers only read from h.
func (h *history) openAll(in *inputs) error {
	for _, found := range in.found {
		if found.Err != nil {
			continue
		}
		opened, err := h.open(in, filepath.Dir(found.Path), found.Searched)
		if err != nil {
			return err
		}
		h.byPath[found.Path] = opened
	}
	return nil
}

// open returns the snapshot that contains dir, which was found by a search of another directory.
func (h *history) open(in *inputs, dir, searched string) (*snapshot, error) {
	if _, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", dir, fsys.Cause(err))
	}
	root, found := gitrev.OutermostRoot(dir, searched, ".")
	if !found {
		return nil, fmt.Errorf("cannot compare with %s: %s is not in a git repository", h.revision, fsys.Absolute(dir))
	}
	opened := h.snapshots[root]
	if opened == nil {
		revision, err := gitrev.Open(root, h.revision)
		if err != nil {
			return nil, err
		}
		opened = &snapshot{Revision: revision, linter: rules.NewLinter(revision), loader: manager.NewLoader(revision)}
		h.snapshots[root] = opened
	}
	note, err := opened.Prepare(dir)
	if note != "" {
		in.notes.add(note, note) // keyed by its text, so that it is said once for all manifests
	}
	return opened, err
}

func (h *history) close() {
	for _, opened := range h.snapshots {
		opened.Close()
	}
}

// manifest returns the old version of a manifest, following a rename, and the snapshot that it is from.
// The manifest is nil if it did not exist, or if openAll was not called.
func (h *history) manifest(path string) (*manifest.Manifest, *snapshot) {
	then := h.byPath[path]
	if then == nil {
		return nil, nil
	}
	return then.manifest(then.FormerPath(path)), then
}

// isUnchanged reports whether the manifest at path has the same text in now as at the revision.
func (h *history) isUnchanged(path string, now fsys.Source) bool {
	then := h.byPath[path]
	return then != nil && then.hasSameText(path, now, manifest.MaxSize)
}

// hasAsIs reports whether the revision has any file at the same path and with the same text.
func (h *history) hasAsIs(in *inputs, path string) bool {
	then, err := h.open(in, filepath.Dir(path), ".")
	return err == nil && then.FormerPath(path) == path && then.hasSameText(path, in.cache, manifest.MaxSize)
}

// hasSameText ignores line endings, because git may convert them on checkout.
func (s *snapshot) hasSameText(path string, now fsys.Source, limit int) bool {
	before, oldErr := s.ReadFile(s.FormerPath(path), limit)
	after, newErr := now.ReadFile(path, limit)
	withPlainNewlines := func(text []byte) string { return strings.ReplaceAll(string(text), "\r\n", "\n") }
	return oldErr == nil && newErr == nil && withPlainNewlines(before) == withPlainNewlines(after)
}

// manifest returns nil for a file that is missing or exceeds a limit.
func (s *snapshot) manifest(path string) *manifest.Manifest {
	data, err := s.ReadFile(path, manifest.MaxSize)
	if err != nil {
		return nil
	}
	m, _ := manifest.Parse(path, data)
	return m
}
