package poetry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/poetryhost"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// archiveTypes are the files that Poetry takes from a page. Unlike pip, it ignores .tgz.
var archiveTypes = project.ArchiveTypes{
	Extensions: []string{".whl", ".tar.gz", ".zip", ".tar.bz2", ".tar.xz", ".tar.Z", ".tar"},
}

// applySettings completes the indexes of a plan with the user's settings for Poetry.
func applySettings(plan project.IndexPlan, p *project.Project, query project.IndexQuery) error {
	s, err := loadSettings(query.Environment, p.Path)
	if err != nil {
		return err
	}
	host, err := poetryhost.Find(query.Environment)
	if err != nil {
		return err
	}
	for _, round := range plan.Rounds {
		for i := range round {
			index := &round[i]
			index.Archives = &archiveTypes
			index.MinAge = s.minAge(*index, query.Dependency.Package)
			if host == nil || index.Name == "" {
				index.Access = s.access(index.Name)
				continue
			}
			index.Access, err = s.hostAccess(host, p, *index)
			if err != nil {
				return err
			}
		}
	}
	return s.err
}

// access returns the credentials and certificates of a source. The default index, named "", has none of its own.
func (s *settings) access(source string) project.Access {
	access := project.Access{CABundle: s.environment.CABundle()}
	if source == "" {
		return access
	}
	access.Username = asSent(s.text(s.lookup("http-basic", source, "username")))
	password := s.lookup("http-basic", source, "password")
	access.Password = asSent(s.text(password))
	passwordVariable := shellVariableName("http-basic", source, "password")
	access.CredentialsHelp = fmt.Sprintf("check %s and %s, Poetry's auth.toml or .netrc",
		shellVariableName("http-basic", source, "username"), passwordVariable)
	if access.Username != "" && !password.isSet() {
		access.CredentialsHelp = "Poetry's keyring is not read, so use the Poetry plugin or set " + passwordVariable
	}

	cert := cmp.Or(s.lookup("certificates", source, "verify"), s.lookup("certificates", source, "cert"))
	if verify, isBoolean := cert.boolean(); isBoolean {
		access.SkipVerify = !verify
	} else {
		access.OwnCABundle = s.path(cert)
	}
	access.ClientCert = s.path(s.lookup("certificates", source, "client-cert"))
	access.CertificateHelp = certificateHelp(source)
	return access
}

// asSent encodes a username or a password in Latin-1, as Poetry does. Text that Poetry cannot send stays in UTF-8.
func asSent(text string) string {
	var encoded []byte
	for _, character := range text {
		if character > unicode.MaxLatin1 {
			return text
		}
		encoded = append(encoded, byte(character))
	}
	return string(encoded)
}

func certificateHelp(source string) string {
	return fmt.Sprintf(`set its CA bundle with "poetry config certificates.%s.cert FILE" or REQUESTS_CA_BUNDLE`, source)
}

func (v value) boolean() (isTrue, isBoolean bool) {
	isTrue = strings.EqualFold(v.Value, "true")
	mayBeBoolean := v.node == nil || v.node.Is(tomltree.Bool)
	return isTrue, mayBeBoolean && (isTrue || strings.EqualFold(v.Value, "false"))
}

// minAge returns solver.min-release-age, or 0 if the package or the index is excluded from it.
func (s *settings) minAge(index project.Index, pkg string) int {
	days := s.days(s.lookup("solver", "min-release-age"))
	if days == 0 {
		return 0
	}
	isPackage := func(name string) bool { return pkgname.Normalize(name) == pkg }
	isSource := func(nameOrURL string) bool {
		return strings.EqualFold(nameOrURL, cmp.Or(index.Name, "PyPI")) ||
			strings.TrimRight(nameOrURL, "/") == strings.TrimRight(index.URL, "/")
	}
	packages := s.list(s.lookup("solver", "min-release-age-exclude"))
	sources := s.list(s.lookup("solver", "min-release-age-exclude-source"))
	if slices.ContainsFunc(packages, isPackage) || slices.ContainsFunc(sources, isSource) {
		return 0
	}
	return days
}
