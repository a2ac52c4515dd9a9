package poetry

import (
	"fmt"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/poetryhost"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// hostAccess asks the running Poetry for the credentials and certificates of a source, so that its keyring counts.
func (s *settings) hostAccess(host *poetryhost.Host, p *project.Project, index project.Index) (project.Access, error) {
	query := poetryhost.Query{Source: poetryhost.Source{Name: index.Name, URL: index.URL}}
	for _, source := range p.Sources {
		query.Sources = append(query.Sources, poetryhost.Source{Name: source.Name.Value, URL: source.URL.Value})
	}
	if local := s.files[0]; local.root.Len() > 0 {
		query.LocalSettings = fsys.Absolute(local.path)
	}
	answer, err := host.Ask(s.environment, query)
	if err != nil {
		return project.Access{}, fmt.Errorf(
			"cannot get Poetry's credentials for the source %q: %w; check its settings and its keyring, "+
				"or set POETRY_KEYRING_ENABLED=false", index.Name, err)
	}
	return project.Access{
		Username:        asSent(answer.Username),
		Password:        asSent(answer.Password),
		CABundle:        s.environment.CABundle(),
		OwnCABundle:     s.hostPath(answer.CABundle, "certificates."+index.Name+".cert"),
		ClientCert:      s.hostPath(answer.ClientCert, "certificates."+index.Name+".client-cert"),
		SkipVerify:      answer.SkipVerify,
		CredentialsHelp: fmt.Sprintf(`set the credentials with "poetry config http-basic.%s USERNAME"`, index.Name),
		CertificateHelp: certificateHelp(index.Name),
	}, nil
}

// hostPath starts a relative path where "poetry lock" is run.
func (s *settings) hostPath(path, key string) project.Setting {
	if path == "" {
		return project.Setting{}
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.projectDir, path)
	}
	return project.Setting{Value: path, Place: "Poetry's setting " + key}
}
