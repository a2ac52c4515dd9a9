package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// findSources says which indexes to ask, or why none. placed are the needs for the same package that name an origin.
func (t *task) findSources(placed []*project.Dependency) {
	f := t.file
	plan, err := f.Manager.Indexes(f.Project, project.IndexQuery{
		Dependency:      t.need,
		Siblings:        placed,
		DefaultURL:      cmp.Or(f.settings.IndexURL, index.PyPI),
		DefaultIsChosen: f.settings.IndexURL != "",
		Environment:     f.environment,
	})
	t.rounds = plan.Rounds
	t.reason = plan.SkipReason
	t.fault = err
}

// ask stops at the first failure, so that nothing falls back from a private source to a public one.
func (t *task) ask(ctx context.Context, client Index) ([]index.Release, error) {
	var found []index.File
	var releases []index.Release
	var asked []string
	for _, round := range t.rounds {
		for _, source := range round {
			page, err := client.Page(ctx, source, t.need.Package)
			if err != nil && !errors.Is(err, index.ErrNotFound) {
				return nil, err
			}
			found, asked = append(found, page.Files...), append(asked, source.String())
		}
		releases = index.Releases(found)
		if slices.ContainsFunc(releases, func(r index.Release) bool { return t.need.Versions.Allows(r.Version) }) {
			break
		}
	}
	if len(releases) == 0 {
		return nil, fmt.Errorf("the package %s was not found on %s", t.need.Package, phrase.List(asked, "or"))
	}
	return releases, nil
}
