package standard

import (
	"cmp"
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// Indexes returns the default index, unless there is a [SkipReason].
func (Manager) Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	if reason := SkipReason(p, query); reason != "" {
		return project.IndexPlan{SkipReason: reason}, nil
	}
	return project.IndexPlan{Rounds: [][]project.Index{{{URL: query.DefaultURL}}}}, nil
}

// SkipReason says why no index may be asked for a package, or returns "". The settings of uv and PDM
// are not interpreted, but they show that a name may be private, and then it must not go to a public index.
func SkipReason(p *project.Project, query project.IndexQuery) string {
	tool := p.Document.Root.Get("tool")
	for source := range tool.Get("uv", "sources").Children() {
		if pkgname.Normalize(source.Key) == query.Dependency.Package {
			return "it has an entry in [tool.uv.sources]"
		}
	}
	indexes := cmp.Or(
		tool.Get("uv", "index"),
		tool.Get("uv", "index-url"),
		tool.Get("uv", "extra-index-url"),
		tool.Get("pdm", "source"),
	)
	if indexes != nil && !query.DefaultIsChosen {
		return fmt.Sprintf("the project declares %s indexes; name the one to ask with --index-url", indexes.Parent.Key)
	}
	if origin := query.Origin(); origin.IsSet() && origin.Kind != project.NamedIndex {
		return "another entry takes it from " + origin.String()
	}
	return ""
}
