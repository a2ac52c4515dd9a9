package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// maxPerPackage bounds the sources, the overrides and the constraints of one
// package, because each is applied to every requirement on it. Real projects have a few.
const maxPerPackage = 100

// noteLimit says that a package has more of something than is checked.
func (c *config) noteLimit(at manifest.Span, name, things string) {
	c.faults.add(project.AnalysisLimits, project.Objection{
		At: at, Dependency: name,
		Message: fmt.Sprintf("%s was not fully checked: it has more than %d %s", name, maxPerPackage, things),
		Help:    "use fewer of them",
	})
}

func (c *config) checkListLimits() {
	type key struct {
		table manifest.Table
		name  string
	}
	counts := map[key]int{}
	for e := range c.entries() {
		if e.List.Table != manifest.UVOverrides && e.List.Table != manifest.UVConstraints {
			continue
		}
		counts[key{e.List.Table, e.Package}]++
		if counts[key{e.List.Table, e.Package}] == maxPerPackage+1 {
			c.noteLimit(e.Span, e.Name.Value, "entries in "+project.GroupOf(e.List).String())
		}
	}
}
