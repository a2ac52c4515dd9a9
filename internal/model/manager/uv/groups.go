package uv

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// devGroup is the group that dev-dependencies are added to.
const devGroup = "dev"

// groups is [dependency-groups] by normalized name.
type groups struct {
	names  []string
	byName map[string]*manifest.List
}

func (c *config) groups() groups {
	return project.Derived(c.Project, func(*project.Project) groups {
		g := groups{byName: map[string]*manifest.List{}}
		for _, list := range c.lists {
			name := project.GroupOf(list).Name
			if list.Table == manifest.DependencyGroup && g.byName[name] == nil {
				g.names = append(g.names, name)
				g.byName[name] = list
			}
		}
		return g
	})
}

// groupNames returns the groups of [dependency-groups], which are those that settings and includes can name.
func (c *config) groupNames() []string { return c.groups().names }

// includedGroups returns the groups that a group includes, directly or not.
func (c *config) includedGroups(name string) []string {
	var included []string
	seen := map[string]bool{}
	for queue := []string{name}; len(queue) > 0; queue = queue[1:] {
		list := c.groups().byName[queue[0]]
		if list == nil {
			continue
		}
		for _, include := range list.Includes {
			if target := pkgname.Normalize(include.Value); !seen[target] {
				seen[target] = true
				included = append(included, target)
				queue = append(queue, target)
			}
		}
	}
	return included
}

// brokenInclude returns an include of a group that does not exist or that leads back, or an unset text.
func (c *config) brokenInclude() manifest.Text {
	byName := c.groups().byName
	isOpen := map[string]bool{} // true while a group is being followed, and false once it is done
	var follow func(name string) manifest.Text
	follow = func(name string) manifest.Text {
		if _, isSeen := isOpen[name]; isSeen {
			return manifest.Text{}
		}
		isOpen[name] = true
		for _, include := range byName[name].Includes {
			target := pkgname.Normalize(include.Value)
			if byName[target] == nil || isOpen[target] {
				return include
			}
			if broken := follow(target); broken.IsSet() {
				return broken
			}
		}
		isOpen[name] = false
		return manifest.Text{}
	}
	for _, name := range c.groupNames() {
		if broken := follow(name); broken.IsSet() {
			return broken
		}
	}
	return manifest.Text{}
}

// pythonsOf returns the Pythons that a list is limited to by its group's requires-python.
func (c *config) pythonsOf(list *manifest.List) marker.Marker {
	if list.Table == manifest.DependencyGroup {
		if pythons, isLimited := c.groupPythons[project.GroupOf(list).Name]; isLimited {
			return pythons
		}
	}
	return marker.Always()
}

func (c *config) readGroupSettings() {
	c.checkDefaultGroups()
	tables := c.table.Get("dependency-groups")
	if !c.expect(tables, tomltree.Table, project.GroupSettings) {
		return
	}
	c.groupPythons = map[string]marker.Marker{}
	for table := range tables.Children() {
		if !c.expect(table, tomltree.Table, project.GroupSettings) {
			continue
		}
		name := pkgname.Normalize(table.Key)
		if c.groups().byName[name] == nil {
			c.rejectUnknownGroup(table.Key, table.Place(), "which uv rejects")
		}
		for n := range table.Children() {
			if n.Key == "requires-python" {
				c.readGroupPythons(name, n)
			} else {
				c.faults.add(project.IgnoredSettings, unknownKey(c, n, []string{"requires-python"}))
			}
		}
	}
}

func (c *config) readGroupPythons(group string, n *tomltree.Node) {
	if !c.expect(n, tomltree.String, project.GroupSettings) {
		return
	}
	parsed, err := constraints.Parse(n.Text, constraints.PEP440)
	if err != nil {
		c.faults.reject(project.GroupSettings, n.Span,
			fmt.Sprintf("%s is not a valid value for requires-python: %v", redact.Quote(n.Text), err),
			`use a specifier such as ">=3.12"`)
		return
	}
	c.groupPythons[group] = outerBounds(marker.ForPythons(parsed.Set()))
}

func (c *config) checkDefaultGroups() {
	setting := c.table.Get("default-groups")
	if setting == nil || setting.String() == "all" {
		return
	}
	if setting.Kind != tomltree.Array {
		c.faults.reject(project.GroupSettings, spanOf(setting),
			`"default-groups" must be "all" or a list of groups`, `use a list, as in default-groups = ["dev"]`)
		return
	}
	for n := range setting.Children() {
		name := c.expectName(n, project.GroupSettings)
		if name != "" && c.groups().byName[name] == nil {
			c.rejectUnknownGroup(n.Text, n.Span, `so "uv sync" and "uv run" fail`)
			c.faults[len(c.faults)-1].Weight = project.Usual // locking works, and so do the other members
		}
	}
}

func (c *config) rejectUnknownGroup(name string, at manifest.Span, consequence string) {
	help := "add the group, or remove it here"
	if nearest := c.Nearest(name, c.groupNames()); nearest != "" {
		help = fmt.Sprintf("replace it with %q", nearest)
	} else if name == devGroup && c.table.Get("dev-dependencies") != nil {
		help = "move dev-dependencies to the group dev in [dependency-groups]"
	}
	c.faults.reject(project.GroupSettings, at,
		fmt.Sprintf("[dependency-groups] has no group %s, %s", redact.Quote(name), consequence), help)
}
