package index

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

// PyPI is the address of the default index.
const PyPI = "https://pypi.org/simple/"

// Source is one index.
type Source struct {
	// Name is that of a Poetry source, which picks its environment variables, or "".
	Name string
	URL  string
}

// String names the source without its credentials.
func (s Source) String() string {
	address := redact.Text(s.URL)
	if parsed, err := s.parse(); err == nil {
		parsed.User, parsed.RawQuery = nil, ""
		address = parsed.String()
	}
	if s.Name == "" {
		return address
	}
	return fmt.Sprintf("the source %s (%s)", s.Name, address)
}

func (s Source) parse() (*url.URL, error) {
	parsed, err := url.Parse(s.URL)
	if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, errors.New("its address is no http or https URL")
	}
	return parsed, nil
}

// pageURL returns the address of a package's page, without credentials.
func (s Source) pageURL(pkg string) (string, error) {
	page, err := s.parse()
	if err != nil {
		return "", err
	}
	// Poetry takes an address that ends so for one page with the files of all packages.
	if page.User = nil; !strings.HasSuffix(page.Path, ".html") && !strings.HasSuffix(page.Path, ".htm") {
		page = page.JoinPath(pkg + "/")
	}
	return page.String(), nil
}

func (s Source) variable(prefix, suffix string) string {
	if s.Name == "" {
		return ""
	}
	return os.Getenv(s.variableName(prefix, suffix))
}

func (s Source) variableName(prefix, suffix string) string {
	return "POETRY_" + prefix + "_" + strings.ToUpper(strings.NewReplacer("-", "_", ".", "_").Replace(s.Name)) + "_" + suffix
}

// credentials come from Poetry's variables, else from the address, else from .netrc.
func (s Source) credentials(home *url.URL) *url.Userinfo {
	if user, password := s.variable("HTTP_BASIC", "USERNAME"), s.variable("HTTP_BASIC", "PASSWORD"); user+password != "" {
		return url.UserPassword(user, password)
	}
	if home.User != nil {
		return home.User
	}
	paths := []string{os.Getenv("NETRC")}
	if dir, err := os.UserHomeDir(); err == nil && paths[0] == "" {
		paths = []string{filepath.Join(dir, ".netrc"), filepath.Join(dir, "_netrc")}
	}
	for _, path := range paths {
		if data, err := (fsys.Disk{}).ReadFile(path, maxLocalFile); err == nil {
			return netrcEntry(string(data), home)
		}
	}
	return nil
}

const maxLocalFile = 8 << 20

// homeTransport gives a source's credentials and client certificate to its own host and to no other.
type homeTransport struct {
	home           *url.URL
	credentials    *url.Userinfo
	own, elsewhere http.RoundTripper
}

func (s Source) transport() (http.RoundTripper, error) {
	home, err := s.parse()
	if err != nil {
		return nil, err
	}
	elsewhere := http.DefaultTransport.(*http.Transport).Clone()
	elsewhere.MaxIdleConnsPerHost, elsewhere.TLSClientConfig = parallelRequests, &tls.Config{}
	own := elsewhere.Clone()
	switch path := s.variable("CERTIFICATES", "CERT"); strings.ToLower(path) {
	case "", "true":
	case "false": // Poetry's way to turn the check off
		own.TLSClientConfig.InsecureSkipVerify = true
	default:
		data, err := fsys.Disk{}.ReadFile(path, maxLocalFile)
		if own.TLSClientConfig.RootCAs = x509.NewCertPool(); err != nil || !own.TLSClientConfig.RootCAs.AppendCertsFromPEM(data) {
			return nil, fmt.Errorf("%s names no file of PEM certificates that can be read", s.variableName("CERTIFICATES", "CERT"))
		}
	}
	if path := s.variable("CERTIFICATES", "CLIENT_CERT"); path != "" {
		pair, err := tls.LoadX509KeyPair(path, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.variableName("CERTIFICATES", "CLIENT_CERT"), err)
		}
		own.TLSClientConfig.Certificates = []tls.Certificate{pair}
	}
	return homeTransport{home, s.credentials(home), own, elsewhere}, nil
}

func (t homeTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.Header.Del("Referer") // it could carry a token in the address to another host
	if !strings.EqualFold(request.URL.Host, t.home.Host) || request.URL.Scheme != t.home.Scheme && request.URL.Scheme != "https" {
		return t.elsewhere.RoundTrip(request)
	}
	if t.credentials != nil {
		password, _ := t.credentials.Password()
		request.SetBasicAuth(t.credentials.Username(), password)
	}
	return t.own.RoundTrip(request)
}
