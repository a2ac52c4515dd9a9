package constraints_test

import (
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func TestAgreesWithPoetry(t *testing.T) {
	probes := testkit.ReadProbes(t).Versions
	for _, row := range testkit.Rows(t, "constraints.jsonl", 2000) {
		c, err := constraints.Parse(row.Constraint, constraints.Poetry)
		if (err != nil) != row.Invalid {
			t.Errorf("%q: error %v, but Poetry rejects it: %v", row.Constraint, err, row.Invalid)
		}
		if err != nil || row.Invalid {
			continue
		}
		for i, probe := range probes {
			if got := c.Set().Allows(version(t, probe, constraints.Poetry)); got != (row.Allows[i] == '1') {
				t.Errorf("%q allows %s: got %v", row.Constraint, probe, got)
			}
		}
	}
}

func version(t testkit.T, text string, dialect constraints.Dialect) constraints.Version {
	v, err := constraints.ParseVersion(text, dialect)
	if err != nil {
		t.Fatalf("version %q: %v", text, err)
	}
	return v
}

func set(t testkit.T, text string, dialect constraints.Dialect) constraints.Set {
	c, err := constraints.Parse(text, dialect)
	if err != nil {
		t.Fatalf("constraint %q: %v", text, err)
	}
	return c.Set()
}
