package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// findSources says which indexes to ask, or why none. placed are the needs for the same package that name an origin.
func (t *task) findSources(placed []*project.Need) {
	f, e := t.file, t.need.Entry
	tool := f.Document.Root.Get("tool")
	for key := range tool.Get("uv", "sources").Children() {
		if pkgname.Normalize(key.Key) == e.Package {
			t.reason = "it has an entry in [tool.uv.sources]"
			return
		}
	}
	declared := cmp.Or(tool.Get("uv", "index"), tool.Get("uv", "index-url"), tool.Get("uv", "extra-index-url"), tool.Get("pdm", "source"))
	if declared != nil && f.settings.IndexURL == "" {
		t.reason = fmt.Sprintf("the project declares %s indexes; name the one to ask with --index-url", declared.Parent.Key)
		return
	}
	// One entry's source counts for the package's other entries, whose name must not leak to a public index.
	source := e.Source.Value
	for _, other := range placed {
		switch {
		case source != "" || other.When.And(t.need.When).IsEmpty():
		case other.Entry.Origin != manifest.Index:
			t.reason = "another entry takes it from " + project.DescribeOrigin(other.Entry)
			return
		default:
			source = other.Entry.Source.Value
		}
	}
	t.rounds, t.fault = f.rounds(source)
}

// rounds follows Poetry: all primary sources together, then each supplemental one.
func (f *file) rounds(named string) ([][]index.Source, error) {
	if slices.ContainsFunc(f.Problems, func(p manifest.Problem) bool { return p.Kind == manifest.BadSource }) {
		return nil, fmt.Errorf(`%s has an invalid source, so no index is asked; see "pylint-deps lint"`, f.Path)
	}
	fallback := index.Source{URL: cmp.Or(f.settings.IndexURL, index.PyPI)}
	rounds := [][]index.Source{nil}
	hasPyPI := false
	for _, declared := range f.Sources {
		source := index.Source{Name: declared.Name.Value, URL: declared.URL.Value}
		if strings.EqualFold(source.Name, "pypi") {
			if hasPyPI = true; source.URL == "" {
				source = fallback
			}
		}
		switch {
		case strings.EqualFold(declared.Name.Value, named):
			return [][]index.Source{{source}}, nil
		case project.IsPrimary(declared):
			rounds[0] = append(rounds[0], source)
		case declared.Priority.Value != "explicit":
			rounds = append(rounds, []index.Source{source})
		}
	}
	implicitPyPI := rounds[0] == nil && !hasPyPI
	switch {
	case implicitPyPI && strings.EqualFold(named, "pypi"):
		return [][]index.Source{{fallback}}, nil
	case named != "":
		return nil, fmt.Errorf("%s does not declare the source %q", f.Path, named)
	case implicitPyPI:
		rounds[0] = []index.Source{fallback}
	case rounds[0] == nil && len(rounds) == 1:
		return nil, fmt.Errorf("all sources of %s are explicit, so there is none to ask", f.Path)
	}
	return rounds, nil
}

// ask stops at the first failure, so that nothing falls back from a private source to a public one.
func (t *task) ask(ctx context.Context, client Index) ([]index.Release, error) {
	var found []index.File
	var releases []index.Release
	var asked []string
	for _, round := range t.rounds {
		for _, source := range round {
			page, err := client.Page(ctx, source, t.need.Package())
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
		return nil, fmt.Errorf("the package %s was not found on %s", t.need.Package(), phrase.List(asked, "or"))
	}
	return releases, nil
}
