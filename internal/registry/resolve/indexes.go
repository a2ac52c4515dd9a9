package resolve

import (
	"cmp"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// Indexes says which indexes a project's package manager asks. It is safe for concurrent use.
type Indexes struct {
	Project *project.Project
	// DefaultURL replaces PyPI, unless it is "".
	DefaultURL string
	// Environment has the user's settings. If it is nil, there are none.
	Environment *project.Environment
	Now         time.Time
}

// For returns the indexes for a dependency. siblings are those on the same package that name an origin.
func (x Indexes) For(d *project.Dependency, siblings []*project.Dependency) (project.IndexPlan, error) {
	return x.Project.Manager.Indexes(x.Project, project.IndexQuery{
		Dependency:      d,
		Siblings:        siblings,
		DefaultURL:      cmp.Or(x.DefaultURL, index.PyPI),
		DefaultIsChosen: x.DefaultURL != "",
		Environment:     x.Environment,
	})
}

// IsTooNew reports whether the package manager's own minimum age hides a release.
func (x Indexes) IsTooNew(source index.Source, r index.Release) bool {
	cutoff := x.Now.Add(-time.Duration(source.MinAge) * 24 * time.Hour)
	return source.MinAge > 0 &&
		slices.ContainsFunc(r.Files, func(f index.File) bool { return f.Uploaded.After(cutoff) })
}
