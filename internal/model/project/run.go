package project

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Run is the manifests that one command works on. A nil one has none.
type Run struct {
	// isNamed goes by absolute paths, as links does.
	isNamed map[string]bool
	links   func() links
}

// links are the dependencies by path or on a member, from the manifests of a run and from those behind them.
type links struct {
	// users has the direct ones of each manifest.
	users  map[string][]User
	isUser map[string]bool
}

// User is a project whose lock includes another one.
type User struct {
	Path string
	// Needs is where it needs the other one, by the shortest chain of dependencies.
	Needs marker.Marker
}

// NewRun takes a loader for the files as they are when the command starts.
func NewRun(loader *Loader, paths []string) *Run {
	r := &Run{isNamed: map[string]bool{}}
	for _, path := range paths {
		r.isNamed[fsys.Absolute(path)] = true
	}
	r.links = sync.OnceValue(func() links { return findLinks(loader, paths) })
	return r
}

func findLinks(loader *Loader, paths []string) links {
	found := links{users: map[string][]User{}, isUser: map[string]bool{}}
	var queue []*Project
	for _, path := range paths {
		if p := loader.possibleUser(path); p != nil {
			queue = append(queue, p)
		}
	}
	isVisited := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		user, path := queue[0], fsys.Absolute(queue[0].Path)
		if isVisited[path] {
			continue
		}
		isVisited[path] = true
		for _, d := range user.Dependencies {
			target := localPackage(user, d)
			if target == nil {
				continue
			}
			used := fsys.Absolute(target.Path)
			found.users[used] = append(found.users[used], User{Path: user.Path, Needs: d.When.And(user.Pythons)})
			found.isUser[path] = true
			queue = append(queue, target)
		}
	}
	return found
}

// possibleUser opens a manifest, unless its text rules out a local dependency. That spares most of a large run.
func (l *Loader) possibleUser(path string) *Project {
	data, err := l.files.ReadFile(path, manifest.MaxSize)
	isInText := func(sign string) bool { return bytes.Contains(data, []byte(sign)) }
	if err != nil || !slices.ContainsFunc([]string{"path", "file", "@", "workspace"}, isInText) {
		return nil
	}
	if filepath.Base(path) == FileName {
		return l.projectIn(filepath.Dir(path), path)
	}
	m, err := manifest.Parse(path, data)
	if err != nil {
		return nil
	}
	return newProject(m, l)
}

func localPackage(owner *Project, d *Dependency) *Project {
	if d.Origin.Kind != Path && d.Origin.Kind != Member {
		return nil
	}
	_, target := owner.Manager.Locate(owner, d)
	return target
}

// Has reports whether a manifest is one of the run's. The path may be "".
func (r *Run) Has(path string) bool { return r != nil && path != "" && r.isNamed[fsys.Absolute(path)] }

// IsLinked reports whether a manifest depends on another one, or another one on it.
func (r *Run) IsLinked(path string) bool {
	path = fsys.Absolute(path)
	return r.links().isUser[path] || r.links().users[path] != nil
}

// UsersOf returns the users of a project in no fixed order, other than the members of its own workspace.
func (r *Run) UsersOf(p *Project) []User {
	if r == nil {
		return nil
	}
	own := fsys.Absolute(p.Path)
	users := map[string]User{own: {Needs: marker.Always()}}
	for queue := []string{own}; len(queue) > 0; queue = queue[1:] {
		for _, user := range r.links().users[queue[0]] {
			path := fsys.Absolute(user.Path)
			if _, isKnown := users[path]; !isKnown {
				users[path] = User{Path: user.Path, Needs: user.Needs.And(users[queue[0]].Needs)}
				queue = append(queue, path)
			}
		}
	}
	delete(users, own)
	if w := p.Manager.Workspace(p); w != nil {
		for _, member := range w.Members {
			delete(users, fsys.Absolute(member.Path))
		}
	}
	return slices.Collect(maps.Values(users))
}
