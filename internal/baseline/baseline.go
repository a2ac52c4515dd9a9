// Package baseline tells which findings a change has added.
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

// Errors returns the errors of the default rules, but for a stale lock, which any change of meaning causes.
func Errors(linter *rules.Linter, m *manifest.Manifest) []rules.Finding {
	// The only error is about the lock, which plays no part here.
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

// AddedErrors returns the errors of after beyond as many as before had for the same rule and package.
func AddedErrors(before, after []rules.Finding) []rules.Finding {
	key := func(f rules.Finding) string { return f.Rule + " " + pkgname.Normalize(f.Dependency) }
	_, added := cancel(before, after, key, key)
	return added
}

// Added returns the findings of after that before did not have, wherever their lines have moved.
func Added(before []rules.Finding, beforeSource string, after []rules.Finding, afterSource string) []rules.Finding {
	// Of findings that say the same, those on an unchanged line are the old ones.
	withLine := func(source string) func(rules.Finding) string {
		lines := tomltree.NewLines(source)
		return func(f rules.Finding) string {
			line := lines.Line(f.Line)
			return identity(f) + strings.Trim(source[line.Start:min(line.End, line.Start+500)], " \t,")
		}
	}
	before, after = cancel(before, after, withLine(beforeSource), withLine(afterSource))
	_, after = cancel(before, after, identity, identity)
	return after
}

// cancel drops pairs of findings with equal keys.
func cancel(before, after []rules.Finding, keyBefore, keyAfter func(rules.Finding) string) (gone, added []rules.Finding) {
	waiting := map[string]int{}
	for _, f := range before {
		waiting[keyBefore(f)]++
	}
	for _, f := range after {
		if key := keyAfter(f); waiting[key] > 0 {
			waiting[key]--
		} else {
			added = append(added, f)
		}
	}
	for _, f := range before {
		if key := keyBefore(f); waiting[key] > 0 {
			waiting[key]--
			gone = append(gone, f)
		}
	}
	return gone, added
}

// identity is what a finding says, without the line numbers in it.
func identity(f rules.Finding) string {
	parts := strings.Split(f.Message, "line ")
	for i := 1; i < len(parts); i++ {
		parts[i] = strings.TrimLeft(parts[i], "0123456789")
	}
	return strings.Join(append(parts, f.Rule, pkgname.Normalize(f.Dependency), f.Label), "\x00")
}

// Fingerprints returns a name for each finding of one file that stays the same when lines move.
func Fingerprints(findings []rules.Finding) []string {
	prints := make([]string, len(findings))
	seen := map[string]int{}
	for i, f := range findings {
		key := identity(f)
		sum := sha256.Sum256(fmt.Appendf(nil, "%s\x00%s\x00%d", filepath.ToSlash(f.File), key, seen[key]))
		prints[i] = hex.EncodeToString(sum[:16])
		seen[key]++
	}
	return prints
}
