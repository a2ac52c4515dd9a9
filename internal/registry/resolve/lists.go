package resolve

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/registry/index"
)

// selection is lists of the project that are solved together.
type selection struct {
	lists []*list
	// parts cover the environments of a workspace. Each has one origin for each package.
	parts []part
}

// list is entries that the package manager reads at once. A project outside a workspace has all in one.
type list struct {
	edges []*edge
	// The rest is as in [project.SolvedList].
	stage        int
	isOptional   bool
	replacements project.Replacements
}

func (l list) with(edges []*edge) *list {
	l.edges = edges
	return &l
}

func oneList(edges []*edge) *selection { return &selection{lists: []*list{{edges: edges}}} }

// readWorkspace takes the selections, the constraints and the overrides from the policy.
func (p *Problem) readWorkspace(policy *project.WorkspacePolicy) {
	// A member's lists are solved whether or not something requires it, so its release adds nothing.
	for _, member := range p.workspace.Members {
		version := member.Manager.AsPackage(member).Version
		r := onlyRelease(member.Package(), version, &contents{pythons: anyPython()})
		p.locals[FileOf(member)] = r
		if r.pkg != "" && p.members[r.pkg] == nil {
			p.members[r.pkg] = r
		}
	}
	p.rules = map[*project.Dependency]*Entry{}
	for _, d := range policy.Rules {
		p.rules[d] = p.entryOf(p.workspace.Root(), d)
	}
	known := map[*project.SolvedList]*list{}
	read := func(all []*project.SolvedList) []*list {
		lists := make([]*list, len(all))
		for i, l := range all {
			if known[l] == nil {
				edges := p.edgesOf(l.Owner, l.Dependencies)
				known[l] = &list{edges: edges, stage: l.Stage, isOptional: l.IsOptional, replacements: l.Replacements}
			}
			lists[i] = known[l]
		}
		return lists
	}
	for _, each := range policy.Selections {
		s := &selection{lists: read(each.Lists)}
		lists := withoutReplaced(s.lists, read(each.Ties))
		s.parts = p.partsOf(lists)
		p.noteUnsettled(p.withSplitsBefore(lists))
		p.selections = append(p.selections, s)
	}
}

// rootOf returns the requirements of a selection, as the query and the settings change them.
func (a *attempt) rootOf(s *selection) []*edge {
	lists := make([]*list, len(s.lists))
	for i, l := range s.lists {
		edges := a.adjust(a.applyQuery(l.edges), l.replacements.Overrides, l.replacements.Added)
		for _, e := range edges {
			if e.entry == nil { // an override adds it, and so answers for it
				e.entry = e.rule
			}
		}
		lists[i] = l.with(edges)
	}
	var root []*edge
	if !a.ignoresMarkers() {
		for _, l := range lists {
			root = append(root, l.edges...)
		}
		return root
	}
	for _, r := range a.withSplitsBefore(lists) {
		e := *r.edge
		e.reach = a.reachOf(e.When, r.splits, a.policy.Environments)
		root = append(root, &e)
	}
	return root
}

// requirementsOf returns what an extra adds to a release, or for "" what it needs by itself, as the query
// and the settings change that. It is safe for concurrent use if the release is not one of the project's.
func (a *attempt) requirementsOf(r *release, c *contents, extra string) []*edge {
	edges := a.applyQuery(c.edgesFor(extra))
	if a.policy.Workspace == nil || a.members[r.pkg] == r {
		return edges
	}
	replacements := a.policy.Workspace.Replacements(r.pkg, r.version)
	added := slices.DeleteFunc(slices.Clone(replacements.Added), func(name string) bool {
		return extra != "" || slices.ContainsFunc(c.edges, func(e *edge) bool { return e.Package == name })
	})
	return a.adjust(edges, replacements.Overrides, added)
}

// adjust applies overrides and then constraints to the requirements of one list.
func (a *attempt) adjust(edges []*edge, overrides map[string][]*project.Dependency, added []string) []*edge {
	if a.policy.Workspace == nil || len(overrides)+len(a.policy.Workspace.Constraints) == 0 {
		return edges
	}
	var adjusted []*edge
	for _, e := range edges {
		if rules, isOverridden := overrides[e.Package]; isOverridden {
			adjusted = append(adjusted, a.ruleEdges(rules, e.entry, marker.Always())...)
		} else {
			adjusted = append(adjusted, e)
		}
	}
	for _, name := range added {
		adjusted = append(adjusted, a.ruleEdges(overrides[name], nil, marker.Always())...)
	}
	for _, e := range slices.Clip(adjusted) {
		if e.skipped == nil {
			adjusted = append(adjusted, a.ruleEdges(a.policy.Workspace.Constraints[e.Package], e.entry, e.When)...)
		}
	}
	return adjusted
}

// ruleEdges returns the requirements that constraints or overrides make because of an entry, which may be nil.
func (a *attempt) ruleEdges(rules []*project.Dependency, cause *Entry, when marker.Marker) []*edge {
	var edges []*edge
	for _, d := range rules {
		rule := a.rules[d]
		e := &edge{Requirement: d.Requirement, entry: cause, rule: rule}
		e.When = d.When.And(when)
		if rule.isConstraint() {
			e.Extras = nil
		}
		demands, isReplaced := a.query.Replace[rule.Place]
		if isReplaced && len(demands) == 0 {
			continue
		}
		if isReplaced {
			e.Versions = demands[0].Versions
			e.demand = demands[0]
		}
		edges = append(edges, e)
	}
	return edges
}

// declaredContents returns what the settings put in place of a listed release's metadata, or nil.
func (p *Problem) declaredContents(r *release) *contents {
	if p.policy.Workspace == nil {
		return nil
	}
	declared := p.policy.Workspace.Metadata(r.pkg, r.version)
	if declared == nil {
		return nil
	}
	return p.declared.compute(r, func() *contents {
		metadata := index.Metadata{RequiresPython: declared.RequiresPython, RequiresDist: declared.RequiresDist}
		return p.resolver.parseMetadata(r, metadata)
	})
}
