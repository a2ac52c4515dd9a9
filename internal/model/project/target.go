package project

import (
	"github.com/pylint-deps/pylint-deps/manifest"
)

// TargetKind says what a path entry points to.
type TargetKind uint8

// The kinds of target.
const (
	UnknownTarget TargetKind = iota // the path was not or could not be checked
	Missing                         // nothing is there
	NotAPackage                     // a directory or a file that cannot be installed
	Installable                     // a package's directory, or an archive
)

// Target is what a path entry points to.
type Target struct {
	Kind        TargetKind
	IsDirectory bool
	// Project is nil unless there is a readable manifest. It is shared, so do not search it for conflicts.
	Project *Project
}

// Target returns what an entry's path points to. It is unknown for any other entry.
func (p *Project) Target(e *manifest.Entry) Target {
	if e.Origin != manifest.Path || e.Invalid {
		return Target{}
	}
	return p.ManagerFor(e).FollowPath(p, e)
}

// PackageAt returns the project that a path entry points to, if that is the package which the entry names.
func (p *Project) PackageAt(e *manifest.Entry) *Project {
	target := p.Target(e).Project
	if target == nil || target.Package() != e.Package {
		return nil
	}
	return target
}
