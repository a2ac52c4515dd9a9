package standard

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// SkipReason says why no index may be asked for a package, or returns "". It is for a manager that does not follow
// the settings of uv and PDM: they still show that a name may be private, and then it must not go to a public index.
func SkipReason(p *project.Project, query project.IndexQuery) string {
	if reason := reasonInSettings(p, query); reason != "" {
		return reason
	}
	if origin := query.Origin(); origin.IsDirect() {
		return "another entry takes it from " + origin.String()
	}
	return ""
}

func reasonInSettings(p *project.Project, query project.IndexQuery) string {
	tool := p.Document.Root.Get("tool")
	switch {
	case hasUVSource(p, query.Dependency.Package):
		return "it has an entry in [tool.uv.sources]"
	case query.DefaultIsChosen:
		return ""
	case DeclaresUVIndexes(tool.Get("uv")):
		return "the project declares uv indexes; choose one with --index-url"
	case tool.Get("pdm", "source") != nil:
		return "the project declares pdm indexes; choose one with --index-url"
	}
	return ""
}

// reasonAbove looks for the same in the uv workspaces and uv.toml files around the project.
func reasonAbove(p *project.Project, query project.IndexQuery) (string, error) {
	for dir := filepath.Dir(fsys.Absolute(p.Path)); ; dir = filepath.Dir(dir) {
		if root := p.ProjectIn(dir); root != nil && root.Document.Root.Get("tool", "uv", "workspace") != nil {
			if reason := reasonInSettings(root, query); reason != "" {
				return reason, nil
			}
		}
		if !query.DefaultIsChosen {
			settings, err := ReadUVSettings(p.Files(), filepath.Join(dir, "uv.toml"))
			if err != nil {
				return "", err
			}
			if DeclaresUVIndexes(settings) {
				return "uv.toml sets uv's indexes; choose one with --index-url", nil
			}
		}
		if dir == filepath.Dir(dir) {
			return "", nil
		}
	}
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
