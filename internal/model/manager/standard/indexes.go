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

// Indexes returns the indexes that pip would use, unless other tools' settings show that the name may be private.
func (Manager) Indexes(p *project.Project, query project.IndexQuery) (project.IndexPlan, error) {
	if reason := SkipReason(p, query); reason != "" {
		return project.IndexPlan{SkipReason: reason}, nil
	}
	return PipIndexes(query)
}

// PipIndexes returns the indexes that pip's settings name, all in one round.
func PipIndexes(query project.IndexQuery) (project.IndexPlan, error) {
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
	if main.Place != "" && !IsHTTP(main.Value) {
		return nil, fmt.Errorf("%s must be one http or https URL; change it, or use --index-url", main.Place)
	}
	addresses := []string{main.Value}
	extra := s.get("extra-index-url")
	for address := range strings.FieldsSeq(extra.Value) {
		if !IsHTTP(address) {
			return nil, fmt.Errorf("%s must be http or https URLs; change it, or use --index-url", extra.Place)
		}
		if !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
	}
	return addresses, nil
}

// IsHTTP reports whether an address is an http or https URL.
func IsHTTP(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil || strings.Contains(address, " ") {
		return false
	}
	return parsed.Host != "" && (parsed.Scheme == "http" || parsed.Scheme == "https")
}
