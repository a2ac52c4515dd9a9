package poetry

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func reviewSources(r *review) {
	declared := reviewDeclarations(r)
	// A source without a name has its own finding, and may be the one that an entry means.
	isUnnamed := func(source manifest.Source) bool { return !source.Name.IsSet() }
	if slices.ContainsFunc(r.Sources, isUnnamed) {
		return
	}
	pypiIsOn := declared["pypi"].IsSet() || hasImplicitPyPI(r.Project)
	reviewSourcesBehindPaths(r, func(name string) bool {
		return declared[strings.ToLower(name)].IsSet() || isPyPI(name) && pypiIsOn
	})
	var naming []*manifest.Entry
	for e := range r.Entries() {
		if e.Source.Value != "" {
			naming = append(naming, e)
		}
	}
	for _, entries := range project.GroupBy(naming, func(e *manifest.Entry) string { return e.Source.Value }, 1) {
		e := entries[0]
		canonical := declared[strings.ToLower(e.Source.Value)].Value
		if isPyPI(e.Source.Value) && pypiIsOn {
			canonical = "PyPI"
		}
		if e.Source.Value != canonical {
			rejectSourceName(r, entries, canonical)
		}
	}
}

// reviewUnusedSources objects to an explicit source that no entry names, here or in a package behind a path.
func reviewUnusedSources(r *review) {
	isExplicit := func(source manifest.Source) bool { return source.Priority.Value == "explicit" }
	if !slices.ContainsFunc(r.Sources, isExplicit) {
		return
	}
	named := sourcesNamedBy(r.Project)
	for _, v := range solveOf(r.Project).visits {
		maps.Copy(named, sourcesNamedBy(v.pkg))
	}
	// A typo in a source's name has a finding of its own.
	typos := maps.Clone(named)
	for _, source := range r.Sources {
		delete(typos, strings.ToLower(source.Name.Value))
	}
	for _, source := range r.Sources {
		name := strings.ToLower(source.Name.Value)
		// An explicit PyPI is how a project turns it off.
		if !isExplicit(source) || name == "" || isPyPI(name) || named[name] {
			continue
		}
		if unreadOf(r.Project).sources.has(name) || r.Nearest(name, slices.Sorted(maps.Keys(typos))) != "" {
			continue
		}
		r.object(project.Objection{
			At:      source.Name.Span,
			Message: fmt.Sprintf("no package comes from the explicit source %s", redact.Quote(source.Name.Value)),
			Help: fmt.Sprintf("add source = %q to the entries that should come from it, or remove it",
				source.Name.Value),
		})
	}
}

// sourcesNamedBy returns, in lower case, the sources that entries and build constraints name.
func sourcesNamedBy(p *project.Project) map[string]bool {
	named := map[string]bool{}
	for e := range p.Entries() {
		named[strings.ToLower(e.Source.Value)] = true
	}
	table := p.Document.Root.Get("tool", "poetry")
	tables := append(slices.Collect(table.Get("build-constraints").Children()), table.Get("requires-plugins"))
	for _, entries := range tables {
		for entry := range entries.Children() {
			named[strings.ToLower(entry.Get("source").String())] = true
		}
	}
	return named
}

// reviewDeclarations returns the names of the sources, keyed by their lower case.
func reviewDeclarations(r *review) map[string]manifest.Text {
	if r.Sources == nil {
		return nil
	}
	declared := map[string]manifest.Text{}
	allExplicit := true
	for _, source := range r.Sources {
		key := strings.ToLower(source.Name.Value)
		if first, ok := declared[key]; ok && key != "" {
			r.object(project.Objection{
				At:      source.Name.Span,
				Message: fmt.Sprintf("the source %s is declared twice", redact.Quote(source.Name.Value)),
				Help:    "rename or remove one of the two",
				Related: remark(first.Span, "first declared here"),
			})
		} else {
			declared[key] = source.Name
		}
		if isPyPI(key) && source.URL.IsSet() {
			// There is no remedy, because without the URL the names meant for a mirror would go to PyPI.
			r.object(project.Objection{
				At:      source.URL.Span,
				Weight:  r.rejectedByPoetry2(),
				Message: "Poetry does not allow a URL for the source PyPI",
				Help:    "remove the url, or give a mirror another name",
			})
		}
		reviewPriority(r, source)
		allExplicit = allExplicit && source.Priority.Value == "explicit"
	}
	if allExplicit && declared["pypi"].IsSet() {
		r.object(project.Objection{
			At:      r.Sources[len(r.Sources)-1].Priority.Span,
			Weight:  r.rejectedByPoetry2(),
			Message: "all sources, including PyPI, are explicit, which Poetry rejects",
			Help:    `make one of them "primary" or "supplemental"`,
		})
	}
	return declared
}

