package uv

import (
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// config is what one manifest says to uv, whatever its workspace.
type config struct {
	*project.Project
	// dir is absolute.
	dir string
	// table is [tool.uv], or nil.
	table *tomltree.Node
	// lists are those that uv reads, and extras the normalized names of the extras in written order.
	lists  []*manifest.List
	extras []string

	// sources are by normalized name.
	sources      map[string]*sourceList
	indexes      []*index
	addresses    []project.Address
	conflictSets []conflictSet
	exclusions   []exclusion
	// groupPythons has the requires-python of the groups that set one.
	groupPythons                       map[string]marker.Marker
	environments, requiredEnvironments []environment
	// members and excluded are the patterns of [tool.uv.workspace].
	members, excluded []pattern
	// settings returns the table that counts if this is the root of the workspace, or nil.
	settings func() *tomltree.Node

	// faults are what can be said against the manifest without looking at another.
	faults faults
}

func configOf(p *project.Project) *config { return project.Derived(p, readConfig) }

func readConfig(p *project.Project) *config {
	c := &config{Project: p, dir: dirOf(p), table: p.Document.Root.Get("tool", "uv")}
	c.settings = sync.OnceValue(c.findSettings)
	for _, list := range slices.Concat(p.Manifest.Lists, p.UV.Lists) {
		if list.Table == manifest.OptionalDependencies {
			c.extras = append(c.extras, project.GroupOf(list).Name)
		}
		if !project.IsPoetryTable(list.Table) {
			c.lists = append(c.lists, list)
		}
	}
	if p.IsScript() {
		c.readScript()
		return c
	}
	c.checkProjectTable()
	if !c.expect(c.table, tomltree.Table, project.InvalidSettings) {
		return c
	}
	c.expect(c.table.Get("managed"), tomltree.Bool, project.InvalidSettings)
	c.expect(c.table.Get("package"), tomltree.Bool, project.InvalidSettings)
	c.readIndexes()
	c.readSources()
	c.readConflictSets()
	c.readExclusions()
	c.checkScopedOverrides()
	c.checkListLimits()
	c.readGroupSettings()
	c.checkWorkspaceTable()
	c.environments = c.readEnvironments("environments")
	c.requiredEnvironments = c.readEnvironments("required-environments")
	return c
}

// checkProjectTable requires the two keys of [project] that uv cannot do without.
func (c *config) checkProjectTable() {
	table := c.Document.Root.Get("project")
	switch {
	case !table.Is(tomltree.Table):
		return
	case table.Get("name") == nil:
		c.faults.reject(project.InvalidSettings, table.Place(),
			"[project] has no name, which uv requires", `add name = "…"`)
	case table.Get("version") == nil && !c.IsDynamic("version"):
		c.faults.reject(project.InvalidSettings, table.Place(),
			"[project] has no version, which uv requires", `add version = "0.1.0", or dynamic = ["version"]`)
	}
	c.expectName(table.Get("name"), project.InvalidSettings)
	version := table.Get("version")
	if !c.expect(version, tomltree.String, project.InvalidSettings) {
		return
	}
	if _, err := constraints.ParseVersion(strings.TrimSpace(version.Text), constraints.PEP440); err != nil {
		c.faults.reject(project.InvalidSettings, version.Span,
			redact.Quote(version.Text)+" is not a valid version, so uv cannot read the project",
			`use a version such as "0.1.0" or "1.0rc1"`)
	}
}

// hasProject reports whether the manifest describes a package. The root of a workspace does not have to.
func (c *config) hasProject() bool { return c.Document.Root.Get("project") != nil && !c.IsScript() }

// isDynamic reports whether only a build can tell what the package requires.
func (c *config) isDynamic() bool {
	root := c.Document.Root
	leavesToPoetry := root.Get("tool", "poetry") != nil && root.Get("project", "dependencies") == nil
	return leavesToPoetry || c.IsDynamic("dependencies") || c.IsDynamic("optional-dependencies")
}

// isPackage reports whether uv builds and installs the project. One that is required by another does not need a
// [build-system] for that.
func (c *config) isPackage(isRequired bool) bool {
	if setting := c.table.Get("package"); setting.Is(tomltree.Bool) {
		return isTrue(setting)
	}
	return isRequired || c.Document.Root.Get("build-system") != nil
}

// version returns the package's version, or zero if a build sets it.
func (c *config) version() constraints.Version {
	version, _ := constraints.ParseVersion(c.Document.Root.Get("project", "version").String(), constraints.PEP440)
	return version
}

// pythons returns the Pythons that requires-python allows.
func (c *config) pythons() marker.Marker {
	if c.RequiresPython == nil || c.RequiresPython.Parsed.Set().IsEmpty() {
		return marker.Always()
	}
	return marker.ForPythons(c.RequiresPython.Parsed.Set())
}

// entries yields the entries of all lists that uv reads.
func (c *config) entries() iter.Seq[*manifest.Entry] {
	return func(yield func(*manifest.Entry) bool) {
		for _, list := range c.lists {
			for _, e := range list.Entries {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// resolve returns the absolute form of a path in the manifest. Like uv, it does not look at symbolic links.
func (c *config) resolve(path string) string {
	path = filepath.FromSlash(path)
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(c.dir, path)
}
