package index

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// PyPI is the URL of the default index.
const PyPI = "https://pypi.org/simple/"

// Source is one index.
type Source struct {
	// Name is that of a Poetry source, which selects its environment variables, or "".
	Name string
	URL  string
}

// String names the source without its credentials.
func (s Source) String() string {
	address := redact.Text(s.URL)
	if parsed, err := s.parse(); err == nil {
		parsed.User = nil
		parsed.RawQuery = ""
		address = parsed.String()
	}
	if s.Name == "" {
		return address
	}
	return fmt.Sprintf("the source %s (%s)", s.Name, address)
}

func (s Source) parse() (*url.URL, error) {
	parsed, err := url.Parse(s.URL)
	if err != nil || !isHTTP(parsed) {
		return nil, errors.New("its address is not an http or https URL")
	}
	return parsed, nil
}

func isHTTP(address *url.URL) bool {
	return address.Host != "" && (address.Scheme == "http" || address.Scheme == "https")
}

func (s Source) variable(prefix, suffix string) string {
	if s.Name == "" {
		return ""
	}
	return os.Getenv(s.variableName(prefix, suffix))
}

func (s Source) variableName(prefix, suffix string) string {
	name := strings.ToUpper(strings.NewReplacer("-", "_", ".", "_").Replace(s.Name))
	return "POETRY_" + prefix + "_" + name + "_" + suffix
}

// credentials come from Poetry's variables, else from the URL, else from .netrc.
func (s Source) credentials(root *url.URL) *url.Userinfo {
	username := s.variable("HTTP_BASIC", "USERNAME")
	password := s.variable("HTTP_BASIC", "PASSWORD")
	switch {
	case username != "" || password != "":
		return url.UserPassword(username, password)
	case root.User != nil:
		return root.User
	}
	return netrcCredentials(root)
}

// credentialsHelp says where the credentials of the source are set.
func (s Source) credentialsHelp() string {
	if s.Name == "" {
		return "check the credentials in the address or in .netrc"
	}
	return fmt.Sprintf("check %s and %s, or .netrc",
		s.variableName("HTTP_BASIC", "USERNAME"), s.variableName("HTTP_BASIC", "PASSWORD"))
}
