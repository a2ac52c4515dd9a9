package pkgname_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// The expected results come from the regular expressions in PEP 508 and PEP 503.
func TestAgreesWithThePEPs(t *testing.T) {
	valid := regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?$`)
	separators := regexp.MustCompile(`[-_.]+`)
	pieces := []string{"", "a", "z", "A", "Z", "0", "9", "-", "_", ".", "@", "[", "`", "{", " ", "é"}
	names := []string{strings.Repeat("Long__Name", 20)}
	for _, first := range pieces {
		for _, second := range pieces {
			for _, third := range pieces {
				names = append(names, first+second+third)
			}
		}
	}
	for _, name := range names {
		if got, want := pkgname.Valid(name), valid.MatchString(name); got != want {
			t.Errorf("Valid(%q) = %v, want %v", name, got, want)
		}
		want := strings.ToLower(separators.ReplaceAllString(name, "-"))
		if got := pkgname.Normalize(name); got != want {
			t.Errorf("Normalize(%q) = %q, want %q", name, got, want)
		}
	}
}
