package gitrev

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// owner is the tree that has the old files of a directory, or the error in opening it.
type owner struct {
	tree *tree
	err  error
}

// locate returns the tree that a path is read from, and the path in it. The tree is nil for a path outside.
func (r *Revision) locate(path string) (*tree, string, error) {
	path = physical(path)
	if _, isInside := fsys.Within(r.root, path); !isInside {
		return nil, "", nil
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	found := r.ownerOf(path)
	if found.err != nil {
		return nil, "", found.err
	}
	inside, _ := fsys.Within(string(found.tree.repository), path)
	return found.tree, inside, nil
}

// ownerOf takes a physical path below the root. The caller holds the mutex.
func (r *Revision) ownerOf(path string) owner {
	found, isKnown := r.owners[path]
	if isKnown {
		return found
	}
	found = r.ownerOf(filepath.Dir(path))
	if found.err == nil && hasGitEntry(path) {
		found.tree, found.err = r.openInner(found.tree, repository(path))
	}
	r.owners[path] = found
	return found
}

// openInner returns the tree for a submodule or a nested repository.
func (r *Revision) openInner(outer *tree, inner repository) (*tree, error) {
	inside, _ := fsys.Within(string(outer.repository), string(inner))
	before := outer.entry(inside)
	if before.mode == "" {
		before = outer.entry(outer.formerPath(inside))
	}
	var b base
	var err error
	switch {
	case before.mode == directoryMode: // its files were in the outer repository then
		return outer, nil
	case before.mode == submoduleMode:
		b, err = r.submoduleBase(inner, before.id)
	case outer.hasChangedSubmodule(inside): // it has been added
		b, err = inner.emptyBase()
	default:
		b, err = r.nestedBase(inner)
	}
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", inner.shown(), err)
	}
	return openTree(inner, b)
}

// submoduleBase takes the commit that the outer repository recorded.
func (r *Revision) submoduleBase(submodule repository, commit string) (base, error) {
	if submodule.resolve(commit, "commit") == "" {
		return base{}, fmt.Errorf(`this submodule lacks the commit that it had in %s; run "git -C %s fetch origin %s"`,
			r.argument, submodule.shown(), commit)
	}
	return base{id: commit}, nil
}

// nestedBase is for a repository that the outer one does not track, so that its commits are no part of the change.
func (r *Revision) nestedBase(nested repository) (base, error) {
	b, err := nested.findBase(r.argument)
	if b.note != "" {
		b.note = fmt.Sprintf("In %s: %s", nested.shown(), b.note)
	}
	if _, isUnknown := errors.AsType[unknownRevisionError](err); !isUnknown {
		return b, err
	}
	b, err = nested.findBase("HEAD")
	b.note = fmt.Sprintf("%s is a separate repository without %s, so it is compared with its own HEAD.",
		nested.shown(), r.argument)
	return b, err
}

// trees returns the trees that have been opened, outer ones first.
func (r *Revision) trees() []*tree {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	var trees []*tree
	for _, path := range slices.Sorted(maps.Keys(r.owners)) {
		if t := r.owners[path].tree; t != nil && string(t.repository) == path {
			trees = append(trees, t)
		}
	}
	return trees
}
