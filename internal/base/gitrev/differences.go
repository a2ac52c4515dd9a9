package gitrev

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// differences are those between a base and its working tree, by paths relative to the root.
type differences struct {
	// formerPaths maps the current path of each renamed file or submodule to its old one.
	formerPaths map[string]string
	deleted     []string
	// submodules were added, or have another commit or uncommitted changes.
	submodules []string
}

func (t *tree) findDifferences() (differences, error) {
	output, err := t.run("diff-index", "-M", "--raw", "--ignore-submodules=untracked", "-z", t.id, "--")
	found := differences{formerPaths: map[string]string{}}
	// Each record is ":OLDMODE NEWMODE OLDID NEWID STATUS" and a path. A rename has a second path.
	for fields := strings.Split(output, "\x00"); len(fields) > 2; {
		words, path := strings.Fields(fields[0]), fields[1]
		fields = fields[2:]
		newMode, status := words[1], words[4]
		switch status[0] {
		case 'R':
			found.formerPaths[fields[0]] = path
			path, fields = fields[0], fields[1:]
		case 'D':
			found.deleted = append(found.deleted, path)
		}
		if newMode == submoduleMode {
			found.submodules = append(found.submodules, path)
		}
	}
	return found, err
}

// formerPath returns inside itself unless Git detects a rename.
func (t *tree) formerPath(inside string) string {
	found, _ := t.differences() // if Git fails, renamed files are treated as new files
	if former := found.formerPaths[inside]; former != "" {
		return former
	}
	return inside
}

func (t *tree) hasChangedSubmodule(inside string) bool {
	found, _ := t.differences() // if Git fails, a submodule is treated as a nested repository
	return slices.Contains(found.submodules, inside)
}

// onDisk returns the absolute path of a file.
func (t *tree) onDisk(inside string) string { return filepath.Join(string(t.repository), inside) }

// FormerPath returns the path that a file had at the revision, following a rename that Git detects.
func (r *Revision) FormerPath(path string) string {
	if _, err := r.Stat(path); err == nil {
		return path
	}
	t, inside, _ := r.locate(path)
	if t == nil || t.formerPath(inside) == inside {
		return path
	}
	return t.onDisk(t.formerPath(inside))
}

// Deleted returns the files with this name under dir that have been deleted, not renamed, since the revision.
// It looks in the submodules that are checked out, and in the nested repositories that have been read from.
func (r *Revision) Deleted(dir, name string) ([]string, error) {
	start, _, err := r.locate(dir)
	if start == nil {
		return nil, err
	}
	physicalDir := physical(dir)
	if err := r.openChangedSubmodules(start, physicalDir); err != nil {
		return nil, err
	}
	var paths []string
	for _, t := range r.trees() {
		found, err := t.differences()
		if err != nil {
			return nil, err
		}
		for _, inside := range found.deleted {
			below, isBelow := fsys.Within(physicalDir, t.onDisk(inside))
			if !isBelow || filepath.Base(below) != name {
				continue
			}
			// Git also lists a file that is only no longer tracked, or that is now in a submodule.
			if _, err := os.Lstat(t.onDisk(inside)); err != nil {
				paths = append(paths, filepath.Join(dir, below))
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}

// openChangedSubmodules opens those under dir, which may have no file left that would be read.
func (r *Revision) openChangedSubmodules(t *tree, dir string) error {
	found, err := t.differences()
	if err != nil {
		return err
	}
	for _, inside := range found.submodules {
		if _, isBelow := fsys.Within(dir, t.onDisk(inside)); !isBelow {
			continue
		}
		submodule, _, err := r.locate(t.onDisk(inside))
		if err == nil && submodule != nil && submodule != t {
			err = r.openChangedSubmodules(submodule, dir)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
