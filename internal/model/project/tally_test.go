package project_test

import (
	"fmt"
	"testing"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

func TestTally(t *testing.T) {
	type demand struct {
		constraint string
		origin     project.Origin
	}
	at := func(location, written string) project.Origin {
		return project.Origin{Kind: project.Path, Location: location, Written: written}
	}
	var exclusions []demand
	for i := range 100 {
		exclusions = append(exclusions, demand{constraint: fmt.Sprint("!=", i)})
	}
	for name, c := range map[string]struct {
		demands    []demand
		isDisputed bool
	}{
		"ranges that overlap":       {[]demand{{constraint: ">=1"}, {constraint: "<3"}, {constraint: ">=2"}}, false},
		"only pairs that overlap":   {[]demand{{constraint: ">=1"}, {constraint: "<=1"}, {constraint: "!=1"}}, true},
		"two spellings of one path": {[]demand{{}, {"", at("/a", "a")}, {"", at("/a", "../a")}, {}}, false},
		"two paths":                 {[]demand{{}, {"", at("/a", "a")}, {}, {"", at("/b", "a")}, {}}, true},
		"too many to add up":        {exclusions, true},
	} {
		tally := project.NewTally(0)
		for _, d := range c.demands {
			parsed, err := constraints.Parse(d.constraint, constraints.PEP440)
			if err != nil {
				t.Fatal(err)
			}
			tally.Add("alpha", parsed.Set(), &d.origin)
			tally.Add("beta", constraints.Any(), &project.Origin{})
		}
		if tally.IsDisputed("alpha") != c.isDisputed || tally.HasDispute() != c.isDisputed || tally.IsDisputed("beta") {
			t.Errorf("%s: want a dispute about alpha alone to be %t", name, c.isDisputed)
		}
	}
}
