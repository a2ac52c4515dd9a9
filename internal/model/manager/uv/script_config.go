package uv

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// readScript reads the part of [tool.uv] that a script can have.
func (c *config) readScript() {
	c.expect(c.Document.Root.Get("tool"), tomltree.Table, project.InvalidSettings)
	if !c.expect(c.table, tomltree.Table, project.InvalidSettings) {
		return
	}
	c.readIndexes()
	c.readSources()
	c.readExclusions()
	c.checkScopedOverrides()
	c.allowRepeats()
	c.findKeysBelowIndexes()
	c.adaptSources()
}

// allowRepeats turns the faults about repeated indexes and sources into warnings, because a script may have them.
func (c *config) allowRepeats() {
	canRepeat := map[manifest.Span]bool{}
	for _, x := range c.indexes {
		for n := range x.table.Children() {
			canRepeat[n.Span] = n.Key == "name" || n.Key == "default"
		}
	}
	for key := range c.table.Get("sources").Children() {
		if list := c.sources[pkgname.Normalize(key.Key)]; list != nil && list.key != key {
			canRepeat[key.Place()] = true
			list.isBroken = true // the list has the first spelling, which need not be the one that counts
		}
	}
	for i, f := range c.faults {
		if canRepeat[f.At] && f.Related != nil {
			c.faults[i].Weight = project.Mild
			c.faults[i].Message = strings.TrimSuffix(f.Message, ", which uv rejects")
		}
	}
}

// findKeysBelowIndexes explains a top-level key that follows the header of an index, and so has become part of that.
func (c *config) findKeysBelowIndexes() {
	misplaced := map[manifest.Span]string{}
	for _, x := range c.indexes {
		if n := firstKey(x.table, "dependencies", "requires-python"); n != nil {
			misplaced[n.Place()] = n.Key
		}
	}
	for i, f := range c.faults {
		if key, isMisplaced := misplaced[f.At]; isMisplaced {
			c.faults[i] = fault{topic: project.TablePlacement, Objection: project.Objection{
				At: f.At, Weight: project.Mild, Help: moveToTopHelp,
				Message: key + " is part of the index above it, so it has no effect",
			}}
		}
	}
}

// adaptSources allows for the groups, extras and workspace that a script does not have.
func (c *config) adaptSources() {
	isChecked := map[*sourceList]bool{}
	for e := range c.entries() {
		list := lowering{own: c, root: c}.sourcesOf(e.Package)
		if list == nil || isChecked[list] {
			continue
		}
		isChecked[list] = true
		for _, s := range list.sources {
			c.adaptSource(list, s)
		}
	}
}

func (c *config) adaptSource(list *sourceList, s *source) {
	name := list.key.Key
	switch s.only.Kind {
	case project.Extra:
		c.faults.add(project.IgnoredSettings, project.Objection{
			At: s.table.Get("extra").Place(), Dependency: name,
			Message: fmt.Sprintf("uv never uses this source of %s, because a script has no extras", name),
			Help:    "remove the key extra",
		})
		return
	case project.Development:
		s.only = project.Group{}
		c.faults.add(project.IgnoredSettings, project.Objection{
			At: s.table.Get("group").Place(), Dependency: name,
			Message: fmt.Sprintf("uv always uses this source of %s, because a script has no groups", name),
			Help:    "remove the key group",
		})
	}
	if s.kind == workspaceSource && isTrue(s.value) {
		list.isBroken = true
		c.faults.add(project.SourceSettings, project.Objection{
			At: s.value.Span, Dependency: name, Weight: project.Fatal,
			Message: fmt.Sprintf("%s has workspace = true, but a script is never part of a workspace", name),
			Help:    `use { path = "…", editable = true }, with a path from the script's folder`,
		})
	}
}
