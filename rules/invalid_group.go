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
	Summary:  "A group includes an unknown group or itself, or is defined twice.",
	Why: `Tools reject an include of a group that does not exist, a cycle of includes, and two spellings of the same
group name. Poetry also rejects including a group twice; in other projects that is only a note.

uv rejects a group in default-groups or in [tool.uv.dependency-groups] that [dependency-groups] does not have.`,
	Bad:  "[dependency-groups]\ntest = [\"alpha>=1\"]\ndev = [{ include-group = \"tests\" }]\n",
	Good: "[dependency-groups]\ntest = [\"alpha>=1\"]\ndev = [{ include-group = \"test\" }]\n",
	run:  runInvalidGroup,
}

func runInvalidGroup(p *pass) {
	p.reportProblems(manifest.BadGroup, nil)
	p.reportObjections(project.GroupSettings)
	graph := groupGraph{pass: p}
	for _, list := range p.Lists {
		graph.add(list)
	}
	for _, name := range graph.names {
		graph.checkIncludes(name)
	}
	for _, name := range graph.names {
		graph.findCycles(name)
	}
}

// groupGraph is the groups that can be included, by their normalized names.
type groupGraph struct {
	pass   *pass
	names  []string // in written order
	groups map[string]*groupNode
	stack  []string // the groups that the search for cycles is inside
}

type groupNode struct {
	key      manifest.Text // unset for a group that has no table of its own
	includes []manifest.Text
	// depth is the length of the stack with this group on top, or 0 while it is not on the stack.
	depth   int
	visited bool
}

func (g *groupGraph) add(list *manifest.List) {
	p := g.pass
	group := project.GroupOf(list)
	if group.IsPublished() && p.Manager.Habits().MainIsGroup {
		group = project.MainGroup()
	} else if group.Kind != project.Development || list.Table == manifest.UVDevDependencies {
		return
	}
	node := g.node(group.Name)
	node.includes = append(node.includes, list.Includes...)
	if keyIsName := list.Table == manifest.DependencyGroup || list.Table == manifest.PoetryGroup; !keyIsName {
		return
	}
	if !node.key.IsSet() {
		node.key = list.Key
	}
	if node.key.Value != list.Key.Value {
		p.report(list.Key.Span, nil, Finding{
			Severity: p.severityFor(nil),
			Message: fmt.Sprintf("%s and %s are two spellings of the same group name",
				redact.Quote(node.key.Value), redact.Quote(list.Key.Value)),
			Help:    "use one spelling, and merge the two if they are in the same table",
			Related: p.related(node.key.Span, "the first spelling"),
		})
	}
}

// node returns the node of a group, which it adds if needed.
func (g *groupGraph) node(name string) *groupNode {
	if g.groups == nil {
		g.groups = map[string]*groupNode{}
	}
	if g.groups[name] == nil {
		g.groups[name] = &groupNode{}
		g.names = append(g.names, name)
	}
	return g.groups[name]
}

func (g *groupGraph) checkIncludes(name string) {
	seen := map[string]manifest.Span{}
	for _, include := range g.groups[name].includes {
		target := pkgname.Normalize(include.Value)
		if earlier, ok := seen[target]; ok {
			reportRepeatedInclude(g.pass, name, include, earlier)
		} else if g.groups[target] == nil {
			g.pass.report(include.Span, nil, Finding{
				Message: fmt.Sprintf("there is no group %s to include%s",
					redact.Quote(include.Value), suggest.DidYouMean(include.Value, g.names)),
				Help: "the groups are " + phrase.List(phrase.Quoted(g.names), "and"),
			})
		}
		seen[target] = include.Span
	}
}

func reportRepeatedInclude(p *pass, group string, include manifest.Text, earlier manifest.Span) {
	f := Finding{
		Severity: Note,
		Message:  fmt.Sprintf("the group %s includes %s twice", redact.Quote(group), redact.Quote(include.Value)),
		Help:     "remove one of the two",
		Related:  p.related(earlier, "first included here"),
	}
	if p.Manager.Rejects(project.RepeatedInclude) {
		f.Severity = p.severityFor(nil)
		f.Message += fmt.Sprintf(", which %s rejects", p.Manager.Name())
	}
	p.report(include.Span, nil, f)
}

// findCycles searches depth first, and reports each include that leads back to a group on the stack.
func (g *groupGraph) findCycles(name string) {
	node := g.groups[name]
	if node == nil || node.visited {
		return
	}
	node.visited = true
	g.stack = append(g.stack, name)
	node.depth = len(g.stack)
	for _, include := range node.includes {
		target := pkgname.Normalize(include.Value)
		next := g.groups[target]
		if next == nil || next.depth == 0 {
			g.findCycles(target)
			continue
		}
		message := fmt.Sprintf("the group %s includes itself", redact.Quote(name))
		if between := g.stack[next.depth-1 : node.depth-1]; len(between) > 0 {
			message += " through " + phrase.List(phrase.Quoted(between), "and")
		}
		g.pass.report(include.Span, nil, Finding{Message: message, Help: "remove one of the includes in the cycle"})
	}
	g.stack = g.stack[:node.depth-1]
	node.depth = 0
}
