package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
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
	Summary:  "An entry that applies in no supported environment.",
	Why: `It is never installed. Often it is a backport left over from a Python that the project has dropped, but it
can also be an "and" that should be an "or", or a misspelt extra.`,
	Fix:    "Unsafe: the entry is removed.",
	Bad:    poetryExample + "alpha = { version = \"^1\", python = \"<3.8\" }\n",
	Good:   poetryExample,
	traits: trait.Declare(trait.Set{FixStage: trait.RemovalStage}),
	check: func(p *pass) {
		var dead []*manifest.Entry
		deadUnder := map[*tomltree.Node]int{}
		for e := range p.entries() {
			if e.Restrictions != nil && p.IsValid(e) && p.isUnreachable(e) {
				dead = append(dead, e)
				deadUnder[tomltree.Of(e.Name)]++
			} else if e.When.Mentions(marker.Extra) {
				p.checkExtraMarker(e)
			}
		}
		inExtra := p.packagesInPoetryExtras()
		for _, e := range dead {
			f := Finding{Help: "remove it, or correct its restrictions", Fix: unsafeFix("remove the entry", p.remove(e)...)}
			if key := tomltree.Of(e.Name); deadUnder[key] >= key.Len() || key == tomltree.Of(e) {
				if f.Fix.Edits = p.Document.Remove(key); inExtra[e.Package] != nil && e.List.Table == manifest.PoetryDependencies {
					f.Fix = nil // the extra would be left naming nothing
				}
			}
			if declared := cmp.Or(p.RequiresPython, p.PoetryPython); !project.Impossible(e.When) {
				f.Message = fmt.Sprintf("this entry for %s never applies: it is for %s, which the project does not support", e.Name.Value, pyrange.Of(e.When).Describe())
				f.Help, f.Related = "remove it, or correct its Python range", p.related(declared.Span, "the supported Pythons")
			} else {
				f.Message = fmt.Sprintf("this entry for %s never applies: its restrictions cannot all hold at once", e.Name.Value)
			}
			p.report(e.Restrictions[0].Span, e, f)
		}
	},
}

func (p *pass) isUnreachable(e *manifest.Entry) bool {
	if !project.Impossible(e.When.And(p.Published)) {
		return false
	}
	return !slices.ContainsFunc(e.Restrictions, func(r manifest.Restriction) bool {
		refused := r.Python != nil && r.Python.Parsed.Set().IsEmpty() || r.Platforms != nil && r.Platforms.IsEmpty()
		return refused || namesPrereleasePython(r)
	})
}

// namesPrereleasePython reports whether a restriction draws a finer line than the marker algebra does.
func namesPrereleasePython(r manifest.Restriction) bool {
	if r.Python != nil {
		return slices.ContainsFunc(r.Python.Parsed.Clauses(), func(c constraints.Clause) bool { return c.Version.IsPrerelease() })
	}
	return slices.ContainsFunc(r.Comparisons, func(c marker.Comparison) bool {
		version, err := constraints.ParseVersion(c.Value, constraints.PEP440)
		return c.Variable == marker.PythonFullVersion && err == nil && version.IsPrerelease()
	})
}

// checkExtraMarker finds an entry that waits for a misspelling of one of the project's extras.
func (p *pass) checkExtraMarker(e *manifest.Entry) {
	for _, r := range e.Restrictions {
		for _, c := range r.Comparisons {
			if c.Variable != marker.Extra || p.HasExtra(c.Value) || !e.When.SubsetOf(project.WithExtra(c.Value)) {
				continue
			}
			if nearest := p.nearest(c.Value, p.Extras()); nearest != "" && len(c.Value) > 2 {
				p.report(r.Span, e, Finding{
					Message: fmt.Sprintf("this entry for %s never applies: there is no extra %s; did you mean %q?", e.Name.Value, redact.Quote(c.Value), nearest),
					Fix:     unsafeFix(fmt.Sprintf("write %q", nearest), p.Document.Splice(r, c.ValueStart, c.ValueStart+len(c.Value), nearest)),
				})
				return
			}
		}
	}
}
