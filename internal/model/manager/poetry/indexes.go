package poetry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Indexes returns the source that the package is tied to, or else all primary
// sources together, followed by each supplemental one.
func (Manager) Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	if reason := standard.SkipReason(p, query); reason != "" {
		return project.IndexPlan{SkipReason: reason}, nil
	}
	isBadSource := func(problem manifest.Problem) bool { return problem.Kind == manifest.BadSource }
	if slices.ContainsFunc(p.Problems, isBadSource) {
		err := fmt.Errorf(`%s has an invalid source, so no package is looked up; see "pylint-deps lint"`, p.Path)
		return project.IndexPlan{}, err
	}
	plan, err := chooseSources(p, query)
	if err != nil {
		return project.IndexPlan{}, err
	}
	if err := applySettings(plan, p, query); err != nil {
		return project.IndexPlan{}, err
	}
	return plan, nil
}

func chooseSources(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	pypi := project.Index{URL: query.DefaultURL}
	if name := query.Origin().Index; name != "" {
		return namedSource(p, name, pypi)
	}
	return sourcesByPriority(p, pypi)
}

func namedSource(p *project.Project, name string, pypi project.Index) (project.IndexPlan, error) {
	for _, source := range p.Sources {
		if strings.EqualFold(source.Name.Value, name) {
			return project.IndexPlan{Rounds: [][]project.Index{{indexOf(source, pypi)}}}, nil
		}
	}
	if isPyPI(name) && hasImplicitPyPI(p) {
		return project.IndexPlan{Rounds: [][]project.Index{{pypi}}}, nil
	}
	return project.IndexPlan{}, fmt.Errorf("%s does not declare the source %q", p.Path, name)
}

func sourcesByPriority(p *project.Project, pypi project.Index) (project.IndexPlan, error) {
	var primary []project.Index
	var supplemental [][]project.Index
	for _, source := range p.Sources {
		if isPrimary(source) {
			primary = append(primary, indexOf(source, pypi))
		} else if source.Priority.Value != "explicit" {
			supplemental = append(supplemental, []project.Index{indexOf(source, pypi)})
		}
	}
	if hasImplicitPyPI(p) {
		primary = []project.Index{pypi}
	}
	if primary != nil {
		return project.IndexPlan{Rounds: append([][]project.Index{primary}, supplemental...)}, nil
	}
	if supplemental == nil {
		err := fmt.Errorf("all sources of %s are explicit, so a package without a source cannot be looked up", p.Path)
		return project.IndexPlan{}, err
	}
	return project.IndexPlan{Rounds: supplemental}, nil
}

func indexOf(source manifest.Source, pypi project.Index) project.Index {
	if isPyPI(source.Name.Value) && source.URL.Value == "" {
		return pypi
	}
	return project.Index{Name: source.Name.Value, URL: source.URL.Value}
}

func isPyPI(name string) bool { return strings.EqualFold(name, "pypi") }

// hasImplicitPyPI reports whether PyPI is the primary source without being declared.
func hasImplicitPyPI(p *project.Project) bool {
	return !slices.ContainsFunc(p.Sources, func(source manifest.Source) bool {
		return isPrimary(source) || isPyPI(source.Name.Value)
	})
}

// isPrimary reports whether a source is searched first, and so turns PyPI off. Poetry 1's "default" counts.
func isPrimary(source manifest.Source) bool {
	if secondary := tomltree.Of(source).Get("secondary"); secondary != nil && secondary.Text == "true" {
		return false
	}
	priority := source.Priority.Value
	return priority == "" || priority == "primary" || priority == "default"
}
