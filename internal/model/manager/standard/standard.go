// Package standard is the behaviour that the PEPs specify. It applies to a project
// that has no supported package manager, and to every project's build requirements.
package standard

import (
	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Manager implements [project.Manager].
type Manager struct{}

// Name stands in for a tool's name.
func (Manager) Name() string { return "the installer" }

// Interpret returns the constraint as it was parsed.
func (Manager) Interpret(c *manifest.Constraint) constraints.Constraint { return c.Parsed }

// Misreads is always false.
func (Manager) Misreads(*manifest.Constraint) bool { return false }

// Dependencies counts every valid entry.
func (Manager) Dependencies(p *project.Project) (counted []*project.Dependency, ignored []*manifest.Entry) {
	sections, size := p.Sections()
	storage := make([]project.Dependency, 0, size) // one allocation for all
	counted = make([]*project.Dependency, 0, size)
	for _, section := range sections {
		for _, e := range section.Entries {
			if p.IsValid(e) {
				storage = append(storage, p.DependencyOf(e))
				counted = append(counted, &storage[len(storage)-1])
			}
		}
	}
	return counted, nil
}

// ExtraLists is nil, because a standard extra holds requirements.
func (Manager) ExtraLists(*project.Project) []manifest.Extra { return nil }

// FollowPath claims nothing, because each build backend resolves paths in its own way.
func (Manager) FollowPath(*project.Project, *manifest.Entry) project.Target { return project.Target{} }

// Metadata returns the main dependencies and the extras as they are written.
func (Manager) Metadata(p *project.Project) []project.Requirement {
	var all []project.Requirement
	for e, group := range p.OwnEntries() {
		if !group.IsPublished() {
			continue
		}
		r := p.DependencyOf(e).Requirement
		if group.Kind == project.Extra {
			r.When = r.When.And(project.WithExtra(group.Name))
		}
		all = append(all, r)
	}
	return all
}

// Rejects is always false.
func (Manager) Rejects(project.Construct) bool { return false }

// Excuses is always false.
func (Manager) Excuses(*project.Project, *manifest.Entry) bool { return false }

// LockFormat is nil.
func (Manager) LockFormat() lockfile.Format { return nil }

// LockPath is "".
func (Manager) LockPath(*project.Project) string { return "" }

// AcceptsLock is always false.
func (Manager) AcceptsLock(*project.Project) bool { return false }

// LockGraph is nil, because no lock file is read.
func (Manager) LockGraph(*project.Project) *lockgraph.Graph { return nil }

// OwnLists is empty.
func (Manager) OwnLists(*manifest.Manifest) manifest.ToolLists { return manifest.ToolLists{} }

// Addresses is nil.
func (Manager) Addresses(*project.Project) []project.Address { return nil }

// LockSettings is nil.
func (Manager) LockSettings(*project.Project) []project.LockSetting { return nil }

// Heeds is always true.
func (Manager) Heeds(*project.Project, *manifest.Entry) bool { return true }

// Habits are those of an installer such as pip.
func (Manager) Habits() project.Habits { return project.Habits{SpecifierDialect: constraints.PEP440} }
