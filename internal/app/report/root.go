package report

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/gitrev"
	"github.com/pylint-deps/pylint-deps/rules"
)

// pathOfUnnamedInput is what a report calls standard input that has no file name. It is in no directory.
const pathOfUnnamedInput = "<stdin>"

// checkoutVariables name the checkout of a CI job, which has no .git if it came from an archive.
var checkoutVariables = []string{"GITHUB_WORKSPACE", "CI_PROJECT_DIR"}

// rootedPaths converts paths for the services that look them up in a repository, wherever the run started.
type rootedPaths struct {
	root  string
	known map[string]string
}

func (r Report) rootedPaths() rootedPaths {
	return rootedPaths{root: r.root(), known: map[string]string{pathOfUnnamedInput: pathOfUnnamedInput}}
}

// root returns one root for all files, because with several, two files could get the same path.
func (r Report) root() string {
	here := rootOfWorkingDirectory()
	if _, isRepository := gitrev.Root(here); isRepository && r.isWithin(here) {
		return here
	}
	tried := map[string]bool{}
	for _, file := range r.Files {
		root, found := gitrev.ProjectRoot(filepath.Dir(file.Path))
		if found && !tried[root] && r.isWithin(root) {
			return root
		}
		tried[root] = true
	}
	return here
}

// rootOfWorkingDirectory is the working directory itself outside a repository and a CI checkout.
func rootOfWorkingDirectory() string {
	if root, found := gitrev.ProjectRoot("."); found {
		return root
	}
	here := fsys.Physical(".")
	for _, name := range checkoutVariables {
		checkout := fsys.Physical(os.Getenv(name))
		if _, contains := fsys.Within(checkout, here); contains && checkout != here {
			return checkout
		}
	}
	return here
}

func (r Report) isWithin(root string) bool {
	return !slices.ContainsFunc(r.Files, func(file File) bool {
		_, isInside := gitrev.Locate(root, file.Path)
		return !isInside
	})
}

// of returns a path from the root, with forward slashes. A path outside the root stays as it was given.
func (p rootedPaths) of(path string) string {
	if rooted, isKnown := p.known[path]; isKnown {
		return rooted
	}
	rooted, isInside := gitrev.Locate(p.root, path)
	if !isInside { // it may be behind a symbolic link that leaves the root
		rooted, isInside = fsys.Within(p.root, fsys.Absolute(path))
	}
	if !isInside {
		rooted = filepath.ToSlash(path)
	}
	p.known[path] = rooted
	return rooted
}

// rootedFindings returns copies of the findings of all files in order, with their paths from the root.
func (r Report) rootedFindings() []rules.Finding {
	paths := r.rootedPaths()
	var findings []rules.Finding
	for original := range r.findings() {
		f := *original
		f.File = paths.of(f.File)
		f.Related = slices.Clone(f.Related)
		for i := range f.Related {
			f.Related[i].File = paths.of(f.Related[i].File)
		}
		findings = append(findings, f)
	}
	return findings
}
