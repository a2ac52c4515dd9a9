package update

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
)

const (
	parallelGroups = 8
	// maxRounds bounds how often a search starts again without the entries that made its result fail.
	maxRounds = 4
	// maxLeftOut bounds how many conflicts that no update resolves are taken out of a group.
	maxLeftOut = 20
)

// group is projects that depend on each other by path, and so are solved together.
type group struct {
	units []*unit
	// diagnose waits for the units' diagnoses, which say whether they can be locked as they are.
	diagnose func() []diagnosis
}

type diagnosis struct {
	resolve.Diagnosis
	err error
}

// resolve chooses the options of all tasks.
func (u Updater) resolve(ctx context.Context, groups []*group, files []*file) {
	if len(groups) == 1 {
		groups[0].startDiagnosis() // it needs nothing from the look-ups, so it can overlap them
	}
	u.lookUp(ctx, files)
	for round := 1; ctx.Err() == nil; round++ {
		var workers crash.Group
		workers.SetLimit(parallelGroups)
		for _, g := range groups {
			workers.Go(func() { g.update(ctx) })
		}
		workers.Wait()
		// What was solved together with a change that the guard takes back must be solved again.
		dropped := dropHarmful(files, u.Files)
		groups = slices.DeleteFunc(groups, func(g *group) bool {
			return !slices.ContainsFunc(g.units, func(u *unit) bool { return dropped[u] })
		})
		if len(groups) == 0 {
			return
		}
		if round == maxRounds {
			for _, g := range groups {
				g.blockAll("every update that was tried adds a lint error")
			}
			return
		}
	}
}

// groupsOf joins the projects whose paths lead to a manifest of the run.
func groupsOf(ctx context.Context, resolver *resolve.Resolver, units []*unit) []*group {
	units = slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return u.firstUpdatable() == nil })
	byPath := map[string]*unit{}
	for _, u := range units {
		for _, f := range u.files {
			byPath[resolve.FileOf(f.Project)] = u
		}
	}
	neighbours := map[*unit][]*unit{}
	for _, u := range units {
		for _, path := range u.pathFiles {
			if other := byPath[path]; other != nil {
				neighbours[u] = append(neighbours[u], other)
				neighbours[other] = append(neighbours[other], u)
			}
		}
	}
	var groups []*group
	isGrouped := map[*unit]bool{}
	for _, first := range units {
		var joined []*unit
		for queue := []*unit{first}; len(queue) > 0; queue = queue[1:] {
			if u := queue[0]; !isGrouped[u] {
				isGrouped[u] = true
				joined = append(joined, u)
				queue = append(queue, neighbours[u]...)
			}
		}
		if joined != nil {
			groups = append(groups, newGroup(ctx, resolver, joined))
		}
	}
	return groups
}

func newGroup(ctx context.Context, resolver *resolve.Resolver, units []*unit) *group {
	// The diagnoses have problems of their own, because they run at the same time as the search.
	problems := make([]*resolve.Problem, len(units))
	for i, u := range units {
		problems[i] = resolver.NewProblem(u.indexes)
	}
	diagnose := func() []diagnosis {
		diagnoses := make([]diagnosis, len(problems))
		for i, problem := range problems {
			diagnoses[i].Diagnosis, diagnoses[i].err = problem.Diagnose(ctx)
		}
		return diagnoses
	}
	return &group{units: units, diagnose: sync.OnceValue(diagnose)}
}

func (g *group) startDiagnosis() {
	crash.Background(func() { g.diagnose() })
}

