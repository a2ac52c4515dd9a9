package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var unpublishableConstraint = Rule{
	Name:     "unpublishable-constraint",
	Severity: Warning,
	Summary:  `A package's main constraint reaches the wheel with "||".`,
	Why: `Poetry writes it into the metadata as it is, and pip and uv refuse a package with such a requirement.
Alternatives that touch, such as "^1 || ^2", become one range and are fine.`,
	Fix:  "Unsafe: the alternatives become one range with exclusions, where wildcards can say that.",
	Bad:  packageExample + "alpha = \"^1 || ^3\"\n",
	Good: packageExample + "alpha = \">=1,<4,!=2.*\"\n",
	check: func(p *pass) {
		for e, group := range p.ownEntries() {
			if group.Kind != project.Main || e.Version == nil || !keepsAlternatives(e.Version.Parsed) || !p.IsPackage() {
				continue
			}
			f := Finding{Message: fmt.Sprintf(`%s reaches the wheel with its "||", so installers refuse the package`, redact.Quote(e.Version.Value))}
			if text, ok := asOneRange(e.Version.Parsed.Set()); ok {
				f.Fix = p.rewrite(e.Version.Text, text)
			} else {
				f.Help = `write one range, with "!=" for what it should leave out`
			}
			p.report(e.Version.Span, e, f)
		}
	},
}

// keepsAlternatives reports whether Poetry is left with several ranges that are not one exclusion.
func keepsAlternatives(c constraints.Constraint) bool {
	if len(c.Alternatives()) < 2 {
		return false
	}
	for _, clause := range c.Clauses()[:2] {
		below, above := constraints.Clause{Op: constraints.Less, Version: clause.Version}, constraints.Clause{Op: constraints.Greater, Version: clause.Version}
		if c.Set() == below.Set().Union(above.Set()) {
			return false
		}
	}
	text := c.Set().String()
	return strings.Contains(text, "||") || strings.Contains(text, ",!=")
}

// asOneRange writes a range with the same final releases, whose holes are whole minor or major versions.
func asOneRange(versions constraints.Set) (string, bool) {
	const mostExclusions = 12
	flips := versions.Releases(3)
	if len(flips) < 3 {
		return "", false
	}
	short := func(r constraints.Release) string { return strings.TrimSuffix(r.String(), ".0") }
	var bounds, holes []string
	if versions.HasLowerBound() {
		bounds = append(bounds, ">="+short(flips[0]))
	}
	if len(flips)%2 == 0 {
		bounds = append(bounds, "<"+short(flips[len(flips)-1]))
	}
	for i := 1; i+1 < len(flips); i += 2 {
		for at, end := flips[i], flips[i+1]; at != end; {
			segments := 3
			switch {
			case len(holes) == mostExclusions:
				return "", false
			case at[1] == 0 && at[2] == 0 && at[0] < end[0]:
				segments = 1
			case at[2] == 0 && at[1] < end[1]:
				segments = 2
			}
			holes = append(holes, "!="+pyrange.Version(at).Truncate(segments).String()+".*")
			at[segments-1]++
		}
	}
	text := strings.Join(append(bounds, holes...), ",")
	parsed, err := constraints.Parse(text, constraints.PEP440)
	return text, err == nil && slices.Equal(parsed.Set().Releases(3), flips)
}
