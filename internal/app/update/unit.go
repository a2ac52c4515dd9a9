package update

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
)

// unit is what has one lock file: a project, or a workspace of which some members are in the run.
type unit struct {
	files []*file
	// workspace is nil if the package manager has none.
	workspace *project.Workspace
	indexes   resolve.Indexes
	problem   *resolve.Problem
	// pathFiles has [resolve.FileOf] for all its manifests and for those behind their paths.
	pathFiles []string

	// base leaves out the entries whose conflicts no update resolves.
	base resolve.Query
	// faults say why it could not be locked before the update.
	faults                  []resolve.Fault
	wasLockable, isRepaired bool
	// unverified says why the update may not lock.
	unverified []string
	// failures are those of indexes that only the resolver asked.
	failures []error
	// hitLimit means that the search reached a limit, so that some entries might go higher.
	hitLimit bool
}

// unitsOf gives each file its unit, and returns them in the order of the files.
func (u Updater) unitsOf(resolver *resolve.Resolver, files []*file) []*unit {
	type key struct {
		workspace *project.Workspace
		indexURL  string
	}
	var units []*unit
	byWorkspace := map[key]*unit{}
	for _, f := range files {
		k := key{f.Manager.Workspace(f.Project), f.Job.Settings.IndexURL}
		if k.workspace == nil || byWorkspace[k] == nil {
			byWorkspace[k] = u.newUnit(resolver, f, k.workspace)
			units = append(units, byWorkspace[k])
		}
		f.unit = byWorkspace[k]
		f.unit.files = append(f.unit.files, f)
	}
	linkUsers(resolver, units)
	return units
}

// linkUsers tells each unit of those that lock it as a part of theirs.
func linkUsers(resolver *resolve.Resolver, units []*unit) {
	problems := make([]*resolve.Problem, len(units))
	for i, u := range units {
		problems[i] = u.problem
	}
	for _, u := range units {
		u.indexes.Users = resolve.UsersOf(u.indexes.Project, problems)
		if u.indexes.Users != nil {
			u.problem = resolver.NewProblem(u.indexes)
		}
	}
}

func (u Updater) newUnit(resolver *resolve.Resolver, f *file, workspace *project.Workspace) *unit {
	indexes := resolve.Indexes{
		Project: f.Project, DefaultURL: f.Job.Settings.IndexURL, Environment: u.Environment, Now: u.Now,
	}
	problem := resolver.NewProblem(indexes)
	return &unit{workspace: workspace, indexes: indexes, problem: problem, pathFiles: problem.Files()}
}

// root returns the project that stands for the unit in messages.
func (u *unit) root() *project.Project {
	if u.workspace.IsShared() {
		return u.workspace.Root()
	}
	return u.files[0].Project
}

// firstUpdatable returns the file whose outcome has the unit's faults, or nil if no file can be updated.
func (u *unit) firstUpdatable() *file {
	if i := slices.IndexFunc(u.files, func(f *file) bool { return f.err == nil }); i >= 0 {
		return u.files[i]
	}
	return nil
}

func (u *unit) tasks() []*task {
	var tasks []*task
	for _, f := range u.files {
		tasks = append(tasks, f.tasks...)
	}
	return tasks
}
