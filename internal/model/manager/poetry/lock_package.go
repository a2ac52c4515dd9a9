package poetry

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// lockedPackage is one [[package]] table. It implements [lockfile.Details].
type lockedPackage struct {
	table  *tomltree.Node
	file   *lockTables
	groups []string
}

// lockTables is what the packages of one lock file share.
type lockTables struct {
	*tomltree.Document
	// files has the lists of [metadata.files] by package, which is where version 1 keeps them.
	files map[string]*tomltree.Node
	// markers has, by package, where version 1.0 installs it. That version has no markers on needs.
	markers map[string]string
	// groups has the names in each list of groups by its text, of which few are different.
	groups map[string][]string
}

func newLockTables(document *tomltree.Document) *lockTables {
	t := &lockTables{
		Document: document,
		files:    map[string]*tomltree.Node{},
		markers:  map[string]string{},
		groups:   map[string][]string{},
	}
	for list := range document.Root.Get("metadata", "files").Children() {
		t.files[pkgname.Normalize(list.Key)] = list
	}
	for table := range document.Root.Get("package").Children() {
		text := table.Get("marker").String()
		if text == "" {
			continue
		}
		name := pkgname.Normalize(table.Get("name").String())
		if earlier, isRepeated := t.markers[name]; isRepeated {
			text = earlier + " or " + text
		}
		t.markers[name] = text
	}
	return t
}

func (t *lockTables) detailsOf(table *tomltree.Node) lockfile.Details {
	p := lockedPackage{table: table, file: t}
	if list := table.Get("groups"); list != nil {
		text := t.Raw(list.Span)
		if t.groups[text] == nil {
			t.groups[text] = lockfile.NamesIn(t.Expand(list))
		}
		p.groups = t.groups[text]
	}
	return p
}

func (p lockedPackage) name() string { return pkgname.Normalize(p.table.Get("name").String()) }

func (p lockedPackage) RequiresPython() string { return p.table.Get("python-versions").String() }

// Marker joins those of all groups.
func (p lockedPackage) Marker() string {
	markers := p.table.Get("markers")
	if !markers.Is(tomltree.Table) {
		return markers.String()
	}
	if hasGroupWithoutMarker := markers.Len() < len(p.groups); hasGroupWithoutMarker {
		return ""
	}
	var alternatives []string
	for text := range markers.Children() {
		alternatives = append(alternatives, text.String())
	}
	return strings.Join(alternatives, " or ")
}

func (p lockedPackage) Groups() []string { return p.groups }

func (p lockedPackage) Source() lockfile.Source {
	table := p.table.Get("source")
	source := lockfile.Source{Location: table.Get("url").String(), Subdirectory: table.Get("subdirectory").String()}
	switch table.Get("type").String() {
	case "git":
		source.Kind = lockfile.Git
		source.Commit = cmp.Or(table.Get("resolved_reference"), table.Get("reference")).String()
	case "url", "file":
		source.Kind = lockfile.Archive
	case "directory":
		source.Kind = lockfile.Directory
	}
	return source
}

func (p lockedPackage) Lists() []lockfile.List {
	var lists []lockfile.List
	for extra := range p.table.Get("extras").Children() {
		lists = append(lists, lockfile.List{Kind: lockfile.Extra, Name: pkgname.Normalize(extra.Key)})
	}
	return lists
}

func (p lockedPackage) Needs() iter.Seq[lockfile.Need] {
	return func(yield func(lockfile.Need) bool) {
		for name, value := range p.dependencies {
			if !yield(p.file.readNeed(name, value)) {
				return
			}
		}
	}
}

// dependencies yields each string or table of [package.dependencies], with the normalized name that it is for.
func (p lockedPackage) dependencies(yield func(string, *tomltree.Node) bool) {
	for dependency := range p.table.Get("dependencies").Children() {
		name := pkgname.Normalize(dependency.Key)
		if !dependency.Is(tomltree.Array) {
			if !yield(name, dependency) {
				return
			}
			continue
		}
		for alternative := range dependency.Children() {
			if !yield(name, alternative) {
				return
			}
		}
	}
}

