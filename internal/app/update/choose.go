package update

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/suppress"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func hasName(list []string, name string) bool {
	return slices.ContainsFunc(list, func(listed string) bool { return pkgname.Normalize(listed) == name })
}

// chooseEntries makes a task for each entry that the settings choose and that has a constraint to raise.
func (f *file) chooseEntries() error {
	switch {
	case project.IsSemVer(f.Manifest):
		return errors.New("it is in the SemVer dialect, which has no index to ask")
	case f.Document.Encoding != nil:
		return fmt.Errorf(`%w; "pylint-deps fix --write" mends that`, f.Document.Encoding)
	}
	directives, lines := suppress.Find(f.Manifest), tomltree.NewLines(f.Source)
	f.prereleases = map[*manifest.Entry]bool{}
	seen := map[*manifest.Entry]bool{}
	for _, needs := range project.ByPackage(f.Dependencies, 1) {
		placed := slices.DeleteFunc(slices.Clone(needs), func(n *project.Dependency) bool { return !project.OriginOf(n.Entry).IsSet() })
		for _, n := range needs {
			e, s := n.Entry, f.settings
			if n.Enriches != nil && e.AllowPrereleases {
				f.prereleases[n.Enriches] = true
			}
			if seen[e] || e.Version == nil || n.Versions.IsAny() || n.Group.Kind == project.Build || e.Package == f.Package() ||
				len(s.Only) > 0 && !hasName(s.Only, e.Package) || hasName(s.Exclude, e.Package) || len(s.Group) > 0 && !hasName(s.Group, n.Group.Name) {
				continue
			}
			t := &task{file: f, need: n}
			seen[e], f.tasks = true, append(f.tasks, t)
			if directives.Holds(lines.Number(e.Version.Span.Start)) {
				t.reason = "held by a comment"
			} else if t.reason = t.whyLeftAlone(); t.reason == "" {
				t.findSources(placed)
			}
		}
	}
	slices.SortStableFunc(f.tasks, func(a, b *task) int { return a.need.Entry.Span.Start - b.need.Entry.Span.Start })
	return nil
}

func isPin(c constraints.Clause) bool {
	return !c.Wildcard && slices.Contains([]constraints.Op{constraints.Bare, constraints.Assign, constraints.Equal, constraints.Arbitrary}, c.Op)
}

func (t *task) whyLeftAlone() string {
	f, written := t.file, t.need.Entry.Version
	clauses := topAlternative(written.Parsed)
	switch {
	case f.Realistic(t.need.When).IsEmpty():
		return "it applies in no supported environment"
	case t.need.When.TooComplex():
		return "its markers are too complex"
	case f.Manager.Misreads(written):
		return `Poetry reads the constraint unlike its look; see "pylint-deps lint"`
	case !t.need.Versions.HasLowerBound() && !t.need.Versions.HasUpperBound():
		return "it has no bound to raise"
	case f.settings.Pinned:
	case slices.ContainsFunc(clauses, isPin):
		return "an exact pin; --pinned raises it"
	case !slices.ContainsFunc(clauses, func(c constraints.Clause) bool { return spelling.RoleOf(c) == spelling.Lower }):
		return "a lone upper bound; --pinned raises it"
	}
	return ""
}

// unknownNames reports what the settings choose but no manifest has, which is likely a slip.
func unknownNames(all []*file) []error {
	var packages, groups, only, chosenGroups []string
	for _, f := range all {
		only, chosenGroups = append(only, f.settings.Only...), append(chosenGroups, f.settings.Group...)
		for _, list := range f.Lists {
			groups = append(groups, project.GroupOf(list).Name)
			for _, e := range list.Entries {
				packages = append(packages, e.Package)
			}
		}
	}
	var faults []error
	check := func(noun string, chosen, known []string) {
		slices.Sort(chosen)
		for _, name := range slices.Compact(chosen) {
			if !slices.Contains(known, pkgname.Normalize(name)) {
				faults = append(faults, fmt.Errorf("there is no %s %q to update%s", noun, name, suggest.DidYouMean(name, known)))
			}
		}
	}
	check("dependency", only, packages)
	check("group", chosenGroups, groups)
	return faults
}
