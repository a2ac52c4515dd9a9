package pyrange_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
)

func TestOfKey(t *testing.T) {
	for key, want := range map[string]string{
		"*":            "*",
		"^3.9":         ">=3.9,<4.0",
		"3.9":          ">=3.9,<3.10",
		"3.9.0":        ">=3.9,<3.9.1",
		"3.*":          ">=3.0,<4.0",
		"<=3.9":        "<3.9.1",
		"2.7 || ==3.9": ">=2.7,<2.8 || >=3.9,<3.10",
		"3.9,>=3.10":   "",
	} {
		c, err := constraints.Parse(key, constraints.Poetry)
		if err != nil {
			t.Fatal(err)
		}
		if got := pyrange.Key(pyrange.OfKey(c)); got != want {
			t.Errorf("python = %q means %q, want %q", key, got, want)
		}
	}
}

func TestOfDropsOtherVariables(t *testing.T) {
	e, err := marker.Parse("python_version >= '3.9' and os_name == 'nt'")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := pyrange.Of(e.Marker).String(), "python_version >= '3.9'"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReal(t *testing.T) {
	for python, want := range map[string]bool{"2.7.18": true, "2.8.0": false, "3.99.0": true, "4.0.0": false} {
		if got := pyrange.Real().Holds(marker.Environment{marker.PythonFullVersion: python}); got != want {
			t.Errorf("Python %s: got %v, want %v", python, got, want)
		}
	}
}

func TestVersionHasThreeSegments(t *testing.T) {
	if got := pyrange.Version(constraints.Release{3, 10}).String(); got != "3.10.0" {
		t.Errorf("got %q, want 3.10.0", got)
	}
}
