package poetry

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// LockSettings returns the sources, the optional groups, and the extras of Poetry's own table.
func (Manager) LockSettings(p *project.Project) []project.LockSetting {
	options := []project.IndexOption{
		{Key: "priority", Default: "primary"},
		{Key: "default", Default: "false"},
		{Key: "secondary", Default: "false"},
	}
	settings := project.IndexSettings(p, "tool.poetry.source", options...)
	for group := range p.Document.Root.Get("tool", "poetry", "group").Children() {
		if flag := group.Get("optional"); flag != nil && flag.Text == "true" {
			name := pkgname.Normalize(group.Key)
			settings = append(settings, project.LockSetting{Table: "tool.poetry.group", Name: name, Value: "optional"})
		}
	}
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
