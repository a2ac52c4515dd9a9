package poetry

import (
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// FollowPath resolves a path from the manifest's directory, as Poetry does when it locks.
func (Manager) FollowPath(p *project.Project, e *manifest.Entry) project.Target {
	if hasPlaceholder := strings.ContainsAny(e.Location.Value, "{$"); hasPlaceholder {
		return project.Target{}
	}
	const separator = string(filepath.Separator)
	origin := project.OriginOf(e)
	location := filepath.FromSlash(origin.Location)
	if !filepath.IsAbs(location) {
		// filepath.Join would cancel ".." against a directory that may be a symbolic link.
		location = filepath.Dir(p.Path) + separator + location
	}
	info, err := p.Files().Stat(location)
	if err == nil && info.IsDir() && origin.Subdirectory != "" {
		location += separator + origin.Subdirectory
		info, err = p.Files().Stat(location)
	}
	switch {
	case fsys.Absent(err), fsys.IsLoop(err):
		return project.Target{Kind: project.Missing}
	case err != nil:
		return project.Target{}
	case info.IsDir():
		return inspectDirectory(p, location, info)
	case info.Mode().IsRegular() && isArchive(location):
		return project.Target{Kind: project.Installable}
	}
	return project.Target{Kind: project.NotAPackage}
}

func inspectDirectory(p *project.Project, dir string, info fs.FileInfo) project.Target {
	target := project.Target{Kind: project.Installable, IsDirectory: true}
	// Files are read by their clean paths. If a link makes that another directory, claim nothing about the contents.
	clean := filepath.Clean(dir)
	cleanInfo, err := p.Files().Stat(clean)
	if err != nil || !fsys.Same(info, cleanInfo) {
		return target
	}
	target.Project = p.ProjectIn(clean)
	if target.Project == nil && !hasBuildFile(p.Files(), clean) {
		target.Kind = project.NotAPackage
	}
	return target
}

func hasBuildFile(files fsys.Source, dir string) bool {
	for _, name := range [...]string{project.FileName, "setup.py", "setup.cfg"} {
		if _, err := files.Stat(filepath.Join(dir, name)); !fsys.Absent(err) {
			return true
		}
	}
	return false
}

func isArchive(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".whl", ".zip", ".tar", ".gz", ".tgz", ".bz2", ".tbz", ".xz", ".txz", ".tlz", ".lz", ".lzma":
		return true
	}
	return false
}
