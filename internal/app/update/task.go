package update

import (
	"context"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/crash"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/internal/registry/resolve"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// task is one entry on its way to a new constraint.
type task struct {
	file       *file
	dependency *project.Dependency
	line       int
	// leftAlone says why the entry is not raised whatever the index has, or is "".
	leftAlone string
	// plans are the indexes to ask, for each place that the entry's package comes from.
	plans []project.IndexPlan
	// origins has what each plan found, if there are several.
	origins []origin
	failure error
	// status says that the project is archived, quarantined or deprecated, or is "".
	status string

	// base is the version that steps are counted from.
	base constraints.Version
	// candidates are the releases from base on, the newest first.
	candidates []*candidate
	// parts has one item, unless the entry is split by Python.
	parts []*part
	// blocked says why the entry keeps its constraint although it has options, or is "".
	blocked string
	// isLeftOut means that the entry cannot be locked, and that the others were solved without it.
	isLeftOut bool
}

// origin is the releases that one plan finds.
type origin struct {
	name     string
	releases []resolve.Listed
}

func (t *task) written() *manifest.Constraint { return t.dependency.Entry.Version }

func (t *task) lookUp(ctx context.Context, u Updater) {
	var all []resolve.Answer
	for _, plan := range t.plans {
		answers, err := t.ask(ctx, u.Client, plan)
		if err != nil {
			t.failure = err
			return
		}
		all = append(all, answers...)
		if len(t.plans) > 1 {
			t.origins = append(t.origins, origin{name: describeIndexes(answers), releases: resolve.Merge(answers)})
		}
	}
	t.findCandidates(resolve.Merge(all), u.Now)
	if t.leftAlone != "" {
		return
	}
	if t.file.Job.Settings.Split && u.Mode == Resolve {
		t.readPythons(ctx, u.Client)
	}
	t.makeParts(t.file.Job.Settings.Split)
}

// ask goes on to a later round only if the earlier ones have no matching release.
func (t *task) ask(ctx context.Context, client resolve.Client, plan project.IndexPlan) ([]resolve.Answer, error) {
	var all []resolve.Answer
	for i, round := range plan.Rounds {
		if i > 0 && slices.ContainsFunc(resolve.Merge(all), t.allows) {
			break
		}
		answers, err := resolve.Ask(ctx, client, round, t.dependency.Package)
		if err != nil {
			return nil, err
		}
		all = append(all, answers...)
	}
	for _, answer := range all {
		t.noteStatus(answer.Page)
	}
	switch {
	case slices.ContainsFunc(all, func(answer resolve.Answer) bool { return len(answer.Files) > 0 }):
		return all, nil
	case t.status != "":
		return nil, fmt.Errorf("%s has no releases: %s", t.dependency.Package, t.status)
	}
	return nil, fmt.Errorf("the package %s was not found on %s", t.dependency.Package, describeIndexes(all))
}

func describeIndexes(answers []resolve.Answer) string {
	names := make([]string, len(answers))
	for i, answer := range answers {
		names[i] = answer.Source.String()
	}
	return phrase.List(names, "or")
}

func (t *task) noteStatus(page index.Page) {
	if page.Status == index.Active {
		return
	}
	t.status = "the project is " + string(page.Status)
	if page.StatusReason != "" {
		t.status += fmt.Sprintf(" (%.80s)", page.StatusReason)
	}
}

// readPythons takes Requires-Python from the metadata where the page leaves
// it out, down to the first release that supports all Pythons of the entry.
func (t *task) readPythons(ctx context.Context, client resolve.Client) {
	const batchSize, mostReleases = 8, 200
	usable := slices.DeleteFunc(slices.Clone(t.candidates), func(c *candidate) bool { return c.obstacle != "" })
	for batch := range slices.Chunk(usable[:min(len(usable), mostReleases)], batchSize) {
		var group crash.Group
		for _, c := range batch {
			if !c.pythons.IsAny() {
				continue
			}
			group.Go(func() {
				// Where there is no metadata, the resolver says so.
				metadata, _ := client.Metadata(ctx, c.Source, t.dependency.Package, c.Release)
				if versions, declared := metadata.Pythons(); declared {
					c.pythons = versions
					c.pythonsText = metadata.RequiresPython
				}
			})
		}
		group.Wait()
		if slices.ContainsFunc(batch, func(c *candidate) bool { return t.covers(c, t.pythons()) }) {
			return
		}
	}
}
