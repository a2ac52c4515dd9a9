package standard

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// SkipReason says why no index may be asked for a package, or returns "". It is for a manager that does not follow
// PDM's sources: they still show that a name may be private, and then it must not go to a public index.
func SkipReason(p *project.Project, query project.IndexQuery) string {
	if !query.DefaultIsChosen && p.Document.Root.Get("tool", "pdm", "source") != nil {
		return "the project declares pdm indexes; choose one with --index-url"
	}
	if origin := query.Origin(); origin.IsDirect() {
		return "another entry takes it from " + origin.String()
	}
	return ""
}

// ReadUVSettings returns the content of a uv.toml, or nil if it does not exist.
func ReadUVSettings(files fsys.Source, path string) (*tomltree.Node, error) {
	data, err := files.ReadFile(path, manifest.MaxSize)
	if fsys.Absent(err) || errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))
	}
	document := tomltree.Parse(data)
	if document.Invalid == nil {
		return document.Root, nil
	}
	// The parser's own message may quote a password.
	line, column := tomltree.NewLines(document.Source).Position(document.Invalid.Span.Start)
	return nil, fmt.Errorf("%s:%d:%d: invalid TOML, so uv's settings cannot be read", path, line, column)
}

// DeclaresUVIndexes reports whether a table of uv's settings says where packages come from.
func DeclaresUVIndexes(settings *tomltree.Node) bool {
	isSet := func(key string) bool { return settings.Get(key) != nil }
	return slices.ContainsFunc([]string{"index", "index-url", "extra-index-url", "find-links", "no-index"}, isSet)
}

func hasUVSource(p *project.Project, pkg string) bool {
	for source := range p.Document.Root.Get("tool", "uv", "sources").Children() {
		if pkgname.Normalize(source.Key) == pkg {
			return true
		}
	}
	return false
}
