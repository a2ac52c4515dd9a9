package uv

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// requirement is an entry with one of its sources applied.
type requirement struct {
	*project.Dependency
	// source is nil where none applies, and index unless the source names one that exists.
	source *source
	index  *index
	// isUnknown means that its sources cannot be read.
	isUnknown bool
	// destination is set in the lists of a [local], if the origin is direct.
	destination *destination
}

// lowering applies sources to the entries of one manifest.
type lowering struct {
	own *config
	// root is the root of its workspace, which may be own.
	root *config
}

// sourcesOf returns the sources of a package, or nil. A member's own replace those of the root.
func (l lowering) sourcesOf(name string) *sourceList {
	list := cmp.Or(l.own.sources[name], l.root.sources[name])
	if list == nil {
		return nil
	}
	settings := l.root.settings()
	isNamed := func(n *tomltree.Node) bool { return pkgname.Normalize(n.String()) == name }
	isExempt := slices.ContainsFunc(oneOrMany(settings.Get("no-sources-package")), isNamed)
	if isExempt || isTrue(settings.Get("no-sources")) {
		return nil
	}
	return list
}

// lower returns a requirement for each source that applies to an entry, and one for the environments that are left.
// group is the one that is being read, which differs from the entry's own if that is included in it.
func (l lowering) lower(e *manifest.Entry, group project.Group, pythons marker.Marker) []requirement {
	plain := l.own.DependencyOf(e)
	if e.Version != nil {
		plain.Versions = e.Version.Parsed.Set()
	}
	plain.When = plain.When.And(pythons)
	if plain.Origin.Kind == project.Path {
		plain.Origin.Location = l.own.resolve(strings.Replace(plain.Origin.Location, "/${PROJECT_ROOT}", ".", 1))
	}
	if plain.Origin.Kind == project.URL && isRepository(plain.Origin.Location) {
		plain.Origin.Kind = project.Git
	}
	list := l.sourcesOf(e.Package)
	if list == nil {
		return []requirement{{Dependency: &plain}}
	}
	if list.isBroken {
		plain.Origin = project.Origin{Kind: project.URL, Location: "an invalid source"}
		return []requirement{{Dependency: &plain, isUnknown: true}}
	}
	var lowered []requirement
	rest := plain.When
	for _, s := range list.sources {
		// The groups of a root without [project] are read without their names.
		if !s.isFor(e, group) || s.only == group && !l.own.hasProject() {
			continue
		}
		rest = rest.Without(s.when)
		if r := l.withSource(plain, s); !asBelieved(r.When).IsEmpty() {
			lowered = append(lowered, r)
		}
	}
	if !asBelieved(rest).IsEmpty() {
		plain.When = rest
		lowered = append(lowered, requirement{Dependency: &plain})
	}
	return lowered
}

func (s *source) isFor(e *manifest.Entry, group project.Group) bool {
	if s.only.Kind == project.Extra && group.Kind == project.Main {
		return e.When.Mentions(marker.Extra) && e.When.SubsetOf(project.WithExtra(s.only.Name))
	}
	return s.only == project.Group{} || s.only == group
}

func (l lowering) withSource(d project.Dependency, s *source) requirement {
	r := requirement{Dependency: &d, source: s}
	d.When = d.When.And(s.when)
	if s.owner == l.own {
		d.OriginAt = spanOf(s.table)
	}
	if s.reference != nil {
		d.ReferenceKey = s.reference.Key
	}
	if s.kind != indexSource {
		d.Versions = constraints.Any()
		d.Origin = s.origin()
		return r
	}
	r.index = cmp.Or(l.own.indexNamed(s.value.Text), l.root.indexNamed(s.value.Text))
	d.Origin = project.Origin{Kind: project.NamedIndex, Index: s.value.Text}
	if r.index != nil {
		d.Origin.Location = r.index.url
	}
	return r
}

