package update

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// chooseEntries makes a task for each entry that the settings select and that has a constraint.
func (f *file) chooseEntries(mode Mode) error {
	if err := f.checkUpdatable(mode); err != nil {
		return err
	}
	directives := suppress.Find(f.Manifest)
	lines := tomltree.NewLines(f.Source)
	f.prereleases = map[*manifest.Entry]bool{}
	seen := map[*manifest.Entry]bool{} // an entry that enriches several others has a dependency for each
	for _, same := range project.ByPackage(f.Dependencies, 1) {
		placed := slices.DeleteFunc(slices.Clone(same), func(d *project.Dependency) bool {
			return !project.OriginOf(d.Entry).IsSet()
		})
		for _, d := range same {
			if d.Enriches != nil && d.Entry.AllowPrereleases {
				f.prereleases[d.Enriches] = true
			}
			if seen[d.Entry] || !f.hasConstraint(d) || !f.isSelected(d) {
				continue
			}
			seen[d.Entry] = true
			d = acrossSources(d, same)
			t := &task{file: f, dependency: d, line: lines.Number(d.Entry.Version.Span.Start)}
			t.start(mode, directives.Holds(t.line), placed)
			f.tasks = append(f.tasks, t)
		}
	}
	slices.SortStableFunc(f.tasks, func(a, b *task) int {
		return a.dependency.Entry.Span.Start - b.dependency.Entry.Span.Start
	})
	return nil
}

func (f *file) checkUpdatable(mode Mode) error {
	switch {
	case project.IsSemVer(f.Manifest):
		return errors.New("it is in the SemVer dialect, which has no index")
	case f.Document.Encoding != nil:
		return fmt.Errorf(`%w; "pylint-deps fix --write" fixes that`, f.Document.Encoding)
	case f.hasDisjointPythonRanges():
		return fmt.Errorf(`python = %q and requires-python = %q have no version in common; see "pylint-deps lint"`,
			f.PoetryPython.Value, f.RequiresPython.Value)
	case mode == FromLock:
		return f.checkLock()
	}
	return nil
}

func (f *file) hasDisjointPythonRanges() bool {
	if f.PoetryPython == nil || f.RequiresPython == nil {
		return false
	}
	own := marker.ForPythons(f.PoetryPython.Parsed.Set())
	return own.And(marker.ForPythons(f.RequiresPython.Parsed.Set())).IsEmpty()
}

func (f *file) hasConstraint(d *project.Dependency) bool {
	isRaisable := d.Group.Installs() && d.Group.Kind != project.Build && d.Package != f.Package()
	allowsAll := d.Versions.IsAny() && (!hasDirectSource(d) || f.Versions(d.Entry).IsAny())
	return isRaisable && d.Entry.Version != nil && !allowsAll
}

// hasDirectSource reports whether a setting gives an entry one copy of its package, whatever its constraint says.
func hasDirectSource(d *project.Dependency) bool {
	return d.Origin.IsDirect() && d.Versions.IsAny() && !project.OriginOf(d.Entry).IsSet()
}

// acrossSources joins the dependencies that an entry has for its sources. same are all those on its package.
func acrossSources(d *project.Dependency, same []*project.Dependency) *project.Dependency {
	if d.Enriches != nil {
		return d
	}
	joined := *d
	for _, other := range same {
		if other.Entry != d.Entry {
			continue
		}
		joined.When = joined.When.Or(other.When)
		if hasDirectSource(other) {
			joined.Origin = other.Origin
			joined.Versions = constraints.Any()
		}
	}
	return &joined
}

func (f *file) isSelected(d *project.Dependency) bool {
	s := f.Job.Settings
	isNamed := len(s.Only) == 0 || hasName(s.Only, d.Package)
	isInGroup := len(s.Group) == 0 || hasName(s.Group, d.Group.Name)
	return isNamed && isInGroup && !hasName(s.Exclude, d.Package)
}

func hasName(list []string, name string) bool {
	return slices.ContainsFunc(list, func(listed string) bool { return pkgname.Normalize(listed) == name })
}

// start says whether the entry may be raised, and which indexes to ask for it.
// placed are the dependencies on the same package that name an origin.
func (t *task) start(mode Mode, isHeld bool, placed []*project.Dependency) {
	t.leftAlone = t.whyUnfit()
	if t.leftAlone != "" {
		return
	}
	if isHeld {
		t.leftAlone = `it has a "# pylint-deps: hold" comment`
	} else {
		t.leftAlone = t.whyNeedsPinned()
	}
	// The resolver asks for a held entry anyway. Without it, a hold also keeps the name from being sent.
	if mode == FromLock || isHeld && mode == NoResolve {
		return
	}
	plans, err := t.file.unit.problem.PlansFor(t.file.Project, t.dependency, placed)
	if err != nil {
		t.failure = err
		return
	}
	for _, plan := range plans {
		if plan.SkipReason != "" {
			t.leftAlone = cmp.Or(t.leftAlone, plan.SkipReason)
			return
		}
	}
	t.plans = plans
}

// whyUnfit says why no release could be chosen for the entry with confidence, or returns "".
func (t *task) whyUnfit() string {
	d := t.dependency
	switch {
	case d.Displaced != "":
		return "it is " + d.Displaced
	case hasDirectSource(d):
		return "it comes from " + d.Origin.String()
	case d.When.TooComplex():
		return "its markers are too complex"
	case t.file.Realistic(d.When).IsEmpty(), t.pythons().IsEmpty():
		return "it applies in no supported environment"
	case t.file.Manager.Misreads(t.written()):
		return `the constraint is ambiguous; see "pylint-deps lint"`
	case !d.Versions.HasLowerBound() && !d.Versions.HasUpperBound():
		return "it has no bound to raise"
	}
	return ""
}

func (t *task) whyNeedsPinned() string {
	clauses := topAlternative(t.written().Parsed)
	isLowerBound := func(c constraints.Clause) bool { return spelling.RoleOf(c) == spelling.Lower }
	switch {
	case t.file.Job.Settings.Pinned:
		return ""
	case slices.ContainsFunc(clauses, isPin):
		return "an exact pin; --pinned raises it"
	case !slices.ContainsFunc(clauses, isLowerBound):
		return "only an upper bound; --pinned raises it"
	}
	return ""
}

// unknownNames reports the packages and groups that the settings select but no manifest has, which are likely typos.
func unknownNames(files []*file) []error {
	var packages, groups, wantedPackages, wantedGroups []string
	for _, f := range files {
		wantedPackages = append(wantedPackages, f.Job.Settings.Only...)
		wantedGroups = append(wantedGroups, f.Job.Settings.Group...)
		for _, list := range f.Lists {
			groups = append(groups, project.GroupOf(list).Name)
		}
		for e := range f.Entries() {
			packages = append(packages, e.Package)
		}
	}
	return append(missingNames("dependency", wantedPackages, packages), missingNames("group", wantedGroups, groups)...)
}

func missingNames(noun string, wanted, known []string) []error {
	var failures []error
	slices.Sort(wanted)
	for _, name := range slices.Compact(wanted) {
		if !slices.Contains(known, pkgname.Normalize(name)) {
			failures = append(
				failures,
				fmt.Errorf("there is no %s %q to update%s", noun, name, suggest.DidYouMean(name, known)),
			)
		}
	}
	return failures
}
