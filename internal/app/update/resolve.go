package update

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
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
	members []*member
	// diagnose waits for the members' diagnoses, which say whether they can be locked as they are.
	diagnose func() []diagnosis
}

type diagnosis struct {
	resolve.Diagnosis
	err error
}

// resolve chooses the options of all tasks.
func (u Updater) resolve(ctx context.Context, resolver *resolve.Resolver, files []*file) {
	groups := groupsOf(ctx, resolver, files)
	if len(groups) == 1 {
		go groups[0].diagnose() // it needs nothing from the look-ups, so it can overlap them
	}
	u.lookUp(ctx, files)
	for round := 1; ctx.Err() == nil; round++ {
		var workers errgroup.Group
		workers.SetLimit(parallelGroups)
		for _, g := range groups {
			workers.Go(func() error {
				g.update(ctx)
				return nil
			})
		}
		_ = workers.Wait() // each group keeps its own results
		// What was solved together with a change that the guard takes back must be solved again.
		dropped := dropHarmful(files, u.Files)
		groups = slices.DeleteFunc(groups, func(g *group) bool {
			return !slices.ContainsFunc(g.members, func(m *member) bool { return dropped[m.file] })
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
func groupsOf(ctx context.Context, resolver *resolve.Resolver, files []*file) []*group {
	var members []*member
	byPath := map[string]*member{}
	for _, f := range files {
		if f.err == nil {
			m := &member{file: f}
			members = append(members, m)
			byPath[fsys.Absolute(f.Path)] = m
		}
	}
	neighbours := map[*member][]*member{}
	for _, m := range members {
		for _, path := range m.pathFiles {
			if other := byPath[path]; other != nil {
				neighbours[m] = append(neighbours[m], other)
				neighbours[other] = append(neighbours[other], m)
			}
		}
	}
	var groups []*group
	isGrouped := map[*member]bool{}
	for _, first := range members {
		var joined []*member
		for queue := []*member{first}; len(queue) > 0; queue = queue[1:] {
			if m := queue[0]; !isGrouped[m] {
				isGrouped[m] = true
				joined = append(joined, m)
				queue = append(queue, neighbours[m]...)
			}
		}
		if joined != nil {
			groups = append(groups, newGroup(ctx, resolver, joined))
		}
	}
	return groups
}

func newGroup(ctx context.Context, resolver *resolve.Resolver, members []*member) *group {
	// The diagnoses have problems of their own, because they run at the same time as the search.
	problems := make([]*resolve.Problem, len(members))
	for i, m := range members {
		problems[i] = resolver.NewProblem(m.indexes)
	}
	diagnose := func() []diagnosis {
		diagnoses := make([]diagnosis, len(problems))
		for i, problem := range problems {
			diagnoses[i].Diagnosis, diagnoses[i].err = problem.Diagnose(ctx)
		}
		return diagnoses
	}
	return &group{members: members, diagnose: sync.OnceValue(diagnose)}
}

// update first tries to lock the whole projects, which an update can achieve even if they
// could not be locked before. Failing that, it leaves out the entries that no update can fix.
func (g *group) update(ctx context.Context) {
	go g.diagnose()
	for _, m := range g.members {
		m.base = resolve.Query{Replace: map[resolve.Place][]*resolve.Demand{}}
		m.unverified = nil
	}
	err := g.search(ctx)
	needsLeniency := false
	for i, d := range g.diagnose() {
		m := g.members[i]
		m.faults = d.Faults
		m.wasLockable = d.err == nil && len(d.Rest.Replace) == 0
		m.base.Lenient = d.Rest.Lenient
		needsLeniency = needsLeniency || d.Rest.Lenient
	}
	if err != nil && needsLeniency {
		err = g.search(ctx)
	}
	for range maxLeftOut {
		failure, isFailure := errors.AsType[*memberFailure](err)
		if !isFailure || failure.member.wasLockable {
			break
		}
		failure.member.leaveOut(failure.AtFault())
		err = g.search(ctx)
	}
	g.finish(err)
}

// finish settles what becomes of the entries after the last search has ended with err.
func (g *group) finish(err error) {
	failure, isFailure := errors.AsType[*memberFailure](err)
	switch {
	case err == nil:
		for _, m := range g.members {
			m.isRepaired = m.faults != nil && len(m.base.Replace) == 0
		}
	case isFailure && !failure.member.wasLockable:
		g.takeNewest()
	case isFailure:
		g.blockAll(failure.Holder(nil))
	default: // nothing was proven, so nothing changes
		g.blockAll("the search reached its limit")
		for _, m := range g.members {
			m.hitLimit = true
		}
	}
}

func (m *member) leaveOut(entries []*resolve.Entry) {
	m.unverified = []string{"the resolver ignores the entries that cannot be locked"}
	for _, entry := range entries {
		m.base.Replace[entry.Place] = nil
	}
	for _, t := range m.tasks {
		_, t.isLeftOut = m.base.Replace[t.place()]
		if t.isLeftOut && t.hasOptions() {
			t.blocked = "no update resolves its conflict"
		}
	}
}

// search returns nil once it has found constraints that are proven to lock.
func (g *group) search(ctx context.Context) error {
	for round := 1; ; round++ {
		s := newSearch(g.members)
		if err := s.run(ctx); err != nil {
			return err
		}
		solutions, err := s.verify(ctx)
		if err == nil {
			for i, m := range g.members {
				m.hitLimit = s.hitLimit
				m.noteGaps(solutions[i].Gaps)
				m.noteLeniency()
			}
			return nil
		}
		failure, isFailure := errors.AsType[*memberFailure](err)
		if !isFailure || round == maxRounds {
			return err
		}
		g.backOff(failure.Failure)
	}
}

// backOff stops splitting the entries that a failure involves, or else stops raising them.
func (g *group) backOff(failure *resolve.Failure) {
	for _, m := range g.members {
		for _, t := range m.tasks {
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

func (m *member) noteGaps(gaps []*resolve.Gap) {
	for _, gap := range gaps {
		if gap.Kind == resolve.IndexFailure {
			m.failures = append(m.failures, gap.Err)
		}
	}
	m.unverified = append(m.unverified, resolve.DescribeGaps(gaps)...)
}

// noteLeniency says that a lenient solution is enough for an installer, but proves nothing about a lock file.
func (m *member) noteLeniency() {
	command, err := m.Manager.LockCommand(m.Project)
	if m.base.Lenient && err == nil && m.unverified == nil {
		m.unverified = []string{fmt.Sprintf("whether %q finds a solution depends on its order of work", command)}
	}
}

func (g *group) blockAll(reason string) {
	for _, m := range g.members {
		for _, t := range m.tasks {
			if t.hasOptions() {
				t.blocked = reason
			}
		}
	}
}

// takeNewest gives each part its highest option without proof.
func (g *group) takeNewest() {
	for _, m := range g.members {
		m.unverified = []string{"too many entries cannot be locked"}
		for _, t := range m.tasks {
			for _, p := range t.parts {
				p.chosen = 0
			}
		}
	}
}
