package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var optionalMismatch = Rule{
	Name:     "optional-mismatch",
	Severity: Warning,
	Summary:  "An entry's optional flag and the extras disagree.",
	Why: `An optional entry that no extra lists is never installed. A required one that [tool.poetry.extras] lists
becomes optional in the wheel, so a plain install lacks it. And Poetry adds no test for the extra to an
entry in [project.optional-dependencies] whose marker already mentions extra, so that entry may be
installed for everyone.`,
	Fix:    "Unsafe: the flag is made to follow the extras, or the missing test is added to the marker.",
	Bad:    packageExample + "alpha = \"^1\"\n\n[tool.poetry.extras]\nfast = [\"alpha\"]\n",
	Good:   packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\nfast = [\"alpha\"]\n",
	traits: trait.Declare(trait.Set{FixStage: trait.ArrangementStage}),
	check: func(p *pass) {
		if !p.poetryReads(nil) {
			return
		}
		inExtra := p.packagesInPoetryExtras()
		var previous manifest.Span
		for e, group := range p.ownEntries() {
			switch mentionsExtra := e.When.Mentions(marker.Extra); {
			case group.Kind == project.Extra && mentionsExtra:
				p.checkUngatedExtra(e)
			case e.List.Table != manifest.PoetryDependencies, mentionsExtra, e.Optional == (inExtra[e.Package] != nil):
			case e.Optional && e.Name.Span != previous:
				p.reportOrphan(e)
				previous = e.Name.Span
			case !e.Optional:
				extra := inExtra[e.Package]
				p.report(placeOf(e), e, Finding{
					Message: fmt.Sprintf("%s looks required, but the extra %s lists it, so a plain install of the package leaves it out", e.Name.Value, extra.extra),
					Help:    "add optional = true, or remove it from the extras if it is always needed",
					Related: p.related(extra.at, "listed here"),
					Fix:     p.markOptional(e),
				})
			}
		}
	},
}

type listing struct {
	extra string
	at    manifest.Span
}

// packagesInPoetryExtras finds where each package is first listed.
func (p *pass) packagesInPoetryExtras() map[string]*listing {
	if p.PoetryExtras == nil || !p.poetryExtrasCount() {
		return nil
	}
	listed := map[string]*listing{}
	for _, extra := range p.PoetryExtras {
		for _, item := range extra.Packages {
			if name := pkgname.Normalize(item.Value); listed[name] == nil {
				listed[name] = &listing{extra.Name.Value, item.Span}
			}
		}
	}
	return listed
}

func (p *pass) markOptional(e *manifest.Entry) *Fix {
	if e.Version == nil && e.Location == nil {
		return nil
	}
	return unsafeFix("add optional = true, which is what the wheel already says", p.Document.Set(tomltree.Of(e), "optional", "true")...)
}

func (p *pass) reportOrphan(e *manifest.Entry) {
	// A misspelling in an extra is the cause, and invalid-extra speaks of it.
	for _, f := range p.findings[:min(len(p.findings), 20)] {
		if parts, _ := pep508.Split(f.Dependency); f.Rule == "invalid-extra" && f.Related == nil &&
			(parts.Name.Text == e.Name.Value || p.nearest(f.Dependency, []string{e.Name.Value}) != "") {
			return
		}
	}
	flag := tomltree.Of(e).Get("optional")
	p.report(flag.Extent(), e, Finding{
		Message: fmt.Sprintf("%s is optional but in no extra, so nothing installs it", e.Name.Value),
		Help:    "list it in an extra, or remove optional = true",
		Fix:     unsafeFix("remove optional = true, taking it to be always needed", p.Document.Remove(flag)...),
	})
}

func (p *pass) checkUngatedExtra(e *manifest.Entry) {
	witness, found := project.Witness(e.When.WithExtras().And(p.Published))
	if !found {
		return
	}
	r, extra := e.Restrictions[0], e.List.Key.Value
	gated := pep508.BothMarkers(marker.Comparison{Variable: marker.Extra, Operator: "==", Value: extra}.String(), r.Value)
	p.report(r.Span, e, Finding{
		Message: fmt.Sprintf("%s is installed even without the extra %s, because Poetry adds no test to a marker that mentions extra", e.Name.Value, extra),
		Witness: witness,
		Fix:     p.rewrite(r.Text, gated),
	})
}
