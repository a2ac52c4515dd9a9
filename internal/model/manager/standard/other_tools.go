package standard

import (
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// SkipReason says why no index may be asked for a package, or returns "". It is for a manager that does not follow
// PDM's sources: they still show that a name may be private, and then it must not go to a public index.
func SkipReason(p *project.Project, query project.IndexQuery) string {
	if !query.DefaultIsChosen && p.Document.Root.Get("tool", "pdm", "source") != nil {
		return "the project declares pdm indexes; choose one with --index-url"
	}
	if origin := query.Origin(); origin.IsDirect() {
		return "another entry takes it from " + origin.String()
	}
	return ""
}

func hasUVSource(p *project.Project, pkg string) bool {
	for source := range p.Document.Root.Get("tool", "uv", "sources").Children() {
		if pkgname.Normalize(source.Key) == pkg {
			return true
		}
	}
	return false
}
