package uv

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// layers are the places that uv takes its settings from. The variables come first, and then each table in turn.
type layers struct {
	environment *project.Environment
	tables      []layer
	// doubt says why indexes that were meant to count may be missing, or is "".
	doubt string
}

// layer is [tool.uv] or the content of a uv.toml.
type layer struct {
	*tomltree.Node
	path string
}

// setting is the value that counts for a key. The zero value means that it is not set.
type setting struct {
	// value is "true" or "false" for a Boolean.
	value string
	// written names it in a sentence.
	written string
}

// layers returns the settings of a workspace. An error is one at which uv stops too.
func (w *workspace) layers(environment *project.Environment) (*layers, error) {
	solved := w.solved()
	known, _ := solved.layers.LoadOrStore(environment, sync.OnceValues(func() (*layers, error) {
		all := &layers{environment: environment}
		return all, all.read(w.root.config)
	}))
	return known.(func() (*layers, error))()
}

func (all *layers) read(root *config) error {
	isManifest := filepath.Base(root.Path) == project.FileName
	if !isManifest { // a script's own settings come before those of any file
		all.addTable(root)
	}
	e := all.environment
	if path := e.Getenv("UV_CONFIG_FILE"); path != "" {
		found, err := all.addFile(e.Files, path)
		if !found && err == nil {
			return fmt.Errorf("UV_CONFIG_FILE names %s, which does not exist", path)
		}
		return err
	}
	if isOn(e.Getenv("UV_NO_CONFIG")) {
		return nil
	}
	if err := all.addNearest(root, isManifest); err != nil || e == nil {
		return err
	}
	for _, candidates := range [...][]string{{userSettingsPath(e)}, systemSettingsPaths(e)} {
		if err := all.addFirstFile(candidates); err != nil {
			return err
		}
	}
	return nil
}

// addNearest adds the first uv.toml or valid [tool.uv] at or above the root of the workspace.
func (all *layers) addNearest(root *config, isManifest bool) error {
	start := root
	if !isManifest {
		start = cmp.Or(workspaceAround(root), root)
	}
	for dir := range ancestors(start.dir) {
		p := root.ProjectIn(dir)
		if isManifest && dir == root.dir {
			p = root.Project
		}
		if found, err := all.addFolder(root, dir, p); found || err != nil {
			return err
		}
	}
	return nil
}

// addFolder takes an absolute directory and the project in it, or nil.
func (all *layers) addFolder(root *config, dir string, p *project.Project) (found bool, err error) {
	pathOf := func(name string) string { return fsys.Like(root.Path, filepath.Join(dir, name)) }
	found, err = all.addFile(root.Files(), pathOf(SettingsFileName))
	switch {
	case err != nil:
		return found, err
	case p == nil || p.Document.Root == nil:
		if !found && root.Exists(pathOf(project.FileName)) {
			all.doubt = pathOf(project.FileName) + " cannot be read, and may declare indexes"
		}
		return found, nil
	case !found:
		return all.addTable(configOf(p)), nil
	}
	// A uv.toml with indexes of its own is meant to replace those of the manifest.
	isMeant := declaresIndexes(all.tables[len(all.tables)-1].Node)
	if !isMeant && configOf(p).searchesOwnIndexes() {
		all.doubt = fmt.Sprintf("uv ignores the indexes in %s, because of %s", p.Path, SettingsFileName)
	}
	return true, nil
}

// workspaceAround returns the root of the workspace that a script lies in, or nil.
func workspaceAround(script *config) *config {
	for dir := range ancestors(script.dir) {
		if p := script.ProjectIn(dir); p != nil {
			return configOf(rootOf(p))
		}
	}
	return nil
}

// ancestors yields an absolute directory and those above it.
func ancestors(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(dir) && dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
		}
	}
}

// addTable reports whether a manifest has a [tool.uv] that uv takes settings from.
func (all *layers) addTable(c *config) bool {
	if !c.table.Is(tomltree.Table) {
		return false
	}
	invalid := firstInvalid(c.table)
	if invalid == nil {
		all.tables = append(all.tables, layer{Node: c.table, path: c.Path})
	} else if declaresIndexes(c.table) {
		all.doubt = fmt.Sprintf("uv ignores the indexes in %s, because %s there is invalid", c.Path, invalid.Key)
	}
	return invalid == nil
}

// searchesOwnIndexes reports whether [tool.uv] says where packages without a source come from.
func (c *config) searchesOwnIndexes() bool {
	isSearched := func(x *index) bool { return !x.isExplicit || x.isDefault }
	return slices.ContainsFunc(c.indexes, isSearched) ||
		firstKey(c.table, "index-url", "extra-index-url", "find-links", "no-index") != nil
}

