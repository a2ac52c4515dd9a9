package resolve

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// maxFaults bounds how many independent conflicts are reported for one project.
const maxFaults = 10

// Diagnosis says whether a project can be locked as it is.
type Diagnosis struct {
	// Faults are independent of each other. There are none if the project can be locked, or may be.
	Faults []Fault
	// Rest leaves out the entries at fault, and Solution solves it. That is nil if too many are at fault.
	Rest     Query
	Solution *Solution
}

// Fault is one reason why a project cannot be locked.
type Fault struct {
	*Failure
	// Changes are alternatives. Each was checked to resolve once the project's other faults are fixed too.
	Changes []string
}

// Diagnose solves the project as it is. An error is [ErrLimit] or the context's.
func (p *Problem) Diagnose(ctx context.Context) (Diagnosis, error) {
	d := Diagnosis{Rest: Query{Replace: map[Place][]*Demand{}, Preferred: p.lockedVersions()}}
	for {
		solution, err := p.solveAtAll(ctx, &d.Rest)
		failure := AsFailure(err)
		if failure == nil && err != nil {
			return d, err
		}
		if failure == nil || len(d.Faults) == maxFaults {
			d.Solution = solution
			break
		}
		d.Faults = append(d.Faults, Fault{Failure: failure})
		for _, entry := range failure.AtFault() {
			d.Rest.Replace[entry.Place] = nil
		}
	}
	d.Faults = slices.DeleteFunc(d.Faults, func(f Fault) bool { return f.isDoubtful })
	// The settings that are not followed may resolve the conflicts.
	if p.policy.Caveat != "" || len(d.Faults) == 0 {
		d.Faults = nil
	}
	p.advise(ctx, &d)
	return d, ctx.Err()
}

// solveAtAll tries a query strictly and then leniently. It leaves the query as it was last tried.
func (p *Problem) solveAtAll(ctx context.Context, query *Query) (*Solution, error) {
	query.Lenient = false
	solution, err := p.Solve(ctx, *query)
	if AsFailure(err) == nil {
		return solution, err
	}
	query.Lenient = true
	return p.Solve(ctx, *query)
}

// advise finds changes for each fault. Where one Python range that is too wide
// explains them all, it keeps only the first, because they are then one mistake.
func (p *Problem) advise(ctx context.Context, d *Diagnosis) {
	if len(d.Faults) > 1 {
		whole := advisor{p, Query{Preferred: d.Rest.Preferred}, d.Faults[0].Failure}
		if change := whole.narrowPythons(ctx); change != "" {
			d.Faults = []Fault{{Failure: whole.failure, Changes: []string{change}}}
			return
		}
	}
	if d.Solution == nil {
		return
	}
	for i, fault := range d.Faults {
		others := d.Rest
		others.Replace = maps.Clone(others.Replace)
		maps.DeleteFunc(others.Replace, func(place Place, _ []*Demand) bool {
			return slices.ContainsFunc(fault.AtFault(), func(e *Entry) bool { return e.Place == place })
		})
		d.Faults[i].Changes = advisor{p, others, fault.Failure}.changes(ctx)
	}
}

// Help offers the changes in one sentence, or is "".
func (f Fault) Help() string { return strings.Join(f.Changes, ", or ") }

// UnresolvableIn returns the faults in which a project has an entry. The root of a workspace gets all.
func (d Diagnosis) UnresolvableIn(p *project.Project) []project.Unresolvable {
	file := FileOf(p)
	// The problem may have been read from another copy of the manifest.
	own := map[int]*manifest.Entry{}
	for e := range p.Entries() {
		own[e.Span.Start] = e
	}
	var all []project.Unresolvable
	for _, f := range d.Faults {
		u := project.Unresolvable{Summary: f.Error(), Steps: f.Steps(), Help: f.Help()}
		isDirectAndUnusable := len(f.chain) == 1 && len(f.unusable) == 1
		u.IsLocalPythonMismatch = isDirectAndUnusable && f.chain[0].edge.Origin.Kind == project.Path
		entries := f.written()
		for _, entry := range entries {
			if e := own[entry.Offset]; entry.File == file && e != nil {
				u.Entries = append(u.Entries, e)
			} else {
				other := project.ForeignEntry{Entry: entry.Dependency.Entry, In: entry.Project.Manifest}
				u.Others = append(u.Others, other)
			}
		}
		w := p.Manager.Workspace(p)
		u.IsPostponed = w != nil && p.LockIsFresh()
		switch {
		case u.Entries != nil:
			u.At = project.SpanOf(u.Entries[0])
		case w != nil && FileOf(w.Root()) == file && entries != nil:
			u.At = w.ListedAt[entries[0].Project]
			u.EchoOf = entries[0].Project.Path
		default:
			continue
		}
		all = append(all, u)
	}
	return all
}