func (t *lockTables) readNeed(name string, value *tomltree.Node) lockfile.Need {
	if value.Kind == tomltree.String && len(t.markers) == 0 { // most are
		return lockfile.Need{Package: name, Constraint: value.Text, At: value.Span}
	}
	return lockfile.Need{
		Package:    name,
		Constraint: cmp.Or(value.String(), value.Get("version").String()),
		Marker:     cmp.Or(value.Get("markers").String(), t.markerOfVersion1(name, value)),
		Extras:     lockfile.NamesIn(value.Get("extras")),
		Location:   cmp.Or(value.Get("git"), value.Get("url"), value.Get("path")).String(),
		Reference:  cmp.Or(value.Get("branch"), value.Get("tag"), value.Get("rev")).String(),
		At:         value.Span,
	}
}

// markerOfVersion1 returns where a need applies in a lock file of version 1.0, or "".
func (t *lockTables) markerOfVersion1(name string, value *tomltree.Node) string {
	key, installed := value.Get("python"), t.markers[name]
	if key == nil && installed == "" {
		return ""
	}
	when := marker.Always()
	if pythons, err := constraints.Parse(key.String(), constraints.Poetry); err == nil {
		when = pyrange.OfKey(pythons)
	}
	if parsed, err := marker.Parse(installed); err == nil {
		when = when.And(withAnyExtras(parsed.Marker))
	}
	return when.String()
}

// NeedsOf also follows an extra that asks for other extras of the same package.
func (p lockedPackage) NeedsOf(list lockfile.List) []lockfile.Need {
	if list.Kind == lockfile.Main {
		return p.needsWhere(list, func(_ string, isOptional bool) bool { return !isOptional })
	}
	var needs []lockfile.Need
	extras := []string{list.Name}
	for i := 0; i < len(extras); i++ {
		listed, own := p.readExtra(extras[i])
		isListed := func(name string, isOptional bool) bool { return isOptional && listed[name] }
		needs = append(needs, p.needsWhere(lockfile.List{Kind: lockfile.Extra, Name: extras[i]}, isListed)...)
		for _, extra := range own {
			if !slices.Contains(extras, extra) {
				extras = append(extras, extra)
			}
		}
	}
	return needs
}

func (p lockedPackage) needsWhere(list lockfile.List, has func(name string, isOptional bool) bool) []lockfile.Need {
	needs := make([]lockfile.Need, 0, p.table.Get("dependencies").Len())
	own := p.name()
	for name, value := range p.dependencies {
		optional := value.Get("optional")
		if name == own || !has(name, optional != nil && optional.Text == "true") {
			continue
		}
		need := p.file.readNeed(name, value)
		need.List = list
		needs = append(needs, need)
	}
	return needs
}

// readExtra returns the packages that an extra lists, and the package's own extras that it asks for.
func (p lockedPackage) readExtra(extra string) (listed map[string]bool, own []string) {
	listed = map[string]bool{}
	for list := range p.table.Get("extras").Children() {
		if pkgname.Normalize(list.Key) != extra {
			continue
		}
		for item := range p.file.Expand(list).Children() {
			// The constraint may be in Poetry's syntax, and plays no part.
			text, _, _ := strings.Cut(item.String(), " ")
			requirement, _ := pep508.Split(text)
			name := pkgname.Normalize(requirement.Name.Text)
			listed[name] = true
			if name != p.name() {
				continue
			}
			for _, each := range requirement.Extras {
				own = append(own, pkgname.Normalize(each.Text))
			}
		}
	}
	return listed, own
}

func (p lockedPackage) fileList() *tomltree.Node {
	if own := p.table.Get("files"); own != nil {
		return own
	}
	return p.file.files[p.name()]
}

func (p lockedPackage) FileText() string {
	if list := p.fileList(); list != nil {
		return p.file.Raw(list.Extent())
	}
	return ""
}

func (p lockedPackage) Files() []lockfile.File {
	var files []lockfile.File
	for item := range p.file.Expand(p.fileList()).Children() {
		files = append(files, lockfile.File{Name: item.Get("file").String(), Hash: item.Get("hash").String()})
	}
	if p.table.Get("files") != nil {
		return files
	}
	// Version 1 has one list for all locked versions of a package.
	isOfAnother := func(file lockfile.File) bool { return !file.MayBeOf(p.name(), p.table.Get("version").String()) }
	if own := slices.DeleteFunc(slices.Clone(files), isOfAnother); len(own) > 0 {
		return own
	}
	return files
}