func (all *layers) addFirstFile(paths []string) error {
	for _, path := range paths {
		if found, err := all.addFile(all.environment.Files, path); found || err != nil {
			return err
		}
	}
	return nil
}

// addFile takes the path of a uv.toml, which may be "".
func (all *layers) addFile(files fsys.Source, path string) (found bool, err error) {
	if path == "" {
		return false, nil
	}
	table, err := readSettings(files, path)
	if table == nil {
		return false, err
	}
	if invalid := cmp.Or(firstInvalid(table), table.Get("tool")); invalid != nil {
		return true, fmt.Errorf("%s: %s is invalid, so uv's settings cannot be read", path, invalid.Key)
	}
	all.tables = append(all.tables, layer{Node: table, path: path})
	return true, nil
}

// readSettings returns the content of a uv.toml, or nil if it does not exist.
func readSettings(files fsys.Source, path string) (*tomltree.Node, error) {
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

// declaresIndexes reports whether a table of uv's settings says where packages come from.
func declaresIndexes(settings *tomltree.Node) bool {
	isSet := func(key string) bool { return settings.Get(key) != nil }
	return slices.ContainsFunc([]string{"index", "index-url", "extra-index-url", "find-links", "no-index"}, isSet)
}

// firstInvalid returns a setting that keeps uv from reading a table, or nil.
func firstInvalid(table *tomltree.Node) *tomltree.Node {
	for n := range table.Children() {
		if reason, _ := whyInvalid(n); reason != "" || n.Key == "index" && !isIndexList(n) {
			return n
		}
	}
	return nil
}

func userSettingsPath(e *project.Environment) string {
	if e.OS == "windows" {
		return e.Under("APPDATA", "uv", SettingsFileName)
	}
	return cmp.Or(e.Under("XDG_CONFIG_HOME", "uv", SettingsFileName), e.UnderHome(".config", "uv", SettingsFileName))
}

// systemSettingsPaths returns the candidates, of which the first that exists counts.
func systemSettingsPaths(e *project.Environment) []string {
	switch {
	case isOn(e.Getenv("UV_NO_SYSTEM_CONFIG")):
		return nil
	case e.OS == "windows":
		return []string{e.Under("SYSTEMDRIVE", `\ProgramData`, "uv", SettingsFileName)}
	}
	var paths []string
	for dir := range strings.SplitSeq(cmp.Or(e.Getenv("XDG_CONFIG_DIRS"), "/etc/xdg"), ":") {
		if dir != "" {
			paths = append(paths, filepath.Join(dir, "uv", SettingsFileName))
		}
	}
	return append(paths, filepath.Join("/etc", "uv", SettingsFileName))
}

// isOn reads a Boolean from a variable or a setting.
func isOn(value string) bool {
	return slices.Contains([]string{"1", "y", "yes", "t", "true", "on"}, strings.ToLower(value))
}

// get returns a setting that has one value. variable is "" if there is none for it.
func (all *layers) get(key, variable string) setting {
	if value := all.environment.Getenv(variable); value != "" {
		return setting{value: value, written: variable + "=" + redact.Text(value)}
	}
	for _, table := range all.tables {
		if n := table.Get(key); n != nil {
			return table.settingOf(key, n)
		}
	}
	return setting{}
}

// forPackage returns a package's value in a setting that is a table of packages.
func (all *layers) forPackage(key, pkg string) setting {
	for _, table := range all.tables {
		for n := range table.Get(key).Children() {
			if pkgname.Normalize(n.Key) == pkg {
				return table.settingOf(key+"."+pkg, n)
			}
		}
	}
	return setting{}
}

// list returns the texts of a setting that is a list, which uv joins from all places.
func (all *layers) list(key, variable string) []string {
	texts := strings.Fields(all.environment.Getenv(variable))
	for _, n := range all.items(key) {
		texts = append(texts, n.String())
	}
	return texts
}

func (all *layers) items(key string) []*tomltree.Node {
	var items []*tomltree.Node
	for _, table := range all.tables {
		items = slices.AppendSeq(items, table.Get(key).Children())
	}
	return items
}

func (l layer) settingOf(name string, n *tomltree.Node) setting {
	written := name + " = " + n.Text
	if n.Kind == tomltree.String {
		written = name + " = " + redact.Quote(n.Text)
	}
	if filepath.Base(l.path) != project.FileName {
		written += " in " + l.path
	}
	return setting{value: n.Text, written: written}
}
