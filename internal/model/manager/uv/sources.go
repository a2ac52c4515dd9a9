package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// sourceKind is the key that says where a source takes a package from.
type sourceKind string

const (
	gitSource       sourceKind = "git"
	urlSource       sourceKind = "url"
	pathSource      sourceKind = "path"
	indexSource     sourceKind = "index"
	workspaceSource sourceKind = "workspace"
)

// sourceKinds are in order of precedence, with the keys that uv rejects next to each.
var sourceKinds = [...]struct {
	kind     sourceKind
	rejected []string
}{
	{gitSource, []string{"index", "workspace", "url", "editable", "package"}},
	{urlSource, []string{"index", "workspace", "path", "rev", "tag", "branch", "editable", "package"}},
	{pathSource, []string{"index", "workspace", "rev", "tag", "branch"}},
	{indexSource, []string{"workspace", "rev", "tag", "branch", "editable", "package"}},
	{workspaceSource, []string{"rev", "tag", "branch", "package"}},
}

var sourceKeys = []string{
	"git", "url", "path", "index", "workspace", "branch", "tag", "rev", "subdirectory", "lfs",
	"editable", "package", "marker", "extra", "group",
}

// sourceList is the value for one package in [tool.uv.sources].
type sourceList struct {
	key     *tomltree.Node
	sources []*source
	// isBroken means that a part of it cannot be read, so that the package's origin is unknown.
	isBroken bool
}

// source is one table of [tool.uv.sources].
type source struct {
	// owner is the manifest that declares it, where its path starts.
	owner *config
	table *tomltree.Node
	kind  sourceKind
	// value is that of the key of its kind, and reference that of branch, tag or rev, or nil.
	value, reference *tomltree.Node

	when marker.Marker
	// only is the one extra or group that it is for, or zero.
	only project.Group
}

func (c *config) readSources() {
	table := c.table.Get("sources")
	if !c.expect(table, tomltree.Table, project.SourceSettings) {
		return
	}
	c.sources = map[string]*sourceList{}
	for key := range table.Children() {
		name := pkgname.Normalize(key.Key)
		switch earlier := c.sources[name]; {
		case !pkgname.Valid(key.Key):
			c.faults.reject(project.SourceSettings, key.Place(), redact.Quote(key.Key)+" is not a valid package name",
				"use the name alone, without extras or a version")
		case earlier != nil:
			c.faults.add(project.SourceSettings, project.Objection{
				At: key.Place(), Dependency: key.Key, Weight: project.Fatal,
				Message: fmt.Sprintf("%s has two entries in [tool.uv.sources], under two spellings", key.Key),
				Help:    "remove one of the two",
				Related: remark(earlier.key.Place(), "the first entry"),
			})
		default:
			c.sources[name] = c.readSourceList(key)
		}
	}
}

func (c *config) readSourceList(key *tomltree.Node) *sourceList {
	list := &sourceList{key: key}
	if key.Kind == tomltree.Array && key.Len() > maxPerPackage {
		c.noteLimit(key.Place(), key.Key, "sources")
		list.isBroken = true
		return list
	}
	known := len(c.faults)
	if key.Kind == tomltree.Array && key.Len() == 0 {
		c.faults.reject(project.SourceSettings, spanOf(key),
			fmt.Sprintf("the list of sources for %s is empty", key.Key), "add a source, or remove the entry")
	}
	var previous *source
	for _, table := range oneOrMany(key) {
		s := c.readSource(key.Key, table)
		if s == nil {
			list.isBroken = true
		} else {
			c.checkDisjoint(key.Key, previous, s)
			list.sources = append(list.sources, s)
		}
		previous = s
	}
	for i := known; i < len(c.faults); i++ {
		c.faults[i].Dependency = key.Key
		list.isBroken = true
	}
	return list
}

// readSource returns nil for a source that cannot be read.
func (c *config) readSource(name string, table *tomltree.Node) *source {
	if table.Kind != tomltree.Table {
		c.faults.reject(project.SourceSettings, spanOf(table),
			fmt.Sprintf("the source of %s must be a table, not %s", name, table.Kind),
			`use a table such as { path = "…" }, { git = "…" } or { index = "…" }`)
		return nil
	}
	c.noteAddress(name, table)
	if !c.expectKeys(table, sourceKeys, "a source", project.SourceSettings) || !c.checkSourceTypes(table) {
		return nil
	}
	s := &source{owner: c, table: table, when: marker.Always(), reference: firstKey(table, "branch", "tag", "rev")}
	if !c.readSourceKind(name, s) {
		return nil
	}
	c.checkSourceValues(name, s)
	if extra := c.expectName(table.Get("extra"), project.SourceSettings); extra != "" {
		s.only = project.Group{Kind: project.Extra, Name: extra}
	}
	if group := c.expectName(table.Get("group"), project.SourceSettings); group != "" {
		s.only = project.Group{Kind: project.Development, Name: group}
	}
	if text := table.Get("marker"); text != nil {
		when, ok := c.expectMarker(text, project.SourceSettings)
		if !ok {
			return nil
		}
		s.when = when
	}
	return s
}

