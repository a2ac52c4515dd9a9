package poetry

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// LockSettings returns the sources, and the extras of Poetry's own table.
func (Manager) LockSettings(p *project.Project) []project.LockSetting {
	settings := project.IndexSettings(p, "tool.poetry.source", "priority", "default", "secondary")
	for _, extra := range p.PoetryExtras {
		var packages []string
		for _, member := range extra.Packages {
			packages = append(packages, pkgname.Normalize(member.Value))
		}
		slices.Sort(packages)
		settings = append(settings, project.LockSetting{
			Table: "tool.poetry.extras",
			Name:  pkgname.Normalize(extra.Name.Value),
			Value: strings.Join(slices.Compact(packages), ", "),
		})
	}
	return settings
}
