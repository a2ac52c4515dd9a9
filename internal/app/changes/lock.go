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

// packages returns the locked versions of a name, newest first.
func (s lockSide) packages(name string) []*lockfile.Package {
	packages := slices.Clone(s.Lock.Packages(name))
	slices.SortStableFunc(packages, func(a, b *lockfile.Package) int { return b.Version.Compare(a.Version) })
	return packages
}

// hasOnlyMember reports whether a name is a member of the workspace, or is not locked at all.
func (s lockSide) hasOnlyMember(name string) bool {
	return !slices.ContainsFunc(s.Lock.Packages(name), func(locked *lockfile.Package) bool {
		return locked.Source().Kind != lockfile.Directory || !s.IsLockedWith(name)
	})
}

type lockComparison struct {
	before, after lockSide
	changes       []LockChange
	// oldHosts are those from which the old lock file downloads, by source. It is nil until it is needed.
	oldHosts map[lockfile.Source]map[string]bool
}

func (c *lockComparison) comparePackage(name string) {
	if c.before.hasOnlyMember(name) && c.after.hasOnlyMember(name) {
		return
	}
	before, after := c.before.packages(name), c.after.packages(name)
	if len(before) == 0 || len(after) == 0 {
		for _, old := range before {
			c.add(c.before, old, LockChange{Kind: Removed, From: old.Version.String()})
		}
		for _, now := range after {
			c.add(c.after, now, LockChange{Kind: Added, To: c.describeAdded(now)})
			c.compareHosts(now)
		}
		return
	}
	c.compareVersions(before, after)
	isCompared := map[*lockfile.Package]bool{}
	for _, now := range after {
		old := counterpart(now, before)
		isCompared[old] = true
		c.compareContents(old, now)
	}
	// The environments of a copy that is gone now get another one, which may have another source.
	for _, old := range before {
		if now := counterpart(old, after); !isCompared[old] && !sameSource(old, now) {
			c.addSourceChange(old, now)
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
	byNewest, byOldest := now[len(now)-1].Compare(old[len(old)-1]), now[0].Compare(old[0])
	switch isInMiddle := byNewest == 0 && byOldest == 0; {
	case isInMiddle && len(now) > len(old):
		change.Kind = Added
	case isInMiddle && len(now) < len(old):
		change.Kind = Removed
	case cmp.Or(byNewest, order) < 0:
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

// counterpart returns the one among some packages that is most like another.
func counterpart(locked *lockfile.Package, others []*lockfile.Package) *lockfile.Package {
	hasVersion := func(other *lockfile.Package) bool { return other.Version.Compare(locked.Version) == 0 }
	hasSource := func(other *lockfile.Package) bool { return sameSource(other, locked) }
	hasBoth := func(other *lockfile.Package) bool { return hasVersion(other) && hasSource(other) }
	for _, isAlike := range []func(*lockfile.Package) bool{hasBoth, hasVersion, hasSource} {
		if i := slices.IndexFunc(others, isAlike); i >= 0 {
			return others[i]
		}
	}
	return others[0]
}

// describeAdded names the source too, unless that is an index which the old lock file used already.
func (c *lockComparison) describeAdded(now *lockfile.Package) string {
	source := comparableSource(now)
	isUsual := source == lockfile.Source{} || c.oldHostsOf(source) != nil
	if isUsual && now.Source().Kind == lockfile.Index {
		return now.Version.String()
	}
	return withSource(now)
}

func withSource(locked *lockfile.Package) string {
	return strings.TrimSpace(locked.Version.String() + " from " + locked.Source().String())
}

func (c *lockComparison) addSourceChange(old, now *lockfile.Package) {
	c.add(c.after, now, LockChange{Kind: SourceChanged, From: withSource(old), To: withSource(now)})
}

func (c *lockComparison) compareContents(old, now *lockfile.Package) {
	if !sameSource(old, now) {
		c.addSourceChange(old, now)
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