// removedPriorities are those of Poetry 1, which also accepted each of them as a boolean key.
var removedPriorities = [...]struct{ name, successor string }{
	{name: "default", successor: "primary"},
	{name: "secondary", successor: "supplemental"},
}

func reviewPriority(r *review, source manifest.Source) {
	priority := source.Priority
	for _, removed := range removedPriorities {
		if priority.Value == removed.name {
			r.object(project.Objection{
				At:      priority.Span,
				Weight:  r.rejectedByPoetry2(),
				Message: fmt.Sprintf("Poetry 2 no longer supports the priority %q", removed.name),
				Remedy:  r.edit.Rewrite(priority, removed.successor),
			})
			return
		}
		if key := tomltree.Of(source).Get(removed.name); key != nil {
			rejectPriorityKey(r, source, key, removed.successor)
		}
	}
	known := []string{"primary", "supplemental", "explicit"}
	if !priority.IsSet() || slices.Contains(known, priority.Value) {
		return
	}
	objection := project.Objection{
		At: priority.Span,
		Message: fmt.Sprintf("unknown priority %s%s",
			redact.Quote(priority.Value), suggest.DidYouMean(priority.Value, known)),
		Help: "the priorities are " + phrase.List(known, "and"),
	}
	if nearest := suggest.Nearest(priority.Value, known); nearest != "" {
		objection.Remedy = r.edit.Rewrite(priority, nearest)
	}
	r.object(objection)
}

func rejectPriorityKey(r *review, source manifest.Source, key *tomltree.Node, successor string) {
	remedy := project.NewRemedy("remove the key", r.edit.Remove(key)...)
	if key.Text == "true" && !source.Priority.IsSet() {
		replacement := r.edit.ReplaceKey(key, "priority", successor)
		remedy = project.NewRemedy("replace the key with "+replacement.Text, replacement)
	}
	r.object(project.Objection{
		At:      key.Place(),
		Weight:  r.rejectedByPoetry2(),
		Message: fmt.Sprintf("Poetry 2 no longer supports the key %q for a source", key.Key),
		Remedy:  remedy,
	})
}

// rejectSourceName reports a source that differs from canonical in case, or is unknown if canonical is "".
// The entries all spell it the same way, so they share one objection.
func rejectSourceName(r *review, entries []*manifest.Entry, canonical string) {
	e := entries[0]
	name := e.Source.Value
	objection := project.Objection{At: e.Source.Span}
	if len(entries) == 1 {
		objection.Dependency = e.Name.Value
	}
	for _, other := range entries[1:] {
		objection.Related = append(objection.Related, remark(other.Source.Span, "also used here")...)
	}
	switch {
	case canonical != "":
		objection.Weight = project.Mild // locking ignores the case
		objection.Message = fmt.Sprintf(`"poetry check" accepts this source only as %q, and fails on %s`,
			canonical, redact.Quote(name))
		objection.Remedy = renameSource(r, entries, canonical)
	case isPyPI(name):
		objection.Weight = r.rejectedByPoetry2()
		objection.Message = fmt.Sprintf("%s uses the source PyPI, but a primary source has disabled it", e.Name.Value)
		objection.Help = `enable it with a [[tool.poetry.source]] that has only name = "PyPI"`
	default:
		var names []string
		for _, source := range r.Sources {
			names = append(names, source.Name.Value)
		}
		objection.Message = fmt.Sprintf("the source %s is not declared%s",
			redact.Quote(name), suggest.DidYouMean(name, append(names, "PyPI")))
		// A private package must not come from PyPI because of a guess.
		if nearest := suggest.Nearest(name, names); suggest.IsTypo(name, nearest) && !isPyPI(nearest) {
			objection.Remedy = renameSource(r, entries, nearest)
			if len(entries) > 1 {
				objection.Help = fmt.Sprintf("%s in these entries, or correct the source's own name",
					objection.Remedy.Description)
			}
		} else {
			objection.Help = "declare it in a [[tool.poetry.source]] with its name and url"
		}
	}
	r.object(objection)
}

// renameSource makes all of the entries name another source.
func renameSource(r *review, entries []*manifest.Entry, name string) *project.Remedy {
	remedy := r.edit.Rewrite(entries[0].Source, name)
	for _, e := range entries[1:] {
		remedy.Edits = append(remedy.Edits, r.edit.SetText(e.Source, name))
	}
	return remedy
}
