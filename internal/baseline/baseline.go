// Package baseline works out which findings a change has added.
package baseline

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Errors returns the errors that the default rules find in a manifest.
// It leaves out those about the lock file, because any change of meaning makes that stale.
func Errors(linter *rules.Linter, m *manifest.Manifest) []rules.Finding {
	// Lint fails only for an unreadable lock file, which does not matter here.
	findings, _ := linter.Lint(m, rules.Options{Select: manifestErrorRules()})
	return slices.DeleteFunc(findings, func(f rules.Finding) bool { return f.Severity != rules.Error })
}

// manifestErrorRules names the default rules that can report an error about the manifest itself.
var manifestErrorRules = sync.OnceValue(func() []string {
	var names []string
	for _, rule := range rules.All() {
		if rule.Severity == rules.Error && !rule.Policy && !trait.Of(rule).JudgesLock {
			names = append(names, rule.Name)
		}
	}
	return names
})

// AddedErrors returns the errors in after that exceed the number in before for the same rule and package.
// It ignores the messages, because an edit changes the text of an error that it does not resolve.
func AddedErrors(before, after []rules.Finding) []rules.Finding {
	key := func(f rules.Finding) string { return f.Rule + " " + pkgname.Normalize(f.Dependency) }
	_, added := unmatched(before, key, after, key)
	return added
}

// Added returns the findings in after that before does not have, even if their lines have moved.
func Added(before []rules.Finding, beforeSource string, after []rules.Finding, afterSource string) []rules.Finding {
	// Match on the line's text first, so that of several equal findings the one on the new line is reported.
	before, after = unmatched(before, identityWithLine(beforeSource), after, identityWithLine(afterSource))
	_, added := unmatched(before, identity, after, identity)
	return added
}

// keyFunc returns a string that is equal for findings that count as the same.
type keyFunc func(rules.Finding) string

// unmatched pairs up the findings that have equal keys, and returns those that are left over on each side.
func unmatched(
	before []rules.Finding, beforeKey keyFunc, after []rules.Finding, afterKey keyFunc,
) (removed, added []rules.Finding) {
	unpaired := map[string]int{}
	for _, f := range before {
		unpaired[beforeKey(f)]++
	}
	for _, f := range after {
		if key := afterKey(f); unpaired[key] > 0 {
			unpaired[key]--
		} else {
			added = append(added, f)
		}
	}
	for _, f := range before {
		if key := beforeKey(f); unpaired[key] > 0 {
			unpaired[key]--
			removed = append(removed, f)
		}
	}
	return removed, added
}

// identity is the content of a finding, without its position and without the line numbers in its message.
func identity(f rules.Finding) string {
	parts := strings.Split(f.Message, "line ")
	for i := 1; i < len(parts); i++ {
		parts[i] = strings.TrimLeft(parts[i], "0123456789")
	}
	return strings.Join(append(parts, f.Rule, pkgname.Normalize(f.Dependency), f.Label), "\x00")
}

// identityWithLine adds the text of the finding's line in source, without indentation or a trailing comma.
func identityWithLine(source string) keyFunc {
	const maxLength = 500 // many findings on one huge line would otherwise take quadratic time
	lines := tomltree.NewLines(source)
	return func(f rules.Finding) string {
		// A finding in the lock file may be beyond the end. It is matched without its line in the next round.
		line := lines.Line(min(f.Line, lines.Count()))
		text := source[line.Start:min(line.End, line.Start+maxLength)]
		return identity(f) + strings.Trim(text, " \t,")
	}
}

// Fingerprints returns a unique ID for each finding. An ID stays the same when lines move.
func Fingerprints(findings []rules.Finding) []string {
	const idBytes = 16
	fingerprints := make([]string, len(findings))
	occurrences := map[string]int{}
	for i, f := range findings {
		key := filepath.ToSlash(f.File) + "\x00" + identity(f)
		sum := sha256.Sum256(fmt.Appendf(nil, "%s\x00%d", key, occurrences[key]))
		fingerprints[i] = hex.EncodeToString(sum[:idBytes])
		occurrences[key]++
	}
	return fingerprints
}
