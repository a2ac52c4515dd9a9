package poetry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// reviewLockedPackages checks a lock file whose hash matches, which Poetry trusts without looking further.
func reviewLockedPackages(r *review) {
	if !r.LockIsFresh() {
		return
	}
	help := "a merge may have damaged the lock file; run " + relockCommand(r)
	isReported := map[string]bool{}
	for _, d := range r.Dependencies {
		name := d.Entry.Name.Value
		if reason := whyUnmet(r, d); reason != "" {
			isReported[d.Package] = true
			r.object(project.Objection{
				At:         project.SpanOf(d.Entry),
				Dependency: name,
				Message:    fmt.Sprintf("the lock file's hash matches, but it does not satisfy %s: %s", name, reason),
				Help:       help,
			})
		} else if d.Entry.Extras != nil && d.Enriches == nil && d.Group.Kind != project.Build {
			reviewLockedExtras(r, d)
		}
	}
	for _, b := range r.LockGraph().Breaks() {
		isUnmetEntry := b.Dependent == nil && (b.Kind == lockgraph.Missing || b.Kind == lockgraph.OutOfRange)
		if !isUnmetEntry && !isReported[b.Package] {
			r.object(brokenLockObjection(r, b, help))
		}
	}
	reviewLockedPaths(r)
}

func brokenLockObjection(r *review, b lockgraph.Break, mergeHelp string) project.Objection {
	objection := standard.BrokenLock(r.Project, b)
	objection.Help = mergeHelp
	if b.Kind == lockgraph.ForeignFiles {
		objection.Help += "; if that fails, delete the file first"
	}
	if remedy := remedyIfPoetrysOwn(r, b); remedy != "" {
		objection.Weight = project.Harmless
		objection.Help = fmt.Sprintf("run %s; if that changes nothing, %s", relockCommand(r), remedy)
	}
	return objection
}

// remedyIfPoetrysOwn says what to do about a break that Poetry may have written itself, or returns "". It
// works out wrong groups and markers for some packages that have several entries, or needs with different markers.
func remedyIfPoetrysOwn(r *review, b lockgraph.Break) string {
	addEntry := "add an entry for " + b.Package + " that applies wherever it is needed"
	isForWholePythons := b.Chain.When.Equal(pyrange.Of(b.Chain.When))
	switch b.Kind {
	case lockgraph.OutOfRange, lockgraph.ForeignFiles:
		return ""
	case lockgraph.Missing:
		if b.Need.List.Kind != lockfile.Extra {
			return ""
		}
	case lockgraph.Unsupported:
		if b.Dependent == nil {
			return ""
		}
		return addEntry
	}
	for _, l := range b.Chain.Links {
		if countEntries(r, l.Package) > 1 {
			return "Poetry has mixed up the entries for " + l.Package + ", so merge or simplify those"
		}
	}
	switch {
	case b.Kind != lockgraph.Gap || isForWholePythons:
		return ""
	case b.Dependent == nil:
		return "simplify the entries that differ only in their markers"
	}
	return addEntry
}

func countEntries(r *review, name string) int {
	count := 0
	for e := range r.Entries() {
		if e.Package == name && e.List.Table != manifest.BuildRequires {
			count++
		}
	}
	return count
}

// reviewLockedExtras objects to an extra that none of the matching locked versions has.
func reviewLockedExtras(r *review, d *project.Dependency) {
	var offered, versions []string
	for _, locked := range r.Lock.Packages(d.Package) {
		if !locked.Version.IsZero() && d.Versions.Allows(locked.Version) {
			offered = append(offered, locked.Extras()...)
			versions = append(versions, locked.Version.String())
		}
	}
	if versions == nil {
		return
	}
	slices.Sort(offered)
	offered = slices.Compact(offered)
	for _, extra := range d.Entry.Extras {
		if slices.Contains(offered, pkgname.Normalize(extra.Value)) {
			continue
		}
		objection := project.Objection{
			At:         extra.Span,
			Dependency: d.Entry.Name.Value,
			Message: fmt.Sprintf("the extra %s adds nothing to the locked %s %s",
				redact.Quote(extra.Value), d.Entry.Name.Value, phrase.List(versions, "and")),
		}
		if parts := strings.FieldsFunc(extra.Value, isListSeparator); len(parts) > 1 {
			objection.Message += ", because it is several names in one string"
			objection.Help = "split it into " + strings.Join(phrase.Quoted(parts), ", ")
		} else {
			objection.Message += suggest.DidYouMean(extra.Value, offered)
			objection.Help = "remove it"
			if offered != nil {
				objection.Help += ", or choose from " + phrase.List(offered, "and")
			}
		}
		r.object(objection)
	}
}

func isListSeparator(r rune) bool { return r == ',' || r == ';' || r == ' ' }
