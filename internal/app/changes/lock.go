package changes

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// The kinds of change that only a locked package can have.
const (
	Upgraded   Kind = "upgraded"
	Downgraded Kind = "downgraded"
	// SourceChanged comes from another index, repository, commit or path, or is downloaded from a new host.
	SourceChanged Kind = "source-changed"
	// HashChanged has the same version, but a file of it has another hash.
	HashChanged Kind = "hash-changed"
	// FilesAdded has the same version, and more files.
	FilesAdded Kind = "files-added"
)

// LockChange is one difference between two versions of a lock file. It is also the JSON output.
type LockChange struct {
	File    string `json:"file"`
	Package string `json:"package"`
	Kind    Kind   `json:"change"`
	From    string `json:"from,omitempty"`
	To      string `json:"to,omitempty"`
	// Direct means that a manifest names the package. Otherwise Via is an entry that leads to it, if any does.
	Direct bool   `json:"direct"`
	Via    string `json:"via,omitempty"`
}

// CompareLocks returns the changes to the lock file at path, with those of direct dependencies first.
// Either project may have no lock file, and the two may have different package managers.
func CompareLocks(path string, before, after *project.Project) []LockChange {
	if before.Lock != nil && after.Lock != nil && before.Lock.Source == after.Lock.Source {
		return nil
	}
	c := &lockComparison{before: newLockSide(before), after: newLockSide(after)}
	for _, name := range lockedNames(before, after) {
		c.comparePackage(name)
	}
	var direct, indirect []LockChange
	for _, change := range c.changes {
		change.File = path
		if change.Direct {
			direct = append(direct, change)
		} else {
			indirect = append(indirect, change)
		}
	}
	return append(direct, indirect...)
}

// lockedNames returns the sorted names of the packages in the lock files.
func lockedNames(projects ...*project.Project) []string {
	var names []string
	for _, p := range projects {
		if p.Lock == nil {
			continue
		}
		for _, locked := range p.Lock.All {
			names = append(names, locked.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// lockSide is one version of the lock file.
type lockSide struct {
	*project.Project
	isDirect map[string]bool
}

func newLockSide(p *project.Project) lockSide {
	side := lockSide{Project: p, isDirect: map[string]bool{}}
	if graph := p.LockGraph(); graph != nil {
		for _, start := range graph.Starts() {
			side.isDirect[start.Package] = true
		}
	}
	return side
}

// packages returns the locked versions of a name, newest first. A member of the workspace has none.
func (s lockSide) packages(name string) []*lockfile.Package {
	packages := slices.DeleteFunc(slices.Clone(s.Lock.Packages(name)), func(locked *lockfile.Package) bool {
		return locked.Source().Kind == lockfile.Directory && s.IsLockedWith(name)
	})
	slices.SortStableFunc(packages, func(a, b *lockfile.Package) int { return b.Version.Compare(a.Version) })
	return packages
}

type lockComparison struct {
	before, after lockSide
	changes       []LockChange
	// oldHosts are those from which the old lock file downloads, by source. It is nil until it is needed.
	oldHosts map[lockfile.Source]map[string]bool
}

func (c *lockComparison) comparePackage(name string) {
	before, after := c.before.packages(name), c.after.packages(name)
	if len(before) > 0 && len(after) > 0 {
		c.compareVersions(before, after)
	}
	for _, now := range after {
		if old := counterpart(now, before); old != nil {
			c.compareContents(old, now)
			continue
		}
		c.add(c.after, now, LockChange{Kind: Added, To: c.describeAdded(now)})
		c.compareHosts(now)
	}
	if len(after) == 0 {
		for _, old := range before {
			c.add(c.before, old, LockChange{Kind: Removed, From: old.Version.String()})
		}
	}
}

// compareVersions gives one change for all versions of a package, because which replaces which depends on markers.
func (c *lockComparison) compareVersions(before, after []*lockfile.Package) {
	old, now := versionsOf(before), versionsOf(after)
	order := slices.CompareFunc(now, old, constraints.Version.Compare)
	if old == nil || now == nil || order == 0 {
		return
	}
	change := LockChange{Kind: Upgraded, From: listVersions(old), To: listVersions(now)}
	byNewest := now[len(now)-1].Compare(old[len(old)-1])
	if cmp.Or(byNewest, order) < 0 {
		change.Kind = Downgraded
	}
	c.add(c.after, after[0], change)
}

// versionsOf returns the different versions that are known, oldest first.
func versionsOf(packages []*lockfile.Package) []constraints.Version {
	var versions []constraints.Version
	for _, locked := range slices.Backward(packages) {
		if !locked.Version.IsZero() {
			versions = append(versions, locked.Version)
		}
	}
	return slices.Compact(versions)
}

func listVersions(versions []constraints.Version) string {
	texts := make([]string, len(versions))
	for i, version := range versions {
		texts[i] = version.String()
	}
	return phrase.List(texts, "and")
}

// counterpart returns the old package that is most like a new one, or nil if there is none of its name.
func counterpart(now *lockfile.Package, before []*lockfile.Package) *lockfile.Package {
	sameVersion := func(old *lockfile.Package) bool { return old.Version.Compare(now.Version) == 0 }
	for _, isAlike := range []func(*lockfile.Package) bool{
		func(old *lockfile.Package) bool { return sameVersion(old) && sameSource(old, now) },
		func(old *lockfile.Package) bool { return sameSource(old, now) },
		sameVersion,
		func(*lockfile.Package) bool { return true },
	} {
		if i := slices.IndexFunc(before, isAlike); i >= 0 {
			return before[i]
		}
	}
	return nil
}

// describeAdded names the source too, unless that is an index which the old lock file used already.
func (c *lockComparison) describeAdded(now *lockfile.Package) string {
	source := comparableSource(now)
	isUsual := source == lockfile.Source{} || c.oldHostsOf(source) != nil
	if isUsual && now.Source().Kind == lockfile.Index {
		return now.Version.String()
	}
	return strings.TrimSpace(now.Version.String() + " from " + now.Source().String())
}

func (c *lockComparison) compareContents(old, now *lockfile.Package) {
	if !sameSource(old, now) {
		c.add(c.after, now, LockChange{Kind: SourceChanged, From: old.Source().String(), To: now.Source().String()})
	}
	if old.FileText() == now.FileText() {
		return
	}
	if sameSource(old, now) {
		c.compareHosts(now)
	}
	if now.Version.Compare(old.Version) == 0 {
		c.compareFiles(old, now)
	}
}

func sameSource(a, b *lockfile.Package) bool { return comparableSource(a) == comparableSource(b) }

// comparableSource leaves out what the two formats spell differently.
func comparableSource(locked *lockfile.Package) lockfile.Source {
	source := locked.Source()
	source.Location = strings.TrimSuffix(source.Location, "/")
	switch {
	case source.Kind == lockfile.Index && source.Location == lockfile.PyPI:
		source.Location = ""
	case source.Kind == lockfile.Git && !strings.Contains(source.Location, "subdirectory="):
		source.Location, _, _ = strings.Cut(source.Location, "?") // the commit says more than the branch
	}
	return source
}

// add takes the side that has the package.
func (c *lockComparison) add(side lockSide, locked *lockfile.Package, change LockChange) {
	change.Package = locked.Name
	change.From = redact.Text(change.From)
	change.To = redact.Text(change.To)
	change.Direct = side.isDirect[locked.Name]
	if !change.Direct {
		if start := side.LockGraph().StartOf(locked); start != nil {
			change.Via = start.Package
		}
	}
	c.changes = append(c.changes, change)
}
