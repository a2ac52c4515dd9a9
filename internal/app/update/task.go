package update

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pylint-deps/pylint-deps/constraints"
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
	// rounds are the indexes to ask. A later round is asked only if the earlier ones have no matching release.
	rounds  [][]index.Source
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

func (t *task) written() *manifest.Constraint { return t.dependency.Entry.Version }

// listed is a release with the index that lists it.
type listed struct {
	index.Release
	source index.Source
}

func (t *task) lookUp(ctx context.Context, u Updater) {
	releases, err := t.ask(ctx, u.Client)
	if err != nil {
		t.failure = err
		return
	}
	t.findCandidates(releases, u.Now)
	if t.leftAlone != "" {
		return
	}
	if t.file.Job.Settings.Split && u.Mode == Resolve {
		t.readPythons(ctx, u.Client)
	}
	t.makeParts(t.file.Job.Settings.Split)
}

// ask returns the releases, the newest first. It stops at the first
// failure, so that a public index never stands in for a private one.
func (t *task) ask(ctx context.Context, client resolve.Client) ([]listed, error) {
	var releases []listed
	var asked []string
	for _, round := range t.rounds {
		for _, source := range round {
			page, err := client.Page(ctx, source, t.dependency.Package)
			if err != nil && !errors.Is(err, index.ErrNotFound) {
				return nil, err
			}
			asked = append(asked, source.String())
			t.noteStatus(page)
			for _, r := range index.Releases(page.Files) {
				releases = append(releases, listed{r, source})
			}
		}
		if slices.ContainsFunc(releases, func(r listed) bool { return t.dependency.Versions.Allows(r.Version) }) {
			break
		}
	}
	if len(releases) == 0 && t.status != "" {
		return nil, fmt.Errorf("%s has no releases: %s", t.dependency.Package, t.status)
	}
	if len(releases) == 0 {
		return nil, fmt.Errorf("the package %s was not found on %s", t.dependency.Package, phrase.List(asked, "or"))
	}
	slices.SortStableFunc(releases, func(a, b listed) int { return b.Version.Compare(a.Version) })
	return slices.CompactFunc(releases, func(a, b listed) bool { return a.Version.Compare(b.Version) == 0 }), nil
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
		var group errgroup.Group
		for _, c := range batch {
			if !c.pythons.IsAny() {
				continue
			}
			group.Go(func() error {
				// Where there is no metadata, the resolver says so.
				metadata, _ := client.Metadata(ctx, c.source, t.dependency.Package, c.Release)
				if versions, declared := metadata.Pythons(); declared {
					c.pythons = versions
					c.pythonsText = metadata.RequiresPython
				}
				return nil
			})
		}
		_ = group.Wait() // no error is returned
		if slices.ContainsFunc(batch, func(c *candidate) bool { return t.covers(c, t.pythons()) }) {
			return
		}
	}
}
