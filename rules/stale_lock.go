package rules

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/poetry"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var staleLock = Rule{
	Name:     "stale-lock",
	Severity: Error,
	Summary:  "poetry.lock is unreadable, or was not made from this manifest.",
	Why: `"poetry install" refuses to go on. The lock holds a hash of the dependency tables, so any change to their
values makes it stale, even a space in a constraint. The finding names the dependencies that the lock no
longer meets. Locks of the versions 1.1, 2.0 and 2.1 are judged, and having none is no finding.`,
	Bad:    poetryExample + "alpha = \"^2\"\n" + lockExample + "1.4" + lockExampleEnd,
	Good:   poetryExample + "alpha = \"^1\"\n" + lockExample + "1.4" + lockExampleEnd,
	traits: trait.Declare(trait.Set{JudgesLock: true, ReadsOtherFiles: true}),
	check: func(p *pass) {
		switch {
		case p.Document.Root == nil:
		case p.LockError != nil:
			p.report(p.firstTable(), nil, Finding{
				Message: "Poetry cannot read poetry.lock: " + p.LockError.Error(),
				Help:    `restore the file from version control, or delete it, and run "poetry lock"`,
			})
		case p.Lock != nil && !p.LockIsFresh():
			p.reportStale()
		}
	},
}

const (
	lockExample    = "-- poetry.lock --\n[[package]]\nname = \"alpha\"\nversion = \""
	lockExampleEnd = "\"\n\n[metadata]\nlock-version = \"2.1\"\ncontent-hash = \"cf5c99dee11ba1280d635e69dd43b501a8d90c90d300ae75479fb06b6b9b8668\"\n"
)

// firstTable is where a finding about the manifest as a whole goes.
func (p *pass) firstTable() manifest.Span {
	for _, list := range p.Lists {
		if list.Table != manifest.BuildRequires {
			return list.Key.Span
		}
	}
	if table := cmp.Or(p.Document.Root.Get("tool", "poetry"), p.Document.Root.Get("project")); table != nil {
		return table.Place()
	}
	return manifest.Span{}
}

func (p *pass) reportStale() {
	f := Finding{Message: `poetry.lock is out of date, so "poetry install" refuses it`, Help: `run "poetry lock"`}
	if poetry.FreshForPoetry1(p.Project) {
		f.Severity, f.Message = Warning, "poetry.lock suits Poetry 1, but Poetry 2 also reads [project] and calls it out of date"
		p.report(p.firstTable(), nil, f)
		return
	}
	var unmet []string
	for _, n := range p.Dependencies {
		if reason := p.unmetByLock(n); reason != "" && len(unmet) < 20 && !slices.Contains(unmet, n.Entry.Name.Value) {
			if unmet = append(unmet, n.Entry.Name.Value); len(unmet) <= 5 {
				f.Related = append(f.Related, p.related(placeOf(n.Entry), "%s", reason)...)
			}
		}
	}
	if unmet != nil {
		f.Message += "; it no longer meets " + phrase.List(unmet, "and")
	}
	p.report(p.firstTable(), nil, f)
}

// unmetByLock says what the lock has in place of a version that meets the need, or returns "".
func (p *pass) unmetByLock(n *project.Dependency) string {
	var locked []string
	for _, candidate := range p.Lock.Packages(n.Package) {
		if candidate.Version.IsZero() || n.Versions.Allows(candidate.Version) {
			return ""
		}
		locked = append(locked, candidate.Version.String())
	}
	_, applies := p.Realistic(n.When).Witness()
	switch {
	case !applies, n.Group.Kind == project.Build, n.Package == p.Package(), p.Manager.Excuses(p.Project, n.Entry):
		return ""
	case locked != nil:
		return "the lock has " + phrase.List(locked, "and")
	case poetry.OmitsInstallers(p.Project) && slices.Contains([]string{"pip", "setuptools", "wheel", "distribute"}, n.Package):
		return ""
	}
	return "the lock does not have it"
}
