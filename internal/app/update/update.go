// Package update raises constraints to the newest releases that can be locked together.
//
// Each chosen entry is a task. Its releases give it a list of options, which are
// the constraints that it could get, and the resolver then picks among those.
package update

import (
	"context"
	"fmt"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Updater holds what all manifests of a run share.
type Updater struct {
	Client resolve.Client
	Files  fsys.Source
	// Environment has the user's settings for indexes. If it is nil, there are none.
	Environment *project.Environment
	Now         time.Time
	Mode        Mode
}

// Mode says where the new versions come from.
type Mode uint8

// The modes.
const (
	// Resolve takes the newest releases that can be locked together.
	Resolve Mode = iota
	// NoResolve takes the newest release for each entry by itself.
	NoResolve
	// FromLock takes the locked versions, and asks no index.
	FromLock
)

// Job is one manifest with its settings.
type Job struct {
	Manifest *manifest.Manifest
	Settings config.Update
	// OwnMinAge means that Settings.MinAge was given, and so replaces the package manager's minimum age.
	OwnMinAge bool
}

// file is a job in progress.
type file struct {
	*project.Project
	Job   Job
	unit  *unit
	tasks []*task
	// err says why the manifest cannot be updated at all.
	err error
	// prereleases has the entries of standard lists for which another entry allows pre-releases.
	prereleases map[*manifest.Entry]bool
}

// Run works out the updates for all jobs together, so that none breaks another's project. It writes nothing.
// A job that triggers a bug is left out, with a failure.
func (u Updater) Run(ctx context.Context, jobs []Job) Outcome {
	pathOf := func(job Job) string { return job.Manifest.Path }
	outcome, err := crash.Isolate(jobs, pathOf, func(jobs []Job) Outcome { return u.run(ctx, jobs) })
	outcome.fail(err)
	return outcome
}

func (u Updater) run(ctx context.Context, jobs []Job) Outcome {
	loader := manager.NewLoader(u.Files)
	resolver := resolve.New(ctx, u.Client)
	defer resolver.Close()
	files := make([]*file, len(jobs))
	for i, job := range jobs {
		p, _ := loader.Open(job.Manifest) // an unreadable lock file only leaves less to go on
		files[i] = &file{Project: p, Job: job}
	}
	units := u.unitsOf(resolver, files)
	for _, f := range files {
		if err := f.chooseEntries(u.Mode); err != nil {
			f.err = fmt.Errorf("cannot update %s: %w", f.Path, err)
		}
	}
	switch u.Mode {
	case Resolve:
		u.resolve(ctx, groupsOf(ctx, resolver, units), files)
	case NoResolve:
		u.lookUp(ctx, files)
		dropHarmful(files, u.Files)
	case FromLock:
		planFromLocks(files)
		dropHarmful(files, u.Files)
	}
	if ctx.Err() != nil {
		return Outcome{}
	}
	return collect(files, u.Mode)
}

// lookUp gives each task its releases and options.
func (u Updater) lookUp(ctx context.Context, files []*file) {
	var group crash.Group
	// The client bounds the requests. This only keeps a huge manifest from taking a goroutine for each entry.
	group.SetLimit(256)
	for _, f := range files {
		for _, t := range f.tasks {
			if t.plans != nil {
				group.Go(func() { t.lookUp(ctx, u) })
			}
		}
	}
	group.Wait()
}

func (f *file) edits() []tomltree.Edit {
	var edits []tomltree.Edit
	for _, t := range f.tasks {
		edits = append(edits, t.edits()...)
	}
	return edits
}
