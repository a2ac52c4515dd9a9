package poetry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// reviewWheelMetadata objects to a "||" that Poetry copies into the wheel, where installers reject it.
func reviewWheelMetadata(r *review) {
	for e, group := range r.OwnEntries() {
		if group.Kind != project.Main || e.Version == nil || !keepsAlternatives(e.Version.Parsed) || !r.IsPackage() {
			continue
		}
		objection := project.Objection{
			At:         e.Version.Span,
			Dependency: e.Name.Value,
			Message: fmt.Sprintf(`the "||" in %s is copied into the wheel's metadata, which pip and uv reject`,
				redact.Quote(e.Version.Value)),
		}
		if text, ok := asOneRange(e.Version.Parsed.Set()); ok {
			objection.Remedy = r.edit.Rewrite(e.Version.Text, text)
		} else {
			objection.Help = `use a single range, with "!=" for the versions to exclude`
		}
		r.object(objection)
	}
}

// keepsAlternatives reports whether Poetry is left with several ranges after merging those that overlap.
// "^1 || ^2" stays two ranges, because the pre-releases of 2 lie between them.
func keepsAlternatives(c constraints.Constraint) bool {
	if len(c.Alternatives()) < 2 {
		return false
	}
	text := c.Set().String()
	return strings.Contains(text, "||") || strings.Contains(text, ",!=")
}

const maxExclusions = 12

// asOneRange writes one range with exclusions that allows the same final releases.
func asOneRange(versions constraints.Set) (text string, ok bool) {
	// The edges are, in turn, the first release that is allowed and the first that is not.
	edges := versions.Releases(3)
	if len(edges) == 0 {
		return "", false
	}
	short := func(r constraints.Release) string { return strings.TrimSuffix(r.String(), ".0") }
	var clauses, exclusions []string
	if versions.HasLowerBound() {
		clauses = append(clauses, ">="+short(edges[0]))
	}
	if hasCap := len(edges)%2 == 0; hasCap {
		clauses = append(clauses, "<"+short(edges[len(edges)-1]))
	}
	for i := 1; i+1 < len(edges); i += 2 {
		for next, end := edges[i], edges[i+1]; next != end; {
			if len(exclusions) == maxExclusions {
				return "", false
			}
			segments := widestWildcard(next, end)
			exclusions = append(exclusions, "!="+pyrange.Version(next).Truncate(segments).String()+".*")
			next[segments-1]++
		}
	}
	text = strings.Join(append(clauses, exclusions...), ",")
	parsed, err := constraints.Parse(text, constraints.PEP440)
	if hasHole := len(edges) >= 3; !hasHole && !versions.Difference(parsed.Set()).IsEmpty() {
		return "", false // an alternative is there for a pre-release
	}
	return text, err == nil && text != "" && slices.Equal(parsed.Set().Releases(3), edges)
}

// widestWildcard returns how many segments of start make the widest wildcard that begins there and stays below end.
func widestWildcard(start, end constraints.Release) (segments int) {
	const major, minor, patch = 0, 1, 2
	switch {
	case start[minor] == 0 && start[patch] == 0 && start[major] < end[major]:
		return 1
	case start[patch] == 0 && start[minor] < end[minor]:
		return 2
	}
	return 3
}
