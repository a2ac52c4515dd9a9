package poetry

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// lockedPackage is one [[package]] table. It implements [lockfile.Details].
type lockedPackage struct{ table *tomltree.Node }

var _ lockfile.Details = lockedPackage{}

func (p lockedPackage) RequiresPython() string { return p.table.Get("python-versions").String() }

func (p lockedPackage) Requirements() []string {
	var requirements []string
	for dependency := range p.table.Get("dependencies").Children() {
		alternatives := []*tomltree.Node{dependency}
		if dependency.Is(tomltree.Array) {
			alternatives = slices.Collect(dependency.Children())
		}
		for _, value := range alternatives {
			requirements = append(requirements, lockedRequirement(dependency.Key, value))
		}
	}
	return requirements
}

// lockedRequirement writes one value of [package.dependencies], a string or a table, as a requirement string.
func lockedRequirement(name string, value *tomltree.Node) string {
	var extras []string
	for extra := range value.Get("extras").Children() {
		extras = append(extras, extra.String())
	}
	text := name + "[" + strings.Join(extras, ",") + "]"
	if location := cmp.Or(value.Get("git"), value.Get("url"), value.Get("path")); location != nil {
		text += " @ " + location.String()
	} else {
		text += " (" + cmp.Or(value.String(), value.Get("version").String()) + ")"
	}
	if markers := value.Get("markers").String(); markers != "" {
		text += " ; " + markers
	}
	return text
}
