package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidExtra = Rule{
	Name:     "invalid-extra",
	Severity: Error,
	Summary:  "An extra names something that is no main dependency, or no extra.",
	Why: `[tool.poetry.extras] only picks from Poetry's main table, and "poetry check" fails on any other name.
Whoever installs the extra does not get the package. The same goes for a project that asks for an extra
of its own that it does not have.`,
	Fix:  "Unsafe: a misspelt name is corrected, and any other is removed.",
	Bad:  packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\nfast = [\"alhpa\"]\n",
	Good: packageExample + "alpha = { version = \"^1\", optional = true }\n\n[tool.poetry.extras]\nfast = [\"alpha\"]\n",
	check: func(p *pass) {
		p.reportProblems(manifest.BadExtra, nil)
		p.checkPoetryExtras()
		p.checkOwnExtras()
	},
}

// poetryExtrasCount reports whether [tool.poetry.extras] is read at all.
func (p *pass) poetryExtrasCount() bool {
	standard := p.Document.Root.Get("project")
	return standard.Get("dependencies").Len()+standard.Get("optional-dependencies").Len() == 0
}

func (p *pass) checkPoetryExtras() {
	if p.PoetryExtras == nil || !p.poetryExtrasCount() {
		return
	}
	var main []string
	found := map[string]*manifest.Entry{}
	for e := range p.entries() {
		if project.GroupOf(e.List).Kind == project.Main {
			main, found[e.Package] = append(main, e.Name.Value), e
		} else if found[e.Package] == nil && e.List.Table != manifest.BuildRequires {
			found[e.Package] = e
		}
	}
	for _, extra := range p.PoetryExtras {
		for _, item := range extra.Packages {
			e := found[pkgname.Normalize(item.Value)]
			if e != nil && project.GroupOf(e.List).Kind == project.Main {
				continue
			}
			f := Finding{
				Dependency: item.Value,
				Message:    fmt.Sprintf("the extra %s names %s, which is no main dependency, so it does not install it", extra.Name.Value, redact.Quote(item.Value)),
				Help:       "add it to [tool.poetry.dependencies] with optional = true, or remove it here",
				Fix:        unsafeFix("remove it from the extra", p.Document.Remove(tomltree.Of(item))...),
			}
			parts, _ := pep508.Split(item.Value)
			if nearest := p.nearest(cmp.Or(parts.Name.Text, item.Value), main); e != nil {
				f.Related = p.related(e.Name.Span, "it is only in %s", project.GroupOf(e.List))
			} else if bare := found[pkgname.Normalize(parts.Name.Text)]; bare != nil && project.GroupOf(bare.List).Kind == project.Main {
				f.Help, f.Fix = "an extra lists bare names; versions and extras go in the entry", p.rewrite(item, parts.Name.Text)
			} else if nearest != "" {
				f.Help = fmt.Sprintf("did you mean %q?", nearest)
				if !slices.ContainsFunc(extra.Packages, func(other manifest.Text) bool { return other.Value == nearest }) {
					f.Fix = p.rewrite(item, nearest)
				}
			}
			p.report(item.Span, nil, f)
		}
	}
}

func (p *pass) checkOwnExtras() {
	if p.poetryReads(nil) || p.IsDynamic("optional-dependencies") {
		return
	}
	own := p.Package()
	for e := range p.entries() {
		for _, extra := range e.Extras {
			if e.Package != own || e.List.Table == manifest.ProjectDependencies {
				break
			}
			if p.HasExtra(extra.Value) {
				continue
			}
			f := Finding{Message: fmt.Sprintf("%s has no extra %s, so this installs nothing for it", e.Name.Value, redact.Quote(extra.Value))}
			f.Help = "add that extra to [project.optional-dependencies], or remove it here"
			if nearest := p.nearest(extra.Value, p.Extras()); nearest != "" {
				f.Help, f.Fix = fmt.Sprintf("did you mean %q?", nearest), p.rewrite(extra, nearest)
			} else if len(e.Extras) == 1 {
				f.Fix = unsafeFix("remove the entry", p.remove(e)...)
			}
			p.report(e.Span, e, f)
		}
	}
}
