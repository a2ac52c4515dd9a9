package testkit

import (
	"flag"
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// Seed makes property tests repeatable; -rapid.seed on the command line still wins.
// Call it from TestMain.
func Seed(checks int) {
	for name, value := range map[string]string{"rapid.seed": "20261217", "rapid.checks": fmt.Sprint(checks), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// Pick draws one of the choices.
func Pick[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

// Version draws a PEP 440 version from a space so small that bounds often meet.
func Version(t *rapid.T) string {
	return Pick(t, "0", "0.0.3", "0.2", "1", "1.0", "1.2", "1.2.0", "1.2.3", "1.2.3.4", "1.9", "1.10", "2", "2.0", "3.1") +
		Pick(t, "", "", "", "", "", "a1", "rc1", ".dev0", ".post0", ".post1", "rc1.post1", ".post1.dev2")
}

// Constraint draws a valid constraint in Poetry's syntax, in any spacing.
func Constraint(t *rapid.T) string {
	clause := func() string {
		if Pick(t, false, false, false, false, true) {
			return Pick(t, "", "==", "!=") + Pick(t, "1", "1.2", "2.0") + ".*"
		}
		if op := Pick(t, "", "==", "!=", "<", "<=", ">", ">=", ">=", "^", "^", "~", "~="); op != "" {
			return op + Pick(t, "", "", " ") + Version(t)
		}
		return Version(t) + Pick(t, "", "", "+cpu")
	}
	return series(t, 2, Pick(t, " || ", "|"), func() string { return series(t, 3, Pick(t, ",", ", ", " "), clause) })
}

// Specifier draws a valid PEP 440 specifier, in any spacing.
func Specifier(t *rapid.T) string {
	return series(t, 3, Pick(t, ",", ", "), func() string {
		return Pick(t, "==", "!=", "<", "<=", ">", ">=", ">=") + Pick(t, "", " ") + Version(t)
	})
}

// Marker draws a valid PEP 508 marker.
func Marker(t *rapid.T) string { return nestedMarker(t, 2) }

func nestedMarker(t *rapid.T, depth int) string {
	return series(t, 3, Pick(t, " and ", " or "), func() string {
		order, equality := Pick(t, "<", "<=", ">", ">=", "==", "!="), Pick(t, "==", "!=")
		switch kind := rapid.IntRange(0, 7).Draw(t, "kind"); {
		case kind == 0 && depth > 0:
			return "(" + nestedMarker(t, depth-1) + ")"
		case kind <= 1:
			return fmt.Sprintf("python_version %s '%s'", order, Pick(t, "3.9", "3.10", "3.12"))
		case kind == 2:
			return fmt.Sprintf("python_full_version %s '%s'", order, Pick(t, "3.9.0", "3.9.7", "3.10"))
		case kind == 3:
			return fmt.Sprintf("sys_platform %s '%s'", equality, Pick(t, "linux", "win32", "darwin"))
		case kind == 4:
			return fmt.Sprintf("'%s' %s sys_platform", Pick(t, "win", "linux", "win32"), Pick(t, "in", "not in"))
		case kind == 5:
			return fmt.Sprintf("platform_release %s '%s'", order, Pick(t, "20", "21.1"))
		case kind == 6:
			return fmt.Sprintf("extra %s '%s'", equality, Pick(t, "a", "b"))
		}
		return fmt.Sprintf("platform_machine %s 'x86_64 arm64'", Pick(t, "in", "not in"))
	})
}

func series(t *rapid.T, most int, separator string, item func() string) string {
	items := make([]string, rapid.IntRange(1, most).Draw(t, "count"))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}
