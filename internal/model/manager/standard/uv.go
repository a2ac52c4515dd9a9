package standard

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const uvSettingsName = "uv.toml"

// usesUV reports whether the project shows that uv is what locks it.
func usesUV(p *project.Project) bool {
	command, err := Manager{}.LockCommand(p)
	return err == nil && command.Arguments[0] == "uv"
}

// workspaceRoot returns the nearest project, at or above this one, that declares a uv workspace, or nil.
func workspaceRoot(p *project.Project) *project.Project {
	candidate := p
	for dir := filepath.Dir(fsys.Absolute(p.Path)); ; dir = filepath.Dir(dir) {
		if candidate != nil && candidate.Document.Root.Get("tool", "uv", "workspace") != nil {
			return candidate
		}
		if dir == filepath.Dir(dir) {
			return nil
		}
		candidate = p.ProjectIn(filepath.Dir(dir))
	}
}

// uvSettingsFile returns the content of the nearest uv.toml at or above the project, or nil.
func uvSettingsFile(p *project.Project) (*tomltree.Node, error) {
	for dir := filepath.Dir(fsys.Absolute(p.Path)); ; dir = filepath.Dir(dir) {
		path := filepath.Join(dir, uvSettingsName)
		data, err := p.Files().ReadFile(path, manifest.MaxSize)
		switch {
		case err == nil:
			return parseUVSettings(path, data)
		case !fsys.Absent(err) && !errors.Is(err, errors.ErrUnsupported):
			return nil, fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))
		case dir == filepath.Dir(dir):
			return nil, nil
		}
	}
}

// parseUVSettings leaves out the parser's own message, because that may quote a password.
func parseUVSettings(path string, data []byte) (*tomltree.Node, error) {
	document := tomltree.Parse(data)
	if document.Invalid == nil {
		return document.Root, nil
	}
	line, column := tomltree.NewLines(document.Source).Position(document.Invalid.Span.Start)
	return nil, fmt.Errorf("%s:%d:%d: invalid TOML, so uv's settings cannot be read", path, line, column)
}

// firstKey returns the first of some keys that a table has, or "".
func firstKey(table *tomltree.Node, keys ...string) string {
	for _, key := range keys {
		if table.Get(key) != nil {
			return key
		}
	}
	return ""
}

func declaresUVIndexes(settings *tomltree.Node) bool {
	return firstKey(settings, "index", "index-url", "extra-index-url") != ""
}

// uvIndexesOutsideManifest names the file or variable that gives uv its indexes, or returns "".
func uvIndexesOutsideManifest(p *project.Project, environment *project.Environment) (string, error) {
	if settings, err := uvSettingsFile(p); err != nil || declaresUVIndexes(settings) {
		return uvSettingsName, err
	}
	if !usesUV(p) {
		return "", nil
	}
	for _, name := range []string{"UV_INDEX", "UV_DEFAULT_INDEX", "UV_INDEX_URL", "UV_EXTRA_INDEX_URL"} {
		if environment.Getenv(name) != "" {
			return name, nil
		}
	}
	for _, path := range []string{
		environment.Getenv("UV_CONFIG_FILE"),
		environment.Under("XDG_CONFIG_HOME", "uv", uvSettingsName),
		environment.Under("APPDATA", "uv", uvSettingsName),
		environment.UnderHome(".config", "uv", uvSettingsName),
	} {
		data, err := environment.ReadSettings(path)
		if err != nil {
			return "", err
		}
		if settings, err := parseUVSettings(path, data); err != nil || declaresUVIndexes(settings) {
			return path, err
		}
	}
	return "", nil
}

// unreadUVSetting names a setting of uv that changes which versions can be locked, or returns "".
func unreadUVSetting(p *project.Project) string {
	keys := []string{
		"constraint-dependencies", "override-dependencies", "exclude-dependencies", "dev-dependencies",
		"dependency-metadata", "dependency-groups", "environments", "required-environments",
		"exclude-newer", "find-links", "conflicts",
	}
	if workspaceRoot(p) != nil {
		return "the other members of the uv workspace"
	}
	if key := firstKey(p.Document.Root.Get("tool", "uv"), keys...); key != "" {
		return fmt.Sprintf("%s in [tool.uv]", key)
	}
	settings, _ := uvSettingsFile(p) // a failure is reported when the indexes are chosen
	if key := firstKey(settings, keys...); key != "" {
		return fmt.Sprintf("%s in %s", key, uvSettingsName)
	}
	return ""
}

// uvSource returns a package's entry in [tool.uv.sources], or nil.
func uvSource(p *project.Project, pkg string) *tomltree.Node {
	for source := range p.Document.Root.Get("tool", "uv", "sources").Children() {
		if pkgname.Normalize(source.Key) == pkg {
			return source
		}
	}
	return nil
}

// Locate follows an entry of [tool.uv.sources] if it is a path that applies everywhere.
// Any other entry there makes the package unknown, so that its name goes to no index.
func (Manager) Locate(owner *project.Project, d *project.Dependency) (project.Origin, *project.Project) {
	source := uvSource(owner, d.Package)
	if source == nil || d.Origin.IsSet() {
		return d.Origin, owner.PackageAt(d.Entry)
	}
	path := source.Get("path").String()
	if path == "" || firstKey(source, "marker", "extra", "group") != "" {
		return project.Origin{Kind: project.URL, Location: "[tool.uv.sources]"}, nil
	}
	origin := project.Origin{Kind: project.Path, Location: path}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(owner.Path), path)
	}
	target := owner.ProjectIn(path)
	if target == nil || target.Package() != d.Package {
		return origin, nil
	}
	return origin, target
}
