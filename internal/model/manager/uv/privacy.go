package uv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// surroundings is what uv's settings in and around a project say about private names.
// The user's own files and variables are left out, because they say nothing about one project.
type surroundings struct {
	// withheld has a reason for each member, and for each package with a source.
	withheld map[string]string
	// doubt says why any name may be private, or is "".
	doubt string
	// hasSettings means that uv would find some. indexes are those other than PyPI that it would search.
	hasSettings bool
	indexes     []*index
	err         error
}

func readSurroundings(p *project.Project) *surroundings {
	s := &surroundings{withheld: map[string]string{}}
	s.addSources(configOf(p))
	for _, dir := range foldersAround(p) {
		if found := p.ProjectIn(dir); found != nil && isRoot(found) {
			s.addWorkspace(localOf(found).workspace, p)
		}
		if broken := brokenManifestIn(p, dir); broken != nil && broken.mayConcernUV() {
			s.doubt = broken.path + " cannot be read, and may have uv's sources or indexes"
		}
	}
	settings := &layers{}
	s.err = settings.read(configOf(rootOf(p)))
	s.hasSettings = settings.tables != nil
	s.addIndexes(settings)
	// Where uv takes its settings from elsewhere, the project's own still show what is private.
	s.addIndexes(&layers{tables: []layer{{Node: configOf(p).table}, {Node: configOf(rootOf(p)).table}}})
	return s
}

func (b *brokenManifest) mayConcernUV() bool {
	return b.looksLikeRoot || b.project == nil || strings.Contains(b.project.Source, "tool.uv")
}

func (s *surroundings) addSources(c *config) {
	for name := range c.sources {
		s.withheld[name] = "it has an entry in [tool.uv.sources]"
	}
}

func (s *surroundings) addWorkspace(w *workspace, p *project.Project) {
	for _, l := range w.locals {
		s.addSources(l.config)
	}
	for name := range w.byName {
		s.withheld[name] = "it is a member of a uv workspace"
	}
	if w.root.hasBrokenLayout() || w.root.hasMemberIn(dirOf(p)) {
		s.doubt = cmp.Or(s.doubt, w.whyUnreadable())
	}
}

func (s *surroundings) addIndexes(settings *layers) {
	for _, x := range searchOrder(settings.declaredIndexes()) {
		if !x.isAt(pypiURL) {
			s.indexes = append(s.indexes, x)
		}
	}
	if len(settings.list("find-links", "")) > 0 || isOn(settings.get("no-index", "").value) {
		s.doubt = cmp.Or(s.doubt, "uv's settings have find-links or no-index, which are not followed here")
	}
}

// HasSettings reports whether uv would find settings in or above the project's folder.
func HasSettings(p *project.Project) bool { return project.Derived(p, readSurroundings).hasSettings }

// WhyPrivate says why a package must not be looked up at all in a project that uv does not manage, or returns "".
func WhyPrivate(p *project.Project, pkg string) (reason string, err error) {
	s := project.Derived(p, readSurroundings)
	return cmp.Or(s.withheld[pkg], s.doubt), s.err
}

// WhyBypassed says why another tool's plan may send a name from uv's indexes elsewhere, or returns "".
// A plan is safe if it has all of those indexes, or no other.
func WhyBypassed(p *project.Project, plan project.IndexPlan) string {
	ours, asked := project.Derived(p, readSurroundings).indexes, slices.Concat(plan.Rounds...)
	isOther := func(other project.Index) bool {
		return !slices.ContainsFunc(ours, func(x *index) bool { return x.isAt(other.URL) })
	}
	for _, x := range ours {
		isAsked := slices.ContainsFunc(asked, func(other project.Index) bool { return x.isAt(other.URL) })
		if !isAsked && slices.ContainsFunc(asked, isOther) {
			return fmt.Sprintf(`it may be on %s, which only uv's settings name; `+
				`choose that with --index-url, or run "uv lock" if the project uses uv`, project.Index{URL: x.url})
		}
	}
	return ""
}
