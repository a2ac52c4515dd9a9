package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var lockMismatch = Rule{
	Name:     "lock-mismatch",
	Severity: Warning,
	Summary:  "The lock's hash matches, but what it holds does not.",
	Why: `A bad merge can keep the hash of one side and the versions of the other. Poetry then calls the lock fresh.
An extra that the locked package lacks installs nothing, and is often a misspelling or was dropped upstream.`,
	Bad:    poetryExample + "alpha = \"^1\"\n" + lockExample + "2.0" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	check: func(p *pass) {
		if !p.LockIsFresh() {
			return
		}
		for _, n := range p.Dependencies {
			if reason := p.unmetByLock(n); reason != "" {
				p.report(placeOf(n.Entry), n.Entry, Finding{
					Message: fmt.Sprintf("the lock's hash matches, but it does not meet %s: %s", n.Entry.Name.Value, reason),
					Help:    fmt.Sprintf(`a merge may have damaged the lock; run "poetry update --lock %s"`, n.Package),
				})
			} else if n.Entry.Extras != nil && n.Enriches == nil && n.Group.Kind != project.Build {
				p.checkLockedExtras(n)
			}
		}
	},
}

func (p *pass) checkLockedExtras(n *project.Dependency) {
	var offered, versions []string
	for _, locked := range p.Lock.Packages(n.Package) {
		if !locked.Version.IsZero() && n.Versions.Allows(locked.Version) {
			offered, versions = append(offered, locked.Extras...), append(versions, locked.Version.String())
		}
	}
	slices.Sort(offered)
	offered = slices.Compact(offered)
	for _, extra := range n.Entry.Extras {
		if versions == nil || slices.Contains(offered, pkgname.Normalize(extra.Value)) {
			continue
		}
		f := Finding{Help: "remove it"}
		f.Message = fmt.Sprintf("the extra %s adds nothing to the locked %s %s%s",
			redact.Quote(extra.Value), n.Entry.Name.Value, phrase.List(versions, "and"), suggest.DidYouMean(extra.Value, offered))
		if offered != nil {
			f.Help = "remove it, or choose from " + phrase.List(offered, "and")
		}
		p.report(extra.Span, n.Entry, f)
	}
}
