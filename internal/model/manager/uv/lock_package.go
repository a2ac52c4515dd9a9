package uv

import (
	"cmp"
	"fmt"
	"iter"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// lockedPackage is one [[package]] table. It implements [lockfile.Details].
type lockedPackage struct {
	table    *tomltree.Node
	document *tomltree.Document
}

// RequiresPython is not recorded.
func (lockedPackage) RequiresPython() string { return "" }

// Marker is "", because the needs have the markers.
func (lockedPackage) Marker() string { return "" }

// Groups is nil for the same reason.
func (lockedPackage) Groups() []string { return nil }

func (p lockedPackage) Source() lockfile.Source { return readLockedSource(p.table.Get("source")) }

// readLockedSource returns zero for nil.
func readLockedSource(table *tomltree.Node) lockfile.Source {
	if local := localSourceIn(table); local != nil {
		return lockfile.Source{Kind: lockfile.Directory, Location: local.String()}
	}
	if repository := table.Get("git"); repository != nil {
		location, commit, _ := strings.Cut(repository.String(), "#")
		return lockfile.Source{Kind: lockfile.Git, Location: location, Commit: commit}
	}
	if archive := firstKey(table, "url", "path"); archive != nil {
		subdirectory := table.Get("subdirectory").String()
		return lockfile.Source{Kind: lockfile.Archive, Location: archive.String(), Subdirectory: subdirectory}
	}
	return lockfile.Source{Location: table.Get("registry").String()}
}

// lists yields each array of needs.
func (p lockedPackage) lists(yield func(lockfile.List, *tomltree.Node) bool) {
	if !yield(lockfile.List{}, p.table.Get("dependencies")) {
		return
	}
	for extra := range p.table.Get("optional-dependencies").Children() {
		if !yield(lockfile.List{Kind: lockfile.Extra, Name: pkgname.Normalize(extra.Key)}, extra) {
			return
		}
	}
	for group := range firstKey(p.table, "dev-dependencies", "dependency-groups").Children() {
		if !yield(lockfile.List{Kind: lockfile.Group, Name: pkgname.Normalize(group.Key)}, group) {
			return
		}
	}
}

func (p lockedPackage) Lists() []lockfile.List {
	var lists []lockfile.List
	for list := range p.lists {
		if list.Kind != lockfile.Main {
			lists = append(lists, list)
		}
	}
	return lists
}

func (p lockedPackage) Needs() iter.Seq[lockfile.Need] {
	return func(yield func(lockfile.Need) bool) {
		for list, array := range p.lists {
			for table := range array.Children() {
				if !yield(readLockedNeed(list, table)) {
					return
				}
			}
		}
	}
}

// NeedsOf also gives the needs of a local package their constraints.
func (p lockedPackage) NeedsOf(wanted lockfile.List) []lockfile.Need {
	var needs []lockfile.Need
	for list, array := range p.lists {
		if list != wanted {
			continue
		}
		declared := p.declared(list)
		for table := range array.Children() {
			need := readLockedNeed(list, table)
			need.Constraint = constraintFor(need, declared[need.Package])
			needs = append(needs, need)
		}
	}
	return needs
}

func readLockedNeed(list lockfile.List, table *tomltree.Node) lockfile.Need {
	need := lockfile.Need{
		Package: pkgname.Normalize(table.Get("name").String()),
		Marker:  table.Get("marker").String(),
		Extras:  lockfile.NamesIn(table.Get("extra")),
		List:    list,
		At:      table.Span,
	}
	if version, source := table.Get("version"), table.Get("source"); version != nil || source != nil {
		need.Pin = &lockfile.Pin{Version: version.String(), Source: readLockedSource(source)}
	}
	return need
}

// declared returns the requirements in the metadata that may be behind the needs of a list, by package.
func (p lockedPackage) declared(list lockfile.List) map[string][]*tomltree.Node {
	array := p.table.Get("metadata", "requires-dist")
	if list.Kind == lockfile.Group {
		array = p.table.Get("metadata", "requires-dev", list.Name)
	}
	byPackage := map[string][]*tomltree.Node{}
	for table := range array.Children() {
		name := table.Get("name").String()
		byPackage[name] = append(byPackage[name], table)
	}
	return byPackage
}

// constraintFor joins the specifiers that hold wherever a need does. It returns "" if none is known to.
func constraintFor(need lockfile.Need, declared []*tomltree.Node) string {
	// Nearly always there is nothing to choose from, and the markers can be very long.
	differs := func(table *tomltree.Node) bool { return specifierOf(table) != specifierOf(declared[0]) }
	if !slices.ContainsFunc(declared, differs) {
		return joinSpecifiers(declared)
	}
	var applying, holding []*tomltree.Node
	needed := lockedMarker(need.Marker)
	for _, table := range declared {
		when := lockedMarker(table.Get("marker").String()).WithExtras(need.List.Name)
		if !when.And(needed).IsEmpty() {
			applying = append(applying, table)
		}
		if needed.SubsetOf(when) {
			holding = append(holding, table)
		}
	}
	// uv leaves the project's Python range out of the marker of a need, so a single entry may seem narrower.
	if len(applying) == 1 {
		return joinSpecifiers(applying)
	}
	return joinSpecifiers(holding)
}

func specifierOf(requirement *tomltree.Node) string { return requirement.Get("specifier").String() }

func joinSpecifiers(requirements []*tomltree.Node) string {
	var specifiers []string
	for _, table := range requirements {
		if specifier := specifierOf(table); specifier != "" && !slices.Contains(specifiers, specifier) {
			specifiers = append(specifiers, specifier)
		}
	}
	if requirements != nil && specifiers == nil {
		return "*"
	}
	return strings.Join(specifiers, ",")
}

// lockedMarker always holds if the text is empty or cannot be read.
func lockedMarker(text string) marker.Marker {
	parsed, err := marker.Parse(text)
	if err != nil {
		return marker.Always()
	}
	return parsed.Marker
}

func (p lockedPackage) FileText() string {
	archive, wheels := p.table.Get("sdist"), p.table.Get("wheels")
	if archive == nil && wheels == nil {
		return ""
	}
	first, last := cmp.Or(archive, wheels), cmp.Or(wheels, archive)
	return p.document.Raw(tomltree.Span{Start: min(first.Start, last.Start), End: max(first.Span.End, last.Span.End)})
}

func (p lockedPackage) Files() []lockfile.File {
	tables := slices.Collect(p.document.Expand(p.table.Get("wheels")).Children())
	if archive := p.table.Get("sdist"); archive != nil {
		tables = append(tables, archive)
	}
	var files []lockfile.File
	for _, table := range tables {
		address := table.Get("url").String()
		location := cmp.Or(table.Get("filename").String(), address, table.Get("path").String(), p.Source().Location)
		files = append(files, lockfile.File{Name: fileNameIn(location), Hash: table.Get("hash").String(), URL: address})
	}
	return files
}

func fileNameIn(location string) string {
	if end := strings.IndexAny(location, "?#"); end >= 0 {
		location = location[:end]
	}
	name := path.Base(location)
	if unescaped, err := url.PathUnescape(name); err == nil {
		return unescaped
	}
	return name
}

// readChoices returns the extras by which markers test for the items of the conflicts in a lock file.
func readChoices(conflicts *tomltree.Node) map[lockfile.Choice]string {
	choices := map[lockfile.Choice]string{}
	for set := range conflicts.Children() {
		for item := range set.Children() {
			name := item.Get("package").String()
			choice, prefix := lockfile.Choice{Package: name}, "project"
			if extra := item.Get("extra"); extra != nil {
				choice.List, prefix = lockfile.List{Kind: lockfile.Extra, Name: extra.String()}, "extra"
			} else if group := item.Get("group"); group != nil {
				choice.List, prefix = lockfile.List{Kind: lockfile.Group, Name: group.String()}, "group"
			}
			text := fmt.Sprintf("%s-%d-%s-%s", prefix, len(name), name, choice.List.Name)
			choices[choice] = strings.TrimSuffix(text, "-")
		}
	}
	return choices
}
