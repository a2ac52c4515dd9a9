package discover

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Unused returns the samples that no real project has as a member of its workspace or behind a path.
// The real projects are the others that were found, and those above a sample, which a hook does not pass.
func Unused(samples, others []Found, files fsys.Source) []Found {
	var queue []string
	for _, found := range others {
		queue = append(queue, found.Path)
	}
	visited := map[string]bool{}
	for _, sample := range samples {
		queue = append(queue, projectsAbove(sample, files, visited)...)
	}
	empty, _ := manifest.Parse("", nil) // an empty file is valid
	here, _ := manager.NewLoader(files).Open(empty)
	isUsed := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		path := fsys.Absolute(queue[0])
		if !isUsed[path] {
			isUsed[path] = true
			// The command meets a bug again when it reads that project, and reports it then.
			_ = crash.Run(path, func() { queue = append(queue, manifestsUsedBy(path, here)...) })
		}
	}
	return slices.DeleteFunc(slices.Clone(samples), func(f Found) bool { return isUsed[fsys.Absolute(f.Path)] })
}

// projectsAbove returns where real manifests may be above a sample, up to the root of its repository.
// It stops at a directory that is in visited, and adds the others.
func projectsAbove(sample Found, files fsys.Source, visited map[string]bool) []string {
	var paths []string
	dir := filepath.Dir(fsys.Absolute(sample.Path))
	for !hasAny(dir, []string{".git"}, files) && !visited[filepath.Dir(dir)] {
		dir = filepath.Dir(dir)
		visited[dir] = true
		if path := filepath.Join(dir, project.FileName); !IsSample(path, sample.Searched, files) {
			paths = append(paths, path)
		}
	}
	return paths
}

// manifestsUsedBy returns the members of a project's workspace and the targets of its paths.
// It opens the project through here, which does not read a lock file for that.
func manifestsUsedBy(path string, here *project.Project) []string {
	data, _ := here.Files().ReadFile(path, manifest.MaxSize) // without a file there is no sign
	hasSign := func(sign string) bool { return bytes.Contains(data, []byte(sign)) }
	if !slices.ContainsFunc([]string{"workspace", "path", "file", "@"}, hasSign) {
		return nil
	}
	p := here.ProjectIn(filepath.Dir(path))
	if p == nil {
		return nil
	}
	var used []string
	if workspace := p.Manager.Workspace(p); workspace != nil {
		for _, member := range workspace.Members {
			used = append(used, member.Path)
		}
	}
	for _, d := range p.Dependencies {
		if dir, isLocal := directoryOf(d.Origin, filepath.Dir(path)); isLocal {
			used = append(used, filepath.Join(dir, project.FileName))
		}
	}
	return used
}

// directoryOf resolves a path of the project in dir, also one that starts with PDM's or Hatch's name for dir.
func directoryOf(origin project.Origin, dir string) (target string, isLocal bool) {
	for _, variable := range [...]string{"/${PROJECT_ROOT}", "{root:uri}"} {
		if rest, found := strings.CutPrefix(origin.Location, variable); found {
			return filepath.Join(dir, rest), true
		}
	}
	if filepath.IsAbs(origin.Location) {
		return origin.Location, origin.Kind == project.Path
	}
	return filepath.Join(dir, origin.Location), origin.Kind == project.Path
}
