package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unknownPlatform = Rule{
	Name:     "unknown-platform",
	Severity: Warning,
	Summary:  "A marker compares a variable with a value that it never has.",
	Why: `With "==" the marker is never true, and with "!=" it always is. Windows is "win32" in sys_platform and in
Poetry's platform key, "Windows" in platform_system, and "nt" in os_name. Values are case-sensitive. Only a
clear typo of a known value is reported, so rare platforms are not.`,
	Fix:    "Unsafe: replaces the value with the intended one.",
	Bad:    poetryExample + "alpha = { version = \"^1\", platform = \"windows\" }\n",
	Good:   poetryExample + "alpha = { version = \"^1\", platform = \"win32\" }\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement, Role: trait.Cause}),
	run:    runUnknownPlatform,
}

func runUnknownPlatform(p *pass) {
	for e := range p.Entries() {
		for _, r := range e.Restrictions {
			if r.Platforms != nil {
				checkPlatformKey(p, e, r)
			}
			for _, c := range r.Comparisons {
				if c.Operator == "==" || c.Operator == "!=" {
					checkPlatform(p, e, r, c)
				}
			}
		}
	}
}

// checkPlatformKey treats each name in a platform key as a comparison with sys_platform.
func checkPlatformKey(p *pass, e *manifest.Entry, r manifest.Restriction) {
	isSeparator := func(c rune) bool { return strings.ContainsRune("!=|, \t", c) }
	offset := 0
	for value := range strings.FieldsFuncSeq(r.Value, isSeparator) {
		offset += strings.Index(r.Value[offset:], value)
		checkPlatform(p, e, r, marker.Comparison{Variable: marker.SysPlatform, Value: value, ValueStart: offset})
		offset += len(value)
	}
}

func checkPlatform(p *pass, e *manifest.Entry, r manifest.Restriction, c marker.Comparison) {
	intended := intendedValue(c.Variable, c.Value)
	// A marker that also tests the right value is only being careful.
	testsIntended := func(other marker.Comparison) bool {
		return other.Variable == c.Variable && other.Value == intended
	}
	if intended == "" || slices.ContainsFunc(r.Comparisons, testsIntended) {
		return
	}
	p.report(r.Span, e, Finding{
		Message: fmt.Sprintf("%s is never %s; did you mean %q?", c.Variable, redact.Quote(c.Value), intended),
		Fix:     replaceMarkerValue(p, r, c, intended),
	})
}

// intendedValue returns the known value that an unknown one is clearly a mistake for, or "".
func intendedValue(variable marker.Variable, value string) string {
	known := suggest.MarkerValues(string(variable))
	if slices.Contains(known, value) {
		return ""
	}
	for _, candidate := range known {
		if pkgname.Normalize(candidate) == pkgname.Normalize(value) {
			return candidate
		}
	}
	lower := strings.ToLower(value)
	if variable == marker.PlatformMachine {
		if lower == "x64" || lower == "x8664" {
			return "x86_64"
		}
		return "" // many real processor names differ by one letter
	}
	if name := systemName(variable, lower); name != "" {
		return name
	}
	// Older systems append their release to the name, as in linux3.
	hasRelease := slices.Contains(known, strings.TrimRight(value, "0123456789."))
	if isTooShort := len(value) < 4; hasRelease || isTooShort {
		return ""
	}
	mostCommon := known[:min(len(known), 3)]
	return suggest.Nearest(value, mostCommon)
}

// systemName returns the value that a variable has on the system which people call by this alias, or "".
func systemName(variable marker.Variable, alias string) string {
	var system marker.Environment
	switch alias {
	case "windows", "win", "win32", "win64", "nt", "win_amd64":
		system = marker.Environment{marker.SysPlatform: "win32", marker.PlatformSystem: "Windows", marker.OSName: "nt"}
	case "macos", "mac", "osx", "macosx", "mac os x", "darwin":
		system = marker.Environment{
			marker.SysPlatform: "darwin", marker.PlatformSystem: "Darwin", marker.OSName: "posix",
		}
	case "linux", "ubuntu", "debian", "unix", "posix":
		system = marker.Environment{marker.SysPlatform: "linux", marker.PlatformSystem: "Linux", marker.OSName: "posix"}
	}
	return system[variable]
}