// update first tries to lock the whole projects, which an update can achieve even if they
// could not be locked before. Failing that, it leaves out the entries that no update can fix.
func (g *group) update(ctx context.Context) {
	g.startDiagnosis()
	for _, u := range g.units {
		u.base = resolve.Query{Replace: map[resolve.Place][]*resolve.Demand{}}
		u.unverified = nil
	}
	err := g.search(ctx)
	needsLeniency := false
	for i, d := range g.diagnose() {
		u := g.units[i]
		u.faults = d.Faults
		u.wasLockable = d.err == nil && len(d.Rest.Replace) == 0
		u.base.Lenient = d.Rest.Lenient
		needsLeniency = needsLeniency || d.Rest.Lenient
	}
	if err != nil && needsLeniency {
		err = g.search(ctx)
	}
	for range maxLeftOut {
		failure, isFailure := errors.AsType[*unitFailure](err)
		if !isFailure || failure.unit.wasLockable {
			break
		}
		failure.unit.leaveOut(failure.AtFault())
		err = g.search(ctx)
	}
	g.finish(err)
}

// finish settles what becomes of the entries after the last search has ended with err.
func (g *group) finish(err error) {
	failure, isFailure := errors.AsType[*unitFailure](err)
	switch {
	case err == nil:
		for _, u := range g.units {
			u.isRepaired = u.faults != nil && len(u.base.Replace) == 0
		}
	case isFailure && !failure.unit.wasLockable:
		g.takeNewest()
	case isFailure:
		g.blockAll(failure.Holder(nil))
	default: // nothing was proven, so nothing changes
		g.blockAll("the search reached its limit")
		for _, u := range g.units {
			u.hitLimit = true
		}
	}
}

func (u *unit) leaveOut(entries []*resolve.Entry) {
	u.unverified = []string{"the resolver ignores the entries that cannot be locked"}
	for _, entry := range entries {
		u.base.Replace[entry.Place] = nil
	}
	for _, t := range u.tasks() {
		_, t.isLeftOut = u.base.Replace[t.place()]
		if t.isLeftOut && t.hasOptions() {
			t.blocked = "no update resolves its conflict"
		}
	}
}

// search returns nil once it has found constraints that are proven to lock.
func (g *group) search(ctx context.Context) error {
	for round := 1; ; round++ {
		s := newSearch(g.units)
		if err := s.run(ctx); err != nil {
			return err
		}
		solutions, err := s.verify(ctx)
		if err == nil {
			for i, u := range g.units {
				u.hitLimit = s.hitLimit
				u.noteGaps(solutions[i].Gaps)
				u.noteLeniency()
			}
			return nil
		}
		failure, isFailure := errors.AsType[*unitFailure](err)
		if !isFailure || round == maxRounds {
			return err
		}
		g.backOff(failure.Failure)
	}
}

// backOff stops splitting the entries that a failure involves, or else stops raising them.
func (g *group) backOff(failure *resolve.Failure) {
	for _, u := range g.units {
		for _, t := range u.tasks() {
			isInvolved := slices.ContainsFunc(
				failure.Entries,
				func(e *resolve.Entry) bool { return e.Place == t.place() },
			)
			if isInvolved && len(t.parts) > 1 {
				t.makeParts(false)
			} else if isInvolved && t.pieces() != nil {
				t.blocked = failure.Holder(nil)
			}
		}
	}
}

func (u *unit) noteGaps(gaps []*resolve.Gap) {
	for _, gap := range gaps {
		if gap.Kind == resolve.IndexFailure {
			u.failures = append(u.failures, gap.Err)
		}
	}
	u.unverified = append(u.unverified, resolve.DescribeGaps(gaps)...)
}

// noteLeniency says that a lenient solution is enough for an installer, but proves nothing about a lock file.
func (u *unit) noteLeniency() {
	command, err := u.root().Manager.LockCommand(u.root())
	if u.base.Lenient && err == nil && u.unverified == nil {
		u.unverified = []string{fmt.Sprintf("whether %q finds a solution depends on its order of work", command)}
	}
}

func (g *group) blockAll(reason string) {
	for _, u := range g.units {
		for _, t := range u.tasks() {
			if t.hasOptions() {
				t.blocked = reason
			}
		}
	}
}

// takeNewest gives each part its highest option without proof.
func (g *group) takeNewest() {
	for _, u := range g.units {
		u.unverified = []string{"too many entries cannot be locked"}
		for _, t := range u.tasks() {
			for _, p := range t.parts {
				p.chosen = 0
			}
		}
	}
}