// origin takes a source of any kind but an index.
func (s *source) origin() project.Origin {
	location := s.value.String()
	switch s.kind {
	case pathSource:
		isEditable := isTrue(s.table.Get("editable"))
		path := s.owner.resolve(location)
		return project.Origin{Kind: project.Path, Location: path, Written: location, Editable: isEditable}
	case workspaceSource:
		return project.Origin{Kind: project.Member, Location: location}
	}
	origin := project.Origin{Kind: project.URL, Location: location, Reference: s.reference.String(), Written: location}
	if s.kind == gitSource {
		origin.Kind = project.Git
		origin.Location = strings.TrimPrefix(location, "git+")
	}
	if s.reference != nil {
		origin.Written += " at " + origin.Reference
	}
	origin.Subdirectory = firstKey(s.table, "subdirectory", "path").String()
	if origin.Subdirectory != "" {
		origin.Written += " in " + origin.Subdirectory
	}
	return origin
}

// lists are the requirements of one manifest as uv sees them. Those of included groups are repeated in each group.
type lists struct {
	// groups has the main list, the extras and the groups, in written order.
	groups  []project.Group
	byGroup map[project.Group][]requirement
	// own has the constraints, the overrides and the build constraints.
	own map[manifest.Table][]requirement
	// unread has the packages of the entries that cannot be read. isCutShort means that there are too many to read.
	unread     map[string]bool
	isCutShort bool
}

func (all *lists) isPartial() bool { return all.isCutShort || len(all.unread) > 0 }

// maxIncluded bounds how many entries the includes of one manifest may add.
const maxIncluded = 100_000

func (l lowering) lowerAll() *lists {
	all := &lists{
		byGroup: map[project.Group][]requirement{},
		own:     map[manifest.Table][]requirement{},
		unread:  map[string]bool{},
	}
	included := 0
	for _, list := range l.own.lists {
		group := project.GroupOf(list)
		switch {
		case group.Kind == project.Build:
			continue
		case !group.Installs():
			all.own[list.Table] = append(all.own[list.Table], l.lowerList(all, list, group, marker.Always())...)
			continue
		case all.byGroup[group] == nil:
			all.groups = append(all.groups, group)
			all.byGroup[group] = []requirement{}
		}
		for each, pythons := range l.withIncluded(list) {
			if each != list {
				included += 1 + len(each.Entries)
			}
			if included > maxIncluded {
				all.isCutShort = true
				break
			}
			all.byGroup[group] = append(all.byGroup[group], l.lowerList(all, each, group, pythons)...)
		}
	}
	return all
}

func (l lowering) lowerList(all *lists, list *manifest.List, group project.Group, pythons marker.Marker) []requirement {
	var lowered []requirement
	for _, e := range list.Entries {
		if e.Invalid {
			all.unread[e.Package] = true
		} else {
			lowered = append(lowered, l.lower(e, group, pythons)...)
		}
	}
	return lowered
}

// withIncluded yields a list and those that it includes, each with the Pythons that the groups on the way allow.
func (l lowering) withIncluded(list *manifest.List) iter.Seq2[*manifest.List, marker.Marker] {
	type visit struct {
		list    *manifest.List
		pythons marker.Marker
	}
	return func(yield func(*manifest.List, marker.Marker) bool) {
		seen := map[*manifest.List][]marker.Marker{}
		for queue := []visit{{list, marker.Always()}}; len(queue) > 0; queue = queue[1:] {
			current := queue[0].list
			pythons := queue[0].pythons.And(l.own.pythonsOf(current))
			if slices.ContainsFunc(seen[current], pythons.Equal) {
				continue
			}
			seen[current] = append(seen[current], pythons)
			if !yield(current, pythons) {
				return
			}
			for _, include := range current.Includes {
				if next := l.own.groups().byName[pkgname.Normalize(include.Value)]; next != nil {
					queue = append(queue, visit{next, pythons})
				}
			}
		}
	}
}
