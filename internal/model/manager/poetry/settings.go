package poetry

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// settings is Poetry's configuration for one project. Each key is looked up on its own:
// in the environment, then in poetry.toml, auth.toml and config.toml.
type settings struct {
	environment *project.Environment
	files       []*settingsFile
	// projectDir is where Poetry is run, so a relative path in a file starts there.
	projectDir string
	// err is the first value of the wrong type that was looked up.
	err error
}

type settingsFile struct {
	path  string
	root  *tomltree.Node // nil if there is no such file
	lines *tomltree.Lines
}

func loadSettings(environment *project.Environment, manifestPath string) (*settings, error) {
	s := &settings{environment: environment, projectDir: filepath.Dir(manifestPath)}
	if environment == nil {
		return s, nil
	}
	paths := []string{filepath.Join(s.projectDir, "poetry.toml")}
	if dir := configDir(environment); dir != "" {
		paths = append(paths, filepath.Join(dir, "auth.toml"), filepath.Join(dir, "config.toml"))
	}
	for _, path := range paths {
		file, err := project.LoadOnce(environment, path, func() (*settingsFile, error) {
			return readSettingsFile(environment, path)
		})
		if err != nil {
			return nil, err
		}
		s.files = append(s.files, file)
	}
	return s, nil
}

// configDir returns the directory of config.toml and auth.toml. POETRY_HOME does not move it.
func configDir(e *project.Environment) string {
	const name = "pypoetry"
	if dir := e.Getenv("POETRY_CONFIG_DIR"); dir != "" {
		return dir
	}
	switch e.OS {
	case "windows":
		return e.Under("APPDATA", name)
	case "darwin":
		return cmp.Or(e.Under("XDG_CONFIG_HOME", name), e.UnderHome("Library", "Application Support", name))
	}
	return cmp.Or(e.Under("XDG_CONFIG_HOME", name), e.UnderHome(".config", name))
}

func readSettingsFile(environment *project.Environment, path string) (*settingsFile, error) {
	data, err := environment.ReadSettings(path)
	if err != nil {
		return nil, err
	}
	document := tomltree.Parse(data)
	lines := tomltree.NewLines(document.Source)
	if document.Invalid != nil {
		// The parser's own message is left out, because it may quote a password.
		line, column := lines.Position(document.Invalid.Span.Start)
		return nil, fmt.Errorf("%s:%d:%d: invalid TOML, so Poetry's settings cannot be read", path, line, column)
	}
	return &settingsFile{path: path, root: document.Root, lines: lines}, nil
}

// variableName returns the environment variable for a key. Poetry keeps the dots in a source's name.
func variableName(keys ...string) string {
	return "POETRY_" + strings.ToUpper(strings.ReplaceAll(strings.Join(keys, "_"), "-", "_"))
}

// shellVariableName is the variant of variableName that a shell can set.
func shellVariableName(keys ...string) string {
	return strings.ReplaceAll(variableName(keys...), ".", "_")
}

// value is a setting with its node, which is nil if it comes from the environment.
type value struct {
	project.Setting
	node *tomltree.Node
}

// lookup returns the zero value if a key is not set anywhere.
func (s *settings) lookup(keys ...string) value {
	for _, name := range []string{variableName(keys...), shellVariableName(keys...)} {
		if setting, isSet := s.environment.Variable(name); isSet {
			return value{Setting: setting}
		}
	}
	for _, file := range s.files {
		node := file.root
		for i, key := range keys {
			node = node.Get(key)
			if node == nil {
				break
			}
			place := fmt.Sprintf("%s:%d: %s", file.path, file.lines.Number(node.Start), strings.Join(keys[:i+1], "."))
			found := value{Setting: project.Setting{Value: node.Text, Place: place}, node: node}
			if i == len(keys)-1 {
				return found
			}
			if !node.Is(tomltree.Table) {
				s.reject(found, "a table")
			}
		}
	}
	return value{}
}

func (v value) isSet() bool { return v.Place != "" }

// reject records that a value has the wrong type. The value is never printed.
func (s *settings) reject(v value, expected string) {
	if s.err == nil {
		s.err = fmt.Errorf("%s must be %s", v.Place, expected)
	}
}

func (s *settings) text(v value) string {
	if v.node != nil && !v.node.Is(tomltree.String) {
		s.reject(v, "a string")
	}
	return v.Value
}

func (s *settings) path(v value) project.Setting {
	path := s.text(v)
	if path == "" {
		return project.Setting{}
	}
	if v.node != nil && !filepath.IsAbs(path) {
		path = filepath.Join(s.projectDir, path)
	}
	return project.Setting{Value: path, Place: v.Place}
}

// days returns a number of days from 0 to a limit at which date arithmetic cannot overflow.
func (s *settings) days(v value) int {
	const limit = 1 << 16
	if !v.isSet() {
		return 0
	}
	days, err := strconv.Atoi(strings.ReplaceAll(strings.TrimSpace(v.Value), "_", ""))
	if err != nil || v.node != nil && !v.node.Is(tomltree.Integer) {
		s.reject(v, "a whole number of days")
	}
	return min(max(days, 0), limit)
}

// list reads an array of strings from a file, or names between commas from the environment.
func (s *settings) list(v value) []string {
	var items []string
	if v.node == nil {
		for item := range strings.SplitSeq(v.Value, ",") {
			items = append(items, strings.TrimSpace(item))
		}
		return slices.DeleteFunc(items, func(item string) bool { return item == "" })
	}
	isValid := v.node.Is(tomltree.Array)
	for item := range v.node.Children() {
		isValid = isValid && item.Is(tomltree.String)
		items = append(items, item.Text)
	}
	if !isValid {
		s.reject(v, "an array of strings")
	}
	return items
}
