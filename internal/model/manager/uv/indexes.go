package uv

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Indexes returns the index that the dependency's source names, or else those that uv searches.
func (Manager) Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	w := localOf(p).workspace
	settings, err := w.layers(query.Environment)
	if err != nil {
		return project.IndexPlan{}, err
	}
	search := indexSearch{IndexQuery: query, workspace: w, settings: settings}
	switch origin := query.Dependency.Origin; {
	case settings.get("no-index", "").value == "true":
		return skip("uv is set to use no index")
	case origin.Kind == project.NamedIndex:
		return search.named(cmp.Or(query.Owner, p), origin.Index)
	}
	return search.unnamed()
}

func skip(reason string) (project.IndexPlan, error) {
	return project.IndexPlan{SkipReason: reason}, nil
}

// indexSearch works out the indexes for one package.
type indexSearch struct {
	project.IndexQuery
	workspace *workspace
	settings  *layers
}

// named finds the index that a source of owner means. One of that name in a variable takes its place.
func (s indexSearch) named(owner *project.Project, name string) (project.IndexPlan, error) {
	candidates := slices.Concat(
		s.settings.indexesInVariables(nil), configOf(owner).indexes, configOf(rootOf(owner)).indexes)
	i := slices.IndexFunc(candidates, func(x *index) bool { return x.name == name })
	if i < 0 {
		return skip(fmt.Sprintf("its source names the index %s, which is not declared", name))
	}
	if reason := candidates[i].whyUnreadable(); reason != "" {
		return skip(reason)
	}
	return s.plan(candidates[i : i+1])
}

func (s indexSearch) unnamed() (project.IndexPlan, error) {
	pkg := s.Dependency.Package
	if reason := s.workspace.solved().withheld[pkg]; reason != "" {
		return skip(reason)
	}
	declared := s.settings.declaredIndexes()
	order := searchOrder(declared)
	if len(order) == 0 {
		return skip("all of uv's indexes are explicit, and it has no source")
	}
	locked := s.workspace.lock().registriesOf(pkg)
	if doubt := s.settings.whyIncomplete(s.workspace); doubt != "" {
		// The name is no secret to an index that it is locked from.
		order = slices.DeleteFunc(order, func(x *index) bool {
			return x.whyUnreadable() != "" || !slices.ContainsFunc(locked, x.isAt)
		})
		if len(order) == 0 {
			return skip(doubt)
		}
	}
	fallsBackOnPyPI := !s.DefaultIsChosen && !slices.Contains(declared, order[len(order)-1])
	if !fallsBackOnPyPI {
		return s.plan(order)
	}
	if len(order) == 1 && !s.workspace.solved().isLockedFromPyPI() {
		if plan, err := s.planOfOtherTools(); err != nil || plan.Rounds != nil || plan.SkipReason != "" {
			return plan, err
		}
	}
	// The lock file may have been made with a flag or a variable that is missing now.
	for _, address := range locked {
		if !slices.ContainsFunc(slices.Concat(order, declared), func(x *index) bool { return x.isAt(address) }) {
			return skip(fmt.Sprintf("%s has it from %s, which uv's settings do not name; set UV_INDEX or --index-url",
				LockFileName, project.Index{URL: address}))
		}
	}
	return s.plan(order)
}

// whyIncomplete says why a package without a source may come from a place that is not known here, or returns "".
func (all *layers) whyIncomplete(w *workspace) string {
	if len(all.list("find-links", "UV_FIND_LINKS")) > 0 {
		return "uv's find-links are not read"
	}
	for _, x := range searchOrder(all.declaredIndexes()) {
		if reason := x.whyUnreadable(); reason != "" {
			return reason
		}
	}
	return cmp.Or(all.doubt, w.solved().doubt)
}

// planOfOtherTools is for a project that gives uv no index. It is zero unless another tool has one other than PyPI.
func (s indexSearch) planOfOtherTools() (project.IndexPlan, error) {
	if root := s.workspace.root; root.Sources != nil || root.Document.Root.Get("tool", "pdm", "source") != nil {
		return skip("the project declares indexes only for another tool; choose one with --index-url")
	}
	plan, err := standard.PipIndexes(s.IndexQuery)
	if plan.Rounds == nil {
		return plan, err
	}
	round := plan.Rounds[0]
	if len(round) == 1 && round[0].URL == s.DefaultURL {
		return project.IndexPlan{}, nil
	}
	for i := range round {
		round[i].Archives = s.settings.archives(s.Dependency.Package)
		if round[i].Cutoff, err = s.settings.cutoff(s.IndexQuery, round[i].URL); err != nil {
			return project.IndexPlan{}, err
		}
	}
	return plan, nil
}

// plan arranges indexes by index-strategy.
func (s indexSearch) plan(order []*index) (project.IndexPlan, error) {
	round := make([]project.Index, len(order))
	for i, x := range order {
		var err error
		if round[i], err = s.describe(x); err != nil {
			return project.IndexPlan{}, err
		}
	}
	switch strategy := s.settings.get("index-strategy", "UV_INDEX_STRATEGY"); strategy.value {
	case "", "first-index":
		for i, x := range order[:len(order)-1] {
			round[i].Final = true
			round[i].FinalIfForbidden = !x.skipsForbidden()
		}
		return project.IndexPlan{Rounds: [][]project.Index{round}}, nil
	case "unsafe-first-match", "unsafe-any-match":
		return project.IndexPlan{Rounds: slices.Collect(slices.Chunk(round, 1)), AsksAll: true}, nil
	case "unsafe-best-match":
		return project.IndexPlan{Rounds: [][]project.Index{round}}, nil
	default:
		return project.IndexPlan{}, fmt.Errorf("%s is not an index strategy of uv", strategy.written)
	}
}

func (s indexSearch) describe(x *index) (project.Index, error) {
	described := project.Index{Name: x.name, URL: x.url, Noun: "index"}
	if x.isAt(pypiURL) {
		described = project.Index{URL: s.DefaultURL}
	}
	described.Access = s.settings.access(described.Name, described.URL)
	described.Archives = s.settings.archives(s.Dependency.Package)
	var err error
	described.Cutoff, err = s.settings.cutoff(s.IndexQuery, x.url)
	return described, err
}

// registriesOf returns the indexes that a package is locked from.
func (c *lockContent) registriesOf(name string) []string {
	if c == nil {
		return nil
	}
	var addresses []string
	for _, locked := range c.Packages(name) {
		if source := locked.Source(); source.Kind == lockfile.Index && source.Location != "" {
			addresses = append(addresses, source.Location)
		}
	}
	return addresses
}

// hasFromPyPI reports whether any package is locked from there.
func (c *lockContent) hasFromPyPI() bool {
	if c == nil {
		return false
	}
	pypi := &index{url: pypiURL}
	for _, locked := range c.All {
		if source := locked.Source(); source.Kind == lockfile.Index && pypi.isAt(source.Location) {
			return true
		}
	}
	return false
}
