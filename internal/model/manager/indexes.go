package manager

import (
	"github.com/pylint-deps/pylint-deps/internal/model/manager/standard"
	"github.com/pylint-deps/pylint-deps/internal/model/manager/uv"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Indexes says which indexes serve a package. The manager may be detected
// wrongly, or be one of two, so what uv's settings keep private stays so under any manager.
func Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	if p.Manager == (uv.Manager{}) || p.IsScript() {
		return p.Manager.Indexes(p, query)
	}
	if reason, err := uv.WhyPrivate(p, query.Dependency.Package); reason != "" || err != nil {
		return project.IndexPlan{SkipReason: reason}, err
	}
	if p.Manager == (standard.Manager{}) && uv.HasSettings(p) && standard.SkipReason(p, query) == "" {
		return uv.Manager{}.Indexes(p, query) // no other tool has a say
	}
	plan, err := p.Manager.Indexes(p, query)
	isTied := query.Origin().Index != ""
	if reason := uv.WhyBypassed(p, plan); reason != "" && !isTied {
		return project.IndexPlan{SkipReason: reason}, nil
	}
	return plan, err
}
