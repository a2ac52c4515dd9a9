package lockgraph

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

// maxBreaks is how many packages are named. With more, the lock file has to be made anew anyway.
const maxBreaks = 20

// Break is a way in which a lock file contradicts itself.
type Break struct {
	Kind BreakKind
	// Package is the name of the one that is missing or wrong, and Locked what the file has of it.
	Package string
	Locked  []*lockfile.Package
	// Chain leads to the package. It has no links if nothing that is installed needs that.
	Chain Chain
	// Dependent has the Need that is not met. It is nil for a start, and for the kinds that are not about a need.
	Dependent *lockfile.Package
	Need      lockfile.Need
	// File is set for [ForeignFiles], and Group for [OutsideGroup].
	File  lockfile.File
	Group string
}

// BreakKind says what is wrong.
type BreakKind uint8

// The kinds of break.
const (
	Missing      BreakKind = iota + 1 // no package has the name, or the version and source, that a need names
	OutOfRange                        // the constraint of a need allows no locked version
	Gap                               // no version that it allows is locked for the environments of the chain
	Unsupported                       // no locked version supports the Pythons of the chain
	Ambiguous                         // a need that must name one package fits several
	Repeated                          // the same package is there twice
	Overlapping                       // two versions are installed in the same environments
	OutsideGroup                      // a package is not installed with a group that needs it
	ForeignFiles                      // the files of a package are of another version
)

// Breaks returns at most one for each package.
func (g *Graph) Breaks() []Break { return g.breaks() }

type breakFinder struct {
	*reader
	found []Break
	// plain has the packages with one version, which is a final release and is locked for the whole scope.
	plain map[string]release
}

func (g *Graph) findBreaks() []Break {
	f := &breakFinder{reader: newReader(g)}
	if g.Lock.PinsNeeds {
		f.checkPins()
	} else {
		f.checkNeeds()
	}
	for _, locked := range g.Lock.All {
		if file, isForeign := locked.ForeignFile(); isForeign && f.wants(locked.Name) {
			f.addAbout(locked, Break{Kind: ForeignFiles, File: file})
		}
	}
	return f.found
}

func (f *breakFinder) wants(name string) bool {
	return len(f.found) < maxBreaks && !slices.ContainsFunc(f.found, func(b Break) bool { return b.Package == name })
}

func (f *breakFinder) addAbout(locked *lockfile.Package, b Break) {
	b.Package = locked.Name
	b.Locked = []*lockfile.Package{locked}
	b.Chain = f.ChainTo(locked, f.Scope)
	f.found = append(f.found, b)
}

// checkPins ignores markers, because the package manager checks every need when it reads the file.
func (f *breakFinder) checkPins() {
	for _, locked := range f.Lock.All {
		if f.isRepeated(locked) && f.wants(locked.Name) {
			f.addAbout(locked, Break{Kind: Repeated})
		}
	}
	for _, dependent := range f.Lock.All {
		for need := range dependent.Needs() {
			all := f.Lock.Packages(need.Package)
			if pinned := keep(all, need.Pin.Matches); len(pinned) != 1 && f.wants(need.Package) {
				b := Break{Kind: Missing, Package: need.Package, Locked: all, Dependent: dependent, Need: need}
				if len(pinned) > 1 {
					b.Kind = Ambiguous
				}
				b.Chain = f.chainThrough(dependent, need)
				f.found = append(f.found, b)
			}
		}
	}
}

func (f *breakFinder) isRepeated(locked *lockfile.Package) bool {
	return slices.ContainsFunc(f.Lock.Packages(locked.Name), func(other *lockfile.Package) bool {
		return other != locked && other.Version == locked.Version && other.Source() == locked.Source()
	})
}

// chainThrough returns the shortest chain that ends with a need on the same package.
func (f *breakFinder) chainThrough(dependent *lockfile.Package, need lockfile.Need) Chain {
	w := f.walk()
	for _, a := range slices.Concat(w.broken, w.arrivals) {
		if a.link.Package == need.Package {
			return a.chain()
		}
	}
	chain := f.ChainTo(dependent, f.Scope)
	if chain.Links != nil {
		chain.Links = append(chain.Links, &Link{Need: &need, From: chain.Last().To})
	}
	return chain
}

// checkNeeds first looks at each need by itself, which clears most of them much more quickly than a walk.
func (f *breakFinder) checkNeeds() {
	f.findPlain()
	var unmet []string
	outside := newGroupSuspects(f.Lock)
	for _, start := range f.Starts() {
		outside.note(start.Package, groupOf(start))
		if f.isSuspect(start.Need, func() marker.Marker { return start.When.And(f.Scope) }) {
			unmet = append(unmet, start.Package)
		}
	}
	for _, dependent := range f.Lock.All {
		for need := range dependent.Needs() {
			outside.note(need.Package, dependent.Groups()...)
			if f.isSuspect(need, func() marker.Marker { return f.place(dependent) }) {
				unmet = append(unmet, need.Package)
			}
		}
	}
	if unmet != nil {
		f.checkChains(f.Towards(unmet))
	}
	for _, locked := range f.Lock.All {
		f.checkOverlap(locked)
	}
	f.checkGroups(outside)
}

func (f *breakFinder) findPlain() {
	f.plain = make(map[string]release, len(f.Lock.All))
	for _, locked := range f.Lock.All {
		version, isFinal := finalRelease(locked.VersionText)
		if isFinal && len(f.Lock.Packages(locked.Name)) == 1 && f.place(locked).Equal(f.Scope) {
			f.plain[locked.Name] = version
		}
	}
}

func (f *breakFinder) isSuspect(need lockfile.Need, dependentPlace func() marker.Marker) bool {
	if version, isPlain := f.plain[need.Package]; isPlain && plainlyAllows(need.Constraint, version) {
		return false
	}
	if f.isLeftOut(need.Package) {
		return false
	}
	_, fitting := f.candidates(need)
	covered := f.covered(fitting)
	return !covered.Equal(f.Scope) && !dependentPlace().And(f.withAnyExtras(need.Marker)).SubsetOf(covered)
}

func (f *breakFinder) checkChains(part *Graph) {
	commonPlatforms := marker.ForPlatforms(constraints.Strings("linux", "darwin", "win32"))
	for _, a := range part.walk().broken {
		l := a.link
		// Whichever version of a dependent is taken somewhere, what it needs everywhere must be locked.
		isCertain := a.isSure || l.IsUnmet && l.Marker == "" && l.List == lockfile.List{}
		if !isCertain || !f.wants(l.Package) || !exists(a.when) {
			continue
		}
		b := Break{Kind: Gap, Package: l.Package, Locked: f.Lock.Packages(l.Package), Chain: a.chain(), Need: *l.Need}
		supports := func(locked *lockfile.Package) bool { return !locked.Pythons().And(a.when).IsEmpty() }
		switch {
		case b.Locked == nil:
			b.Kind = Missing
		case l.IsUnmet:
			b.Kind = OutOfRange
		case !slices.ContainsFunc(b.Locked, supports):
			b.Kind = Unsupported
		}
		if b.Kind == Gap && !exists(a.when.And(commonPlatforms)) {
			continue // entries that are split between those platforms are not meant for others
		}
		if l.From != nil {
			b.Dependent = l.From.Package
		}
		f.found = append(f.found, b)
	}
}

// exists reports whether a marker is known to hold on some real machine.
func exists(m marker.Marker) bool {
	_, found := m.And(pyrange.Real()).And(marker.Plausible()).Witness()
	return found
}
