package resolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pylint-deps/pylint-deps/internal/model/manager"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// Indexes says which indexes a project's package manager asks. It is safe for concurrent use.
type Indexes struct {
	Project *project.Project
	// DefaultURL replaces PyPI, unless it is "".
	DefaultURL string
	// Environment has the user's settings. If it is nil, there are none.
	Environment *project.Environment
	Now         time.Time
	// Users are the problems of other projects that have this one behind a path or as a member. See [UsersOf].
	Users []*Problem
}

// For returns the indexes for a dependency of owner. siblings are those on the same package that name an origin.
func (x Indexes) For(
	owner *project.Project, d *project.Dependency, siblings []*project.Dependency,
) (project.IndexPlan, error) {
	query := project.IndexQuery{
		Dependency:      d,
		Owner:           owner,
		Siblings:        siblings,
		DefaultURL:      cmp.Or(x.DefaultURL, index.PyPI),
		DefaultIsChosen: x.DefaultURL != "",
		Environment:     x.Environment,
		Now:             x.Now,
	}
	plan, err := manager.Indexes(x.Project, query)
	if err != nil || plan.SkipReason != "" {
		return plan, err
	}
	return x.planForUsers(query, plan)
}

// IsTooNew reports whether the package manager's own minimum age hides a release.
func (x Indexes) IsTooNew(source index.Source, r index.Release) bool {
	cutoff := x.Now.Add(-time.Duration(source.MinAge) * 24 * time.Hour)
	return source.MinAge > 0 &&
		slices.ContainsFunc(r.Files, func(f index.File) bool { return f.Uploaded.After(cutoff) })
}

// IsCutOff reports whether the cutoff of an index leaves a release no file, or only yanked ones where it had others.
func IsCutOff(source index.Source, r index.Release) bool {
	if source.Cutoff.Time.IsZero() {
		return false
	}
	isYanked := r.Yanked()
	isLeft := func(f index.File) bool {
		return !f.Uploaded.IsZero() && f.Uploaded.Before(source.Cutoff.Time) && f.Yanked == isYanked
	}
	return !slices.ContainsFunc(r.Files, isLeft)
}

// DescribeCutOff says why [IsCutOff] holds, as the rest of a sentence about the release.
func DescribeCutOff(source index.Source, r index.Release) string {
	if _, isDated := r.Uploaded(); !isDated {
		return fmt.Sprintf("has no upload time, so %s leaves it out", source.Cutoff.Setting)
	}
	return "is too new for " + source.Cutoff.Setting
}

// Answer is what one index lists for a package.
type Answer struct {
	index.Page
	Source index.Source
}

// Ask returns the answers of one round of indexes. It stops at the
// first failure, so that a public index never stands in for a private one.
func Ask(ctx context.Context, client Client, round []index.Source, pkg string) ([]Answer, error) {
	var answers []Answer
	for _, source := range round {
		page, err := client.Page(ctx, source, pkg)
		if err != nil && !errors.Is(err, index.ErrNotFound) {
			return nil, err
		}
		answers = append(answers, Answer{Page: page, Source: source})
		if source.Final && err == nil || source.FinalIfForbidden && errors.Is(err, index.ErrNotFoundAsForbidden) {
			break
		}
	}
	return answers, nil
}

// Listed is a release with the index that lists it.
type Listed struct {
	index.Release
	Source index.Source
}

// Merge returns the releases in some answers, the newest first.
// A version that several indexes have comes from the first on which it is not cut off.
func Merge(answers []Answer) []Listed {
	var releases, cutOff []Listed
	for _, answer := range answers {
		for _, r := range index.Releases(answer.Files) {
			if IsCutOff(answer.Source, r) {
				cutOff = append(cutOff, Listed{r, answer.Source})
			} else {
				releases = append(releases, Listed{r, answer.Source})
			}
		}
	}
	releases = append(releases, cutOff...)
	slices.SortStableFunc(releases, func(a, b Listed) int { return b.Version.Compare(a.Version) })
	return slices.CompactFunc(releases, func(a, b Listed) bool { return a.Version.Compare(b.Version) == 0 })
}
