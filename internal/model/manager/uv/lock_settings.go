package uv

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// plainSettings change what is locked or installed, and are compared as they are written.
var plainSettings = []string{
	"index-url", "extra-index-url", "find-links", "no-index", "index-strategy",
	"resolution", "prerelease", "fork-strategy", "exclude-newer", "exclude-newer-package",
	"default-groups", "dependency-groups",
}

// LockSettings returns those in the manifest's own [tool.uv].
func (Manager) LockSettings(p *project.Project) []project.LockSetting {
	c := configOf(p)
	options := []project.IndexOption{
		{Key: "explicit", Default: "false"},
		{Key: "default", Default: "false"},
		{Key: "format", Default: "simple"},
		{Key: "exclude-newer"},
	}
	settings := project.IndexSettings(p, "tool.uv.index", options...)
	for _, key := range plainSettings {
		if n := c.table.Get(key); n != nil {
			value := project.DescribeValue(n)
			settings = append(settings, project.LockSetting{Table: "tool.uv", Name: key, Value: value})
		}
	}
	settings = append(settings, c.environmentSetting("environments", c.environments)...)
	settings = append(settings, c.environmentSetting("required-environments", c.requiredEnvironments)...)
	for _, set := range c.conflictSets {
		settings = append(settings, c.conflictSetting(set))
	}
	for _, each := range c.exclusions {
		settings = append(settings, each.setting())
	}
	return settings
}

// environmentSetting returns one setting, or none if the key is not set.
func (c *config) environmentSetting(key string, environments []environment) []project.LockSetting {
	if environments == nil {
		return nil
	}
	var covered marker.Marker
	for _, e := range environments {
		covered = covered.Or(e.when)
	}
	value := project.DescribeValue(c.table.Get(key))
	return []project.LockSetting{{Table: "tool.uv", Name: key, Value: value, Environments: &covered}}
}

func (c *config) conflictSetting(set conflictSet) project.LockSetting {
	names := make([]string, len(set))
	for i, each := range set {
		switch {
		case each.group.Kind == project.Main:
			names[i] = "package " + each.pkg
		case each.pkg == c.Package():
			names[i] = fmt.Sprintf("%s %s", each.group.Kind, each.group.Name)
		default:
			names[i] = fmt.Sprintf("%s %s of %s", each.group.Kind, each.group.Name, each.pkg)
		}
	}
	return project.LockSetting{Table: "tool.uv.conflicts", Name: strings.Join(names, ", "), Value: "never together"}
}

func (e exclusion) setting() project.LockSetting {
	setting := project.LockSetting{Table: "tool.uv.exclude-dependencies", Name: e.name, Value: "excluded"}
	if e.parent.pkg != "" {
		setting.Value = strings.TrimSpace(fmt.Sprintf("excluded from %s %s", e.parent.pkg, e.parent.version))
	}
	return setting
}
