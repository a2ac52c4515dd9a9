package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var unknownPlatform = Rule{
	Name:     "unknown-platform",
	Severity: Warning,
	Summary:  "A marker compares a variable with a value that it never has.",
	Why: `With "==" the marker is never true, and with "!=" it always is. Windows is "win32" in sys_platform and in
Poetry's platform key, "Windows" in platform_system, and "nt" in os_name. Values are case-sensitive. The rule
reports a clear typo of a known value, a value of another variable, as in platform_machine == 'Darwin', and a list
such as 'darwin|linux', which only Poetry splits. Rare platforms are not reported.`,
	Fix:    "Unsafe: replaces the value or the variable with the intended one, and splits a list.",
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
					checkEquality(p, e, r, project.ComparisonIn(r.Value, c))
				}
			}
		}
	}
}

func checkEquality(p *pass, e *manifest.Entry, r manifest.Restriction, c project.Comparison) {
	if known := suggest.MarkerValues(string(c.Variable)); known == nil || slices.Contains(known, c.Value) {
		return
	}
	standard, _ := c.Standard()
	reading := p.ManagerFor(e).ReadComparison(c)
	if reading.Flaw != 0 || !reading.When.Equal(standard) { // the value is not taken as it is written
		return
	}
	if !reportNotOneName(p, e, r, c) && !reportOtherVariable(p, e, r, c) {
		checkPlatform(p, e, r, c.Comparison)
	}
}

// reportNotOneName reports a value that is a list or a pattern, as 'darwin|linux' and 'linux*' are.
func reportNotOneName(p *pass, e *manifest.Entry, r manifest.Restriction, c project.Comparison) (reported bool) {
	names := listedNames(c)
	known := suggest.MarkerValues(string(c.Variable))
	isKnown := func(name string) bool { return slices.Contains(known, name) }
	f := Finding{Message: fmt.Sprintf("%s is never %s", c.Variable, redact.Quote(c.Value))}
	switch {
	case strings.Contains(c.Value, "*"):
		f.Message += `, because "*" is a wildcard only in a version`
		f.Help = fmt.Sprintf(`name the whole value, or look for a part with "in", as in 'part' in %s`, c.Variable)
	case len(names) > 1 && (strings.ContainsAny(c.Value, ",|") || slices.ContainsFunc(names, isKnown)):
		instead := inPlaceOf(c, eachOf(c, names))
		f.Message += ", because a value is one name and not a list"
		f.Fix = unsafeFix(fmt.Sprintf("replace %s with %s", c.Written, instead),
			p.edit.ReplaceRange(r.Text, c.Start, c.End, instead))
	default:
		return false
	}
	p.report(r.Span, e, f)
	return true
}

// reportOtherVariable reports a value that belongs to another variable, as "Darwin" does not to platform_machine.
func reportOtherVariable(p *pass, e *manifest.Entry, r manifest.Restriction, c project.Comparison) (reported bool) {
	if intendedValue(c.Variable, c.Value) != "" { // the variable is right, and has its own name for that
		return false
	}
	for _, variable := range marker.Variables() {
		known := suggest.MarkerValues(string(variable))
		// Systems and interpreters share some of the rarer names, such as "java".
		if kindOf(variable) == kindOf(c.Variable) || !slices.Contains(known[:min(len(known), 4)], c.Value) ||
			strings.EqualFold(c.Value, "java") {
			continue
		}
		instead := c.Comparison
		instead.Variable = variable
		p.report(r.Span, e, Finding{
			Message: fmt.Sprintf("%s is never %s; did you mean %s?", c.Variable, redact.Quote(c.Value), variable),
			Fix: unsafeFix(fmt.Sprintf("replace %s with %s", c.Written, instead),
				p.edit.ReplaceRange(r.Text, c.Start, c.End, instead.String())),
		})
		return true
	}
	return false
}

// kindOf returns the same variable for all those that name the system, and for both that name the interpreter.
func kindOf(variable marker.Variable) marker.Variable {
	switch variable {
	case marker.PlatformSystem, marker.OSName:
		return marker.SysPlatform
	case marker.PlatformPythonImplementation:
		return marker.ImplementationName
	}
	return variable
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
		if pkgname.Normalize(candidate) == pkgname.Normalize(strings.TrimSpace(value)) {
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
