package resolve

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// UsersOf returns those of some problems that lock a project as part of another one, although it has no sign of that.
func UsersOf(p *project.Project, problems []*Problem) []*Problem {
	own := []*project.Project{p}
	if w := p.Manager.Workspace(p); w != nil {
		own = w.Members
	}
	var users []*Problem
	for _, problem := range problems {
		isSame := FileOf(problem.manifests()[0]) == FileOf(own[0])
		isUsed := func(member *project.Project) bool { return problem.locals[FileOf(member)] != nil }
		if !isSame && slices.ContainsFunc(own, isUsed) {
			users = append(users, problem)
		}
	}
	return users
}

// planForUsers keeps a name private that is so only in the settings of a user. own is what the project would ask.
func (x Indexes) planForUsers(query project.IndexQuery, own project.IndexPlan) (project.IndexPlan, error) {
	pkg, lock := query.Dependency.Package, x.Project.Lock
	isLockedByItself := lock != nil && len(lock.Packages(pkg)) > 0
	if x.Users == nil || query.Dependency.Origin.IsSet() || query.Origin().IsSet() || isLockedByItself {
		return own, nil
	}
	for _, user := range x.Users {
		if user.members[pkg] != nil {
			return project.IndexPlan{SkipReason: "it is part of " + user.manifests()[0].Path}, nil
		}
		tie := user.firstTies[pkg]
		if tie == nil && x.declaresIndexes(query) {
			continue
		}
		plan, err := user.planOf(placeKey{pkg, tie})
		if err != nil || plan.SkipReason != "" || tie != nil || asksOtherThan(plan, query.DefaultURL) {
			return plan, err
		}
	}
	return own, nil
}

// declaresIndexes reports whether the project's own files name an index for a package.
func (x Indexes) declaresIndexes(query project.IndexQuery) bool {
	query.Environment = nil
	plan, _ := manager.Indexes(x.Project, query)
	return asksOtherThan(plan, query.DefaultURL)
}

func asksOtherThan(plan project.IndexPlan, address string) bool {
	return slices.ContainsFunc(slices.Concat(plan.Rounds...), func(x project.Index) bool { return x.URL != address })
}
