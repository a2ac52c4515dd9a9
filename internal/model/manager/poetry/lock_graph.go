package poetry

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// LockGraph starts from the entries of the manifest, because the project itself is not in poetry.lock.
func (Manager) LockGraph(p *project.Project) *lockgraph.Graph {
	return project.Derived(p, func(p *project.Project) *lockgraph.Graph {
		return lockgraph.New(lockgraph.Input{
			Lock:   p.Lock,
			Scope:  solvedPythons(p),
			Starts: func() []lockgraph.Start { return startsOf(p) },
			Own:    p.Package(),
		})
	})
}

// startsOf puts the main dependencies first, so that a message prefers their chains.
func startsOf(p *project.Project) []lockgraph.Start {
	starts := make([]lockgraph.Start, 0, len(p.Dependencies))
	extras := extrasByPackage(p)
	for _, d := range p.Dependencies {
		// An entry that only enriches another one matters if it narrows the versions.
		if !isReadForLock(p, d) || d.Enriches != nil && d.Entry.Version == nil {
			continue
		}
		start := standard.StartOf(p, d, withAnyExtras(d.When))
		if d.Group.Kind != project.Main || !isOptional(d.Entry) || extras[d.Package] == nil {
			starts = append(starts, start)
			continue
		}
		for _, extra := range extras[d.Package] {
			start.List = lockfile.List{Kind: lockfile.Extra, Name: extra}
			starts = append(starts, start)
		}
	}
	slices.SortStableFunc(starts, func(a, b lockgraph.Start) int { return int(a.List.Kind) - int(b.List.Kind) })
	return starts
}

// extrasByPackage returns the extras of [tool.poetry.extras] that list each package.
func extrasByPackage(p *project.Project) map[string][]string {
	byPackage := map[string][]string{}
	for _, extra := range extraLists(p) {
		for _, member := range extra.Packages {
			name := pkgname.Normalize(member.Value)
			byPackage[name] = append(byPackage[name], pkgname.Normalize(extra.Name.Value))
		}
	}
	return byPackage
}

// isReadForLock reports whether the Poetry that wrote the lock file reads a dependency when it locks.
func isReadForLock(p *project.Project, d *project.Dependency) bool {
	// A hash that covers [project] shows that it was read, whatever the first line says.
	isHashed := d.Group.IsPublished() && p.LockIsFresh()
	isUnread := project.IsRequirement(d.Entry) && stampOf(p).byPoetry1() && !isHashed
	return !isUnread && d.Group.Kind != project.Build && d.Package != p.Package()
}

// relockCommand returns the command that locks again, and keeps the versions that still fit.
func relockCommand(r *review) string {
	if r.byPoetry1 {
		return `"poetry lock" (with Poetry 1, add --no-update)`
	}
	return `"poetry lock"`
}
