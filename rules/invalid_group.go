package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidGroup = Rule{
	Name:     "invalid-group",
	Severity: Error,
	Summary:  "A group that includes an unknown group or itself, or is defined twice.",
	Why: `Tools refuse an include of a group that does not exist, a cycle of includes, and two spellings of one
group's name. Poetry also refuses to include a group twice; elsewhere that is only a note.`,
	Bad:  "[dependency-groups]\ntest = [\"alpha>=1\"]\ndev = [{ include-group = \"tests\" }]\n",
	Good: "[dependency-groups]\ntest = [\"alpha>=1\"]\ndev = [{ include-group = \"test\" }]\n",
	check: func(p *pass) {
		p.reportProblems(manifest.BadGroup, nil)
		g := groupGraph{pass: p}
		g.collect()
		g.checkIncludes()
		for _, name := range g.names {
			g.visit(name)
		}
	},
}

type groupGraph struct {
	*pass
	names  []string
	groups map[string]*groupNode
	trail  []string
}

type groupNode struct {
	key          manifest.Text // unset for a group that has no table of its own
	includes     []manifest.Text
	onTrail      int // its position plus one
	doneVisiting bool
}

func (g *groupGraph) collect() {
	for _, list := range g.Lists {
		group := project.GroupOf(list)
		if group.Kind != project.Development && (!g.poetryReads(nil) || !group.IsPublished()) {
			continue
		}
		if group.Kind == project.Extra {
			group.Name = "main"
		}
		n := g.groups[group.Name]
		if n == nil {
			if n = new(groupNode); g.groups == nil {
				g.groups = map[string]*groupNode{}
			}
			g.groups[group.Name], g.names = n, append(g.names, group.Name)
		}
		n.includes = append(n.includes, list.Includes...)
		switch {
		case list.Table != manifest.DependencyGroup && list.Table != manifest.PoetryGroup:
		case !n.key.IsSet():
			n.key = list.Key
		case n.key.Value != list.Key.Value:
			g.report(list.Key.Span, nil, Finding{
				Severity: g.onlyPoetry2(),
				Message:  fmt.Sprintf("%s and %s are two spellings of one group's name", redact.Quote(n.key.Value), redact.Quote(list.Key.Value)),
				Help:     "use one spelling, and merge the two if they stand in one table",
				Related:  g.related(n.key.Span, "the first spelling"),
			})
		}
	}
}

func (g *groupGraph) checkIncludes() {
	for _, name := range g.names {
		var seen map[string]manifest.Span
		for _, include := range g.groups[name].includes {
			target := pkgname.Normalize(include.Value)
			if first, twice := seen[target]; twice {
				f := Finding{Severity: Note, Help: "remove one of the two", Related: g.related(first, "first included here")}
				if f.Message = fmt.Sprintf("the group %s includes %s twice", name, redact.Quote(include.Value)); g.poetryReads(nil) {
					f.Severity, f.Message = g.onlyPoetry2(), f.Message+", which Poetry refuses"
				}
				g.report(include.Span, nil, f)
			} else if g.groups[target] == nil {
				g.report(include.Span, nil, Finding{
					Message: fmt.Sprintf("there is no group %s to include%s", redact.Quote(include.Value), suggest.DidYouMean(include.Value, g.names)),
					Help:    "the groups are " + phrase.List(g.names, "and"),
				})
			}
			if seen == nil {
				seen = map[string]manifest.Span{}
			}
			seen[target] = include.Span
		}
	}
}

func (g *groupGraph) visit(name string) {
	n := g.groups[name]
	if n == nil || n.doneVisiting {
		return
	}
	g.trail = append(g.trail, name)
	n.onTrail = len(g.trail)
	for _, include := range n.includes {
		target := pkgname.Normalize(include.Value)
		next := g.groups[target]
		if next == nil || next.onTrail == 0 {
			g.visit(target)
			continue
		}
		message := fmt.Sprintf("the group %s includes itself", name)
		if way := g.trail[next.onTrail-1 : len(g.trail)-1]; len(way) > 0 {
			message += " by way of " + phrase.List(way, "and")
		}
		g.report(include.Span, nil, Finding{Message: message, Help: "remove one include of the cycle"})
	}
	g.trail, n.onTrail, n.doneVisiting = g.trail[:len(g.trail)-1], 0, true
}
