package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unknownPlatform = Rule{
	Name:     "unknown-platform",
	Severity: Warning,
	Summary:  "A value that the marker variable never has.",
	Why: `A test for it never holds, and a test against it always does. Windows is win32 in sys_platform and Poetry's
platform key, Windows in platform_system and nt in os_name; case counts. Only a value that is plainly a slip
for a known one is reported, so a rare platform raises no alarm.`,
	Fix:  "Unsafe: the value that was meant is written.",
	Bad:  poetryExample + "alpha = { version = \"^1\", platform = \"windows\" }\n",
	Good: poetryExample + "alpha = { version = \"^1\", platform = \"win32\" }\n",
	check: func(p *pass) {
		for e := range p.entries() {
			for _, r := range e.Restrictions {
				p.checkPlatformKey(e, r)
				for _, c := range r.Comparisons {
					if c.Operator == "==" || c.Operator == "!=" {
						p.checkPlatform(e, r, c.Variable, c.Value, c.ValueStart)
					}
				}
			}
		}
	},
}

func (p *pass) checkPlatformKey(e *manifest.Entry, r manifest.Restriction) {
	if r.Platforms == nil {
		return
	}
	offset := 0
	for value := range strings.FieldsFuncSeq(r.Value, func(c rune) bool { return strings.ContainsRune("!=|, \t", c) }) {
		offset += strings.Index(r.Value[offset:], value)
		p.checkPlatform(e, r, marker.SysPlatform, value, offset)
		offset += len(value)
	}
}

func (p *pass) checkPlatform(e *manifest.Entry, r manifest.Restriction, variable marker.Variable, value string, offset int) {
	meant := meantValue(variable, value)
	// Naming the right value beside it is only being careful.
	if meant == "" || slices.ContainsFunc(r.Comparisons, func(c marker.Comparison) bool { return c.Variable == variable && c.Value == meant }) {
		return
	}
	p.report(r.Span, e, Finding{
		Message: fmt.Sprintf("%s is never %s; did you mean %q?", variable, redact.Quote(value), meant),
		Fix:     unsafeFix(fmt.Sprintf("write %q", meant), p.Document.Splice(r, offset, offset+len(value), meant)),
	})
}

// meantValue returns the known value that an unknown one is plainly a slip for, or "".
func meantValue(variable marker.Variable, value string) string {
	known := suggest.MarkerValues(string(variable))
	if slices.Contains(known, value) {
		return ""
	}
	if i := slices.IndexFunc(known, func(k string) bool { return pkgname.Normalize(k) == pkgname.Normalize(value) }); i >= 0 {
		return known[i]
	}
	column := slices.Index([]marker.Variable{marker.SysPlatform, marker.PlatformSystem, marker.OSName}, variable)
	switch lower := strings.ToLower(value); {
	case variable == marker.PlatformMachine && (lower == "x64" || lower == "x8664"):
		return "x86_64"
	case variable == marker.PlatformMachine: // processors have many names that differ by a letter
		return ""
	case column < 0:
	case slices.Contains([]string{"windows", "win", "win32", "win64", "nt", "win_amd64"}, lower):
		return [...]string{"win32", "Windows", "nt"}[column]
	case slices.Contains([]string{"macos", "mac", "osx", "macosx", "mac os x", "darwin"}, lower):
		return [...]string{"darwin", "Darwin", "posix"}[column]
	case slices.Contains([]string{"linux", "ubuntu", "debian", "unix", "posix"}, lower):
		return [...]string{"linux", "Linux", "posix"}[column]
	}
	// Older systems append their release to the name, as in linux3.
	if slices.Contains(known, strings.TrimRight(value, "0123456789.")) || len(value) < 4 {
		return ""
	}
	return suggest.Nearest(value, known[:min(len(known), 3)])
}
