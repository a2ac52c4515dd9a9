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
	Summary:  "A list has the same dependency twice.",
	Why: `Package names are case-insensitive, and "-", "_" and "." are equivalent. Both entries apply, so editing one
of them may have no effect. Two requirement strings are duplicates only if they have the same extras and
equivalent markers.`,
	Fix:    "Unsafe: merges the two into one entry that allows the versions that both allow.",
	Bad:    poetryExample + "alpha_kit = \"^1.2\"\nAlpha-Kit = \"^1\"\n",
	Good:   poetryExample + "alpha_kit = \"^1.2\"\n",
	traits: trait.Declare(trait.Set{FixStage: trait.RemovalStage}),
	run:    runDuplicateDependency,
}

func runDuplicateDependency(p *pass) {
	for _, entries := range p.repeats() {
		checkDuplicates(p, entries)
	}
}

// checkDuplicates reports the repeats among the entries of one list for one package.
func checkDuplicates(p *pass, entries []*manifest.Entry) {
	// Only entries with equal keys can be duplicates, which avoids comparing every pair.
	firstByKey := map[string]*manifest.Entry{}
	for i, e := range entries {
		continuesArray := i > 0 && e.Name.Span == entries[i-1].Name.Span
		if !p.IsValid(e) || continuesArray {
			continue
		}
		key := ""
		if project.IsRequirement(e) {
			key = project.ExtrasKey(e) + ";" + e.When.Given(p.Published).String()
		}
		earlier := firstByKey[key]
		if earlier == nil {
			firstByKey[key] = e
			continue
		}
		if areDuplicates(p, earlier, e) && !p.inConflict(e) {
			p.report(e.Name.Span, e, Finding{
				Message: fmt.Sprintf("%s is listed twice, and both entries apply", e.Name.Value),
				Help:    "merge the two into one entry",
				Related: p.related(earlier.Name.Span, "first listed here"),
				Fix:     mergeDuplicates(p, earlier, e),
			})
		}
	}
}

// mergeDuplicates returns nil unless the entries differ only in their versions.
func mergeDuplicates(p *pass, earlier, later *manifest.Entry) *Fix {
	otherwiseEqual := earlier.When.And(p.Published).Equal(later.When.And(p.Published)) &&
		earlier.Optional == later.Optional &&
		project.ExtrasKey(earlier) == project.ExtrasKey(later) &&
		project.OriginOf(earlier).Same(project.OriginOf(later))
	switch {
	case !otherwiseEqual:
		return nil
	case p.Versions(earlier).SubsetOf(p.Versions(later)):
		return unsafeFix("remove the later entry, which is redundant", p.edit.RemoveEntry(later)...)
	case p.Versions(later).SubsetOf(p.Versions(earlier)):
		return unsafeFix("remove the earlier entry, which is redundant", p.edit.RemoveEntry(earlier)...)
	}
	a, b := earlier.Version.Parsed, later.Version.Parsed
	if len(a.Alternatives()) > 1 || len(b.Alternatives()) > 1 {
		return nil
	}
	both, _ := spelling.Pruned(constraints.Join(slices.Concat(a.Clauses(), b.Clauses())))
	text := spelling.Ordered(both).String()
	edits := append(p.edit.RemoveEntry(later), p.edit.SetConstraint(earlier.Version, text))
	return unsafeFix(fmt.Sprintf("merge them into one entry with %q", text), edits...)
}
