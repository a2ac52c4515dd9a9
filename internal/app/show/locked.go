package show

import (
	"cmp"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/lockgraph"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// lockView is the part of a lock file's graph that a project and a filter select.
type lockView struct {
	lockgraph.View
	project *project.Project
	graph   *lockgraph.Graph
	// isShared means that the lock file is also for other members of a workspace.
	isShared bool
}

// newLockView takes a project with a lock file. The root of a workspace sees the chains of all members.
func newLockView(p *project.Project, filter Filter) lockView {
	v := lockView{project: p, graph: p.LockGraph(), isShared: p.Manager.Workspace(p).IsShared()}
	v.Includes = func(when marker.Marker) bool { return filter.matches(p, when) }
	seesAll := p.IsWorkspaceRoot()
	var repeated []*lockgraph.Link
	for _, l := range v.graph.Roots() {
		switch {
		case !seesAll && !p.Owns(l.Start), !filter.selects(l.List), !filter.selects(l.Start.With):
		case l.Start.With == lockfile.List{}:
			v.Roots = append(v.Roots, l)
		default:
			repeated = append(repeated, l)
		}
	}
	v.addRepeated(repeated, filter)
	v.Roots = slices.Concat(project.GroupBy(v.Roots, func(l *lockgraph.Link) List { return v.listOf(l.Start) }, 1)...)
	v.Roots = slices.Concat(project.GroupBy(v.Roots, func(l *lockgraph.Link) string { return l.Start.Project() }, 1)...)
	return v
}

// addRepeated takes the main needs as they are with a conflicting extra or group. With an extra
// that the filter names, they replace the plain ones. The others are kept only if they lead to more packages.
func (v *lockView) addRepeated(repeated []*lockgraph.Link, filter Filter) {
	isNamed := func(l *lockgraph.Link) bool { return filter.extras != nil && l.Start.With.Kind == lockfile.Extra }
	isReplaced := map[string]bool{}
	for _, l := range repeated {
		isReplaced[l.Start.Project()] = isReplaced[l.Start.Project()] || isNamed(l)
	}
	v.Roots = slices.DeleteFunc(v.Roots, func(l *lockgraph.Link) bool {
		return l.List.Kind == lockfile.Main && isReplaced[l.Start.Project()]
	})
	named := slices.DeleteFunc(slices.Clone(repeated), func(l *lockgraph.Link) bool { return !isNamed(l) })
	v.Roots = append(named, v.Roots...)
	if len(named) == len(repeated) {
		return
	}
	isReached := map[*lockfile.Package]bool{}
	for n := range v.graph.Reach(v.View) {
		isReached[n.Package] = true
	}
	others := slices.DeleteFunc(slices.Clone(v.graph.Lock.All), func(p *lockfile.Package) bool { return isReached[p] })
	distance := v.graph.DistancesTo(others...)
	for _, l := range repeated {
		if _, leadsToMore := distance[l.To]; leadsToMore && !isNamed(l) {
			v.Roots = append(v.Roots, l)
		}
	}
}

// List is the main dependencies, an extra or a group of a project.
type List struct {
	// Project is set for the members of a workspace.
	Project string            `json:"project,omitempty"`
	Group   string            `json:"group"`
	Kind    project.GroupKind `json:"kind"`
	// With names the conflicting extra or group with which the main dependencies are installed, or is "".
	With string `json:"with,omitempty"`
}

func (v lockView) listOf(start *lockgraph.Start) List {
	group := project.GroupOfList(start.List)
	list := List{Group: group.Name, Kind: group.Kind}
	if v.isShared {
		list.Project = start.Project()
	}
	if start.With != (lockfile.List{}) {
		list.With = project.GroupOfList(start.With).String()
	}
	return list
}

func (l List) title() string {
	title := titleOf(project.Group{Kind: l.Kind, Name: l.Group})
	if l.Project != "" {
		title += " of " + l.Project
	}
	if l.With != "" {
		title += ", with " + l.With
	}
	return title
}

// Condition is a set of environments.
type Condition struct {
	// When is a marker, which is "" for all environments that the lock file covers.
	When string `json:"when"`
	// where is the same in words, or "".
	where string
}

func (v lockView) conditionOf(when marker.Marker) Condition {
	where := v.graph.Describe(when)
	if where == "" {
		return Condition{}
	}
	return Condition{When: when.Given(v.graph.Scope).String(), where: where}
}

// after returns the end of a sentence, such as " on Windows", or "".
func (c Condition) after(separator string) string {
	if c.where == "" {
		return ""
	}
	return separator + "on " + c.where
}

// Step is a need, and the locked version that it leads to.
type Step struct {
	Name   string   `json:"name"`
	Extras []string `json:"extras,omitempty"`
	// Constraint is "" if the lock file does not record it.
	Constraint string `json:"constraint"`
	// OverriddenBy is the constraint that the package manager uses instead, or "".
	OverriddenBy string `json:"overridden_by,omitempty"`
	// Version is "" if it is dynamic, or if the package is not locked.
	Version string `json:"version"`
	// Unmet means that the lock file has no version that the constraint allows.
	Unmet bool `json:"unmet,omitempty"`
	Condition
}

func (v lockView) stepOf(l *lockgraph.Link) Step {
	step := Step{
		Name:       l.Package,
		Extras:     l.Extras,
		Constraint: redact.Text(l.Constraint),
		Unmet:      l.IsUnmet || l.To == nil,
		Condition:  v.conditionOf(l.When),
	}
	if l.To != nil {
		step.Version = l.To.Version.String()
	}
	var overrides []string
	for _, rule := range v.graph.OverridesOf(l) {
		text := cmp.Or(redact.Text(rule.Constraint), "*")
		if !l.When.And(v.graph.Scope).SubsetOf(rule.When) {
			text += v.conditionOf(rule.When).after(" ")
		}
		overrides = append(overrides, text)
	}
	step.OverriddenBy = phrase.List(overrides, "and")
	return step
}

// sourceOf returns "" for the default index of Poetry, which its lock file does not name.
func sourceOf(locked *lockfile.Package) string {
	if source := locked.Source(); source != (lockfile.Source{}) {
		return redact.Text(source.String())
	}
	return ""
}

// isProject reports whether a locked package is the project itself, or a member of its workspace.
func (v lockView) isProject(locked *lockfile.Package) bool {
	isOwner := func(start lockgraph.Start) bool { return start.Locked == locked }
	return v.project.IsLockedWith(locked.Name) || slices.ContainsFunc(v.graph.Starts(), isOwner)
}