func (c *config) noteAddress(name string, table *tomltree.Node) {
	if address := firstKey(table, "git", "url"); address.Is(tomltree.String) {
		c.addresses = append(c.addresses, project.Address{
			Text: textOf(address), Dependency: name, Owner: name,
			IsRepository: address.Key == "git", Reference: textOf(firstKey(table, "branch", "tag", "rev")),
		})
	}
}

func (c *config) checkSourceTypes(table *tomltree.Node) bool {
	valid := true
	for n := range table.Children() {
		want := tomltree.String
		isFlag := n.Key == "editable" || n.Key == "package" || n.Key == "lfs"
		if isFlag || n.Key == "workspace" && n.Kind != tomltree.String { // a string is another workspace's path
			want = tomltree.Bool
		}
		valid = c.expect(n, want, project.SourceSettings) && valid
	}
	return valid
}

// readSourceKind reports whether the source is of exactly one kind.
func (c *config) readSourceKind(name string, s *source) bool {
	for _, form := range sourceKinds {
		s.value = s.table.Get(string(form.kind))
		if s.value == nil {
			continue
		}
		s.kind = form.kind
		rejected := firstKey(s.table, form.rejected...)
		if rejected != nil {
			c.rejectPair(s.value, rejected)
		}
		return rejected == nil
	}
	c.faults.reject(project.SourceSettings, spanOf(s.table),
		fmt.Sprintf("this source does not say where %s comes from", name),
		"add one of git, url, path, index and workspace")
	return false
}

func (c *config) rejectPair(first, second *tomltree.Node) {
	c.faults.reject(project.SourceSettings, second.Place(),
		fmt.Sprintf("%q and %q cannot be used together in a source", first.Key, second.Key), "remove one of the two")
}

func (c *config) checkSourceValues(name string, s *source) {
	table := s.table
	for _, pair := range [...][2]string{{"extra", "group"}, {"subdirectory", "path"}} {
		first, second := table.Get(pair[0]), table.Get(pair[1])
		if first != nil && second != nil && (pair[0] == "extra" || s.kind == gitSource) {
			c.rejectPair(first, second)
		}
	}
	if isTrue(table.Get("editable")) && isFalse(table.Get("package")) {
		c.faults.reject(project.SourceSettings, table.Get("package").Place(),
			"editable = true cannot be used with package = false", "remove one of the two")
	}
	if s.kind == gitSource || s.kind == urlSource {
		if reason, help := whyNotURL(s.value.Text); reason != "" {
			c.faults.reject(project.SourceSettings, s.value.Span,
				fmt.Sprintf("the URL of %s is not valid: %s", name, reason), help)
		}
	}
	for n := range table.Children() {
		if isReference := n.Key == "tag" || n.Key == "rev"; isReference && n != s.reference {
			c.faults.reject(project.GitReferences, n.Span,
				fmt.Sprintf("the source of %s has both %s and %s, which uv rejects", name, s.reference.Key, n.Key),
				"keep only one of branch, tag and rev")
			return
		}
	}
}

// checkDisjoint compares a source with the one before it, which may be nil. uv compares no others.
func (c *config) checkDisjoint(name string, previous, s *source) {
	if previous == nil || previous.only != s.only || !isPossible(previous.when.And(s.when)) {
		return
	}
	objection := project.Objection{
		At: spanOf(s.table), Weight: project.Fatal,
		Message: fmt.Sprintf("two sources of %s apply on %s, which uv rejects",
			name, describe(previous.when.And(s.when))),
		Help:    "give both sources markers that do not overlap",
		Related: remark(spanOf(previous.table), "also applies there"),
	}
	if rest := s.when.Without(previous.when); isPossible(rest) {
		objection.Help = fmt.Sprintf("make them exclusive: for example, set marker = %q here", rest)
	}
	c.faults.add(project.SourceSettings, objection)
}

func describe(m marker.Marker) string {
	if m.IsAlways() {
		return "every platform"
	}
	return m.Describe()
}
