package rules

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var duplicateDependency = Rule{
	Name:     "duplicate-dependency",
	Severity: Warning,
	Summary:  "One list has the same dependency twice.",
	Why: `Names compare without case, and "-", "_" and "." are alike. Both entries hold at once, so whoever edits
one is overruled by the other. In a list of strings it takes equal extras and equivalent markers.`,
	Fix:    "Unsafe: the two become one entry that allows what both do.",
	Bad:    poetryExample + "alpha_kit = \"^1.2\"\nAlpha-Kit = \"^1\"\n",
	Good:   poetryExample + "alpha_kit = \"^1.2\"\n",
	traits: trait.Declare(trait.Set{FixStage: trait.RemovalStage}),
	check: func(p *pass) {
		for _, entries := range p.repeats() {
			first := map[string]*manifest.Entry{}
			for i, e := range entries {
				if !p.IsValid(e) || i > 0 && e.Name.Span == entries[i-1].Name.Span {
					continue
				}
				key := ""
				if project.IsRequirement(e) {
					key = project.ExtrasKey(e) + ";" + e.When.Given(p.Published).String()
				}
				if earlier := first[key]; earlier == nil {
					first[key] = e
				} else if p.areDuplicates(earlier, e) && !p.inConflict(e) {
					p.report(e.Name.Span, e, Finding{
						Message: fmt.Sprintf("%s is listed twice, and both entries hold at once", e.Name.Value),
						Help:    "merge the two into one entry",
						Related: p.related(earlier.Name.Span, "first listed here"),
						Fix:     p.merge(earlier, e),
					})
				}
			}
		}
	},
}

// areDuplicates takes two entries of one list for one package.
func (p *pass) areDuplicates(a, b *manifest.Entry) bool {
	if !project.IsRequirement(a) {
		return a.Name.Span != b.Name.Span
	}
	where := a.When.And(p.Published)
	return project.ExtrasKey(a) == project.ExtrasKey(b) && !where.IsEmpty() && where.Equal(b.When.And(p.Published))
}

func (p *pass) merge(earlier, later *manifest.Entry) *Fix {
	a, b := p.Versions(earlier), p.Versions(later)
	alike := earlier.When.And(p.Published).Equal(later.When.And(p.Published)) && earlier.Optional == later.Optional &&
		project.ExtrasKey(earlier) == project.ExtrasKey(later) && project.OriginOf(earlier).Same(project.OriginOf(later))
	switch {
	case !alike:
		return nil
	case a.SubsetOf(b):
		return unsafeFix("remove the later entry, which adds nothing", p.remove(later)...)
	case b.SubsetOf(a):
		return unsafeFix("remove the earlier entry, which adds nothing", p.remove(earlier)...)
	case len(earlier.Version.Parsed.Alternatives())+len(later.Version.Parsed.Alternatives()) > 2:
		return nil
	}
	both, _ := spelling.Pruned(constraints.Join(slices.Concat(earlier.Version.Parsed.Clauses(), later.Version.Parsed.Clauses())))
	text := spelling.Ordered(both).String()
	return unsafeFix(fmt.Sprintf("keep one entry with %q", text), append(p.remove(later), p.replace(earlier.Version.Text, text))...)
}
