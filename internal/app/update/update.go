// Package update raises constraints to the newest releases that work where their entries apply.
package update

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Index lists the files of packages.
type Index interface {
	Page(ctx context.Context, source index.Source, pkg string) (index.Page, error)
}

// Updater holds what all manifests of a run share.
type Updater struct {
	Index Index
	Files fsys.Source
	Now   time.Time
	// Environment has the user's settings for indexes. If it is nil, there are none.
	Environment *project.Environment
	// Progress, unless it is nil, hears of each entry whose releases have come.
	Progress func(done, total int)
}

// Job is one manifest with its settings.
type Job struct {
	Manifest *manifest.Manifest
	Settings config.Update
}

// Outcome is the result of a run, in the shape of its JSON. Nothing has been written yet.
type Outcome struct {
	Updates []Update  `json:"updates"`
	Skipped []Skipped `json:"skipped"`
	// Changes has an item for each job, which is zero where nothing changes.
	Changes   []fixer.Change `json:"-"`
	Faults    []error        `json:"-"`
	NeedsLock bool           `json:"-"`
}

// Place is the entry that something is said of.
type Place struct {
	File       string `json:"file"`
	Line       int    `json:"line"`
	Dependency string `json:"dependency"`
}

// Update is one raised constraint. A split entry gives one for each part that is raised.
type Update struct {
	Place
	From    string      `json:"from"`
	To      string      `json:"to"`
	Version string      `json:"version"`
	Step    config.Step `json:"step"`
	Python  string      `json:"python,omitempty"`
}

// Skipped says why an entry did not get the newest release.
type Skipped struct {
	Place
	Reason string `json:"reason"`
	from   string
}

// file is a job at work.
type file struct {
	*project.Project
	settings    config.Update
	environment *project.Environment
	tasks       []*task
	// prereleases has the standard entries for which Poetry's table allows them.
	prereleases map[*manifest.Entry]bool
}

// task is one entry on its way to a new constraint.
type task struct {
	file *file
	need *project.Dependency
	// rounds are the sources to ask; a later round only if the earlier ones have no release that fits.
	rounds   [][]project.Index
	releases []index.Release
	fault    error

	updates []Update
	edits   []tomltree.Edit
	reason  string
}

// Run works out the updates for all jobs together, so that none adds an error to another's manifest.
func (u Updater) Run(ctx context.Context, jobs []Job) Outcome {
	outcome := Outcome{Updates: []Update{}, Skipped: []Skipped{}, Changes: make([]fixer.Change, len(jobs))}
	loader := manager.NewLoader(u.Files)
	var all []*file
	var asking []*task
	for _, job := range jobs {
		p, _ := loader.Open(job.Manifest) // what the lock holds plays no part
		f := &file{Project: p, settings: job.Settings, environment: u.Environment}
		if err := f.chooseEntries(); err != nil {
			outcome.Faults = append(outcome.Faults, fmt.Errorf("cannot update %s: %w", f.Path, err))
		}
		all = append(all, f)
		asking = append(asking, slices.DeleteFunc(slices.Clone(f.tasks), func(t *task) bool { return t.rounds == nil })...)
	}
	if u.askAll(ctx, asking); ctx.Err() != nil {
		return outcome
	}
	for _, t := range asking {
		if t.fault == nil {
			t.plan(u.Now)
		}
	}
	dropHarmful(all, u.Files)
	outcome.Faults = append(outcome.Faults, unknownNames(all)...)
	for i, f := range all {
		outcome.collect(i, f)
	}
	return outcome
}

func (u Updater) askAll(ctx context.Context, tasks []*task) {
	var waiting sync.WaitGroup
	var mutex sync.Mutex
	done := 0
	// The client bounds the requests. This only keeps a huge manifest from taking a goroutine for each entry.
	slots := make(chan struct{}, 256)
	for _, t := range tasks {
		slots <- struct{}{}
		waiting.Go(func() {
			t.releases, t.fault = t.ask(ctx, u.Index)
			mutex.Lock()
			defer mutex.Unlock()
			if done++; u.Progress != nil {
				u.Progress(done, len(tasks))
			}
			<-slots
		})
	}
	waiting.Wait()
}

func (f *file) edits() []tomltree.Edit {
	var edits []tomltree.Edit
	for _, t := range f.tasks {
		edits = append(edits, t.edits...)
	}
	return edits
}

func (o *Outcome) collect(job int, f *file) {
	var err error
	if edits := f.edits(); edits != nil {
		if o.Changes[job], err = fixer.Apply(f.Path, f.Source, edits); err != nil {
			o.Faults = append(o.Faults, err)
			return
		}
		o.NeedsLock = o.NeedsLock || f.Manager.LockFormat() != nil
	}
	lines := tomltree.NewLines(f.Source)
	for _, t := range f.tasks {
		e := t.need.Entry
		place := Place{filepath.ToSlash(f.Path), lines.Number(e.Version.Span.Start), e.Name.Value}
		for _, update := range t.updates {
			update.Place = place
			o.Updates = append(o.Updates, update)
		}
		if t.fault != nil {
			t.reason = t.fault.Error()
			if !slices.ContainsFunc(o.Faults, func(known error) bool { return known.Error() == t.reason }) {
				o.Faults = append(o.Faults, t.fault)
			}
		}
		if t.reason != "" {
			o.Skipped = append(o.Skipped, Skipped{place, redact.Text(t.reason), cmp.Or(e.Version.Value, "*")})
		}
	}
}
