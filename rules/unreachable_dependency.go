package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unreachableDependency = Rule{
	Name:     "unreachable-dependency",
	Severity: Warning,
	Summary:  "A dependency applies in no supported environment.",
	Why: `It is never installed. It is often a backport left over from a Python version that the project has dropped,
but it can also be an "and" that should be an "or", or a misspelled extra. An override of uv's that never
applies drops a package on purpose, and is not reported.`,
	Fix:  "Unsafe: removes an entry for unsupported Pythons that no extra needs, and corrects a misspelled extra.",
	Bad:  poetryExample + "alpha = { version = \"^1\", python = \"<3.8\" }\n",
	Good: poetryExample,
	traits: trait.Declare(trait.Set{
		FixStage:     trait.RemovalStage,
		FixMayChange: trait.Placement,
		Role:         trait.Consequence,
		Marks:        trait.Unnecessary,
	}),
	run: runUnreachableDependency,
}

func runUnreachableDependency(p *pass) {
	var unreachable []*manifest.Entry
	countByKey := map[*tomltree.Node]int{}
	countByList := map[*manifest.List]int{}
	for e := range p.Entries() {
		if isUnreachable(p, e) {
			countByList[e.List]++
			unreachable = append(unreachable, e)
			countByKey[tomltree.Of(e.Name)]++
		} else if e.When.Mentions(marker.Extra) {
			checkExtraTypo(p, e)
		}
	}
	if unreachable == nil {
		return
	}
	listings := p.ExtraListings()
	for _, e := range unreachable {
		f := describeUnreachable(p, e)
		key := tomltree.Of(e.Name)
		leavesNoEntry := key == tomltree.Of(e) || countByKey[key] >= key.Len()
		_, isListed := listings[e.Package]
		extraNeedsKey := isListed && e.List.Table == manifest.PoetryDependencies
		emptiesExtra := e.List.Table == manifest.OptionalDependencies && countByList[e.List] == len(e.List.Entries)
		// A contradiction does not show what was meant, and an empty extra looks like a mistake.
		mayRemove := !project.Impossible(e.When) && !emptiesExtra
		switch {
		case mayRemove && !leavesNoEntry:
			f.Fix = unsafeFix("remove the entry", p.edit.RemoveEntry(e)...)
		case mayRemove && !extraNeedsKey:
			f.Fix = unsafeFix("remove the entry", p.edit.Remove(key)...)
		}
		p.report(e.Restrictions[0].Span, e, f)
	}
}

func isUnreachable(p *pass, e *manifest.Entry) bool {
	if e.Restrictions == nil || !p.IsValid(e) || !project.Impossible(e.When.And(p.Published)) {
		return false
	}
	if project.GroupOf(e.List).Kind == project.Overrides { // that is the usual way to drop a package
		return false
	}
	for _, r := range e.Restrictions {
		// unsatisfiable-constraint reports these two.
		allowsNoPython := r.Python != nil && r.Python.Parsed.Set().IsEmpty()
		allowsNoPlatform := r.Platforms != nil && r.Platforms.IsEmpty()
		if allowsNoPython || allowsNoPlatform || namesPrereleasePython(r) {
			return false
		}
	}
	return true
}

func describeUnreachable(p *pass, e *manifest.Entry) Finding {
	prefix := fmt.Sprintf("this entry for %s never applies: ", e.Name.Value)
	if project.Impossible(e.When) {
		return Finding{
			Message: prefix + "its conditions contradict each other",
			Help:    "remove it, or correct its conditions",
		}
	}
	return Finding{
		Message: prefix + fmt.Sprintf("it is for %s, which the project does not support",
			pyrange.Of(e.When).Describe()),
		Help:    "remove it, or correct its Python range",
		Related: p.related(p.PublishedPythonRange().Span, "the supported Python versions"),
	}
}

// checkExtraTypo reports an entry that applies only with an extra whose name is a typo for one of the project's.
func checkExtraTypo(p *pass, e *manifest.Entry) {
	const shortestName = 3 // any shorter name is close to many others
	for _, r := range e.Restrictions {
		for _, c := range r.Comparisons {
			needsUnknownExtra := c.Variable == marker.Extra && !p.HasExtra(c.Value) &&
				e.When.SubsetOf(project.WithExtra(c.Value))
			if !needsUnknownExtra || len(c.Value) < shortestName {
				continue
			}
			if nearest := p.Nearest(c.Value, p.Extras()); nearest != "" {
				f := Finding{
					Message: fmt.Sprintf("this entry for %s never applies: there is no extra %s; did you mean %q?",
						e.Name.Value, redact.Quote(c.Value), nearest),
				}
				if suggest.IsTypo(c.Value, nearest) {
					f.Fix = replaceMarkerValue(p, r, c, nearest)
				} else {
					f.Help = "add that extra, or correct the marker"
				}
				p.report(r.Span, e, f)
				return
			}
		}
	}
}
