package standard

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// archiveTypes are the files that pip takes from a page.
var archiveTypes = project.ArchiveTypes{
	Extensions: []string{".whl", ".tar.gz", ".zip", ".tar.bz2", ".tar.xz", ".tar", ".tgz", ".tbz", ".txz"},
}

// Indexes returns the indexes that pip would use, all in one round, unless there is a [SkipReason].
func (Manager) Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	reason := SkipReason(p, query)
	// The members of a uv workspace inherit the sources and indexes of its root.
	if root := workspaceRoot(p); root != nil {
		reason = cmp.Or(reason, reasonInSettings(root, query))
	}
	if reason != "" {
		return project.IndexPlan{SkipReason: reason}, nil
	}
	if !query.DefaultIsChosen {
		place, err := uvIndexesOutsideManifest(p, query.Environment)
		if err != nil {
			return project.IndexPlan{}, err
		}
		if place != "" {
			return project.IndexPlan{SkipReason: place + " sets uv's indexes; choose one with --index-url"}, nil
		}
	}
	pip, err := loadPipSettings(query.Environment)
	if err != nil {
		return project.IndexPlan{}, err
	}
	addresses := []string{query.DefaultURL}
	if !query.DefaultIsChosen {
		setting := pip.get("no-index")
		noIndex, err := isTrue(setting)
		if err != nil {
			return project.IndexPlan{}, err
		}
		if noIndex {
			reason := fmt.Sprintf("pip is set to use no index (%s); choose one with --index-url", setting.Place)
			return project.IndexPlan{SkipReason: reason}, nil
		}
		addresses, err = pip.indexURLs(query.DefaultURL)
		if err != nil {
			return project.IndexPlan{}, err
		}
	}

	access := project.Access{
		CABundle:   cmp.Or(pip.path("cert"), query.Environment.CABundle()),
		ClientCert: pip.path("client-cert"),
	}
	if pip.get("cert").Value != "" {
		access.CertificateHelp = "add its CA certificate to the file in " + access.CABundle.Place
	}
	var round []project.Index
	for _, address := range addresses {
		round = append(round, project.Index{URL: address, Access: access, Archives: &archiveTypes})
	}
	return project.IndexPlan{Rounds: [][]project.Index{round}}, nil
}

// indexURLs returns the main index followed by the extra ones.
func (s pipSettings) indexURLs(defaultURL string) ([]string, error) {
	main := cmp.Or(s.get("index-url"), project.Setting{Value: defaultURL})
	if main.Place != "" && !isHTTP(main.Value) {
		return nil, fmt.Errorf("%s must be one http or https URL; change it, or use --index-url", main.Place)
	}
	addresses := []string{main.Value}
	extra := s.get("extra-index-url")
	for address := range strings.FieldsSeq(extra.Value) {
		if !isHTTP(address) {
			return nil, fmt.Errorf("%s must be http or https URLs; change it, or use --index-url", extra.Place)
		}
		if !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
	}
	return addresses, nil
}

func isHTTP(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil || strings.Contains(address, " ") {
		return false
	}
	return parsed.Host != "" && (parsed.Scheme == "http" || parsed.Scheme == "https")
}

// SkipReason says why no index may be asked for a package, or returns "". The settings of uv and PDM
// are not interpreted, but they show that a name may be private, and then it must not go to a public index.
func SkipReason(p *project.Project, query project.IndexQuery) string {
	if reason := reasonInSettings(p, query); reason != "" {
		return reason
	}
	if origin := query.Origin(); origin.IsSet() && origin.Kind != project.NamedIndex {
		return "another entry takes it from " + origin.String()
	}
	return ""
}

func reasonInSettings(p *project.Project, query project.IndexQuery) string {
	tool := p.Document.Root.Get("tool")
	switch {
	case uvSource(p, query.Dependency.Package) != nil:
		return "it has an entry in [tool.uv.sources]"
	case query.DefaultIsChosen:
		return ""
	case declaresUVIndexes(tool.Get("uv")):
		return "the project declares uv indexes; choose one with --index-url"
	case tool.Get("pdm", "source") != nil:
		return "the project declares pdm indexes; choose one with --index-url"
	}
	return ""
}
