package index

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

// maxLocalFile limits .netrc and files of certificates.
const maxLocalFile = 8 << 20

// setUp reads the source's credentials and certificates.
func (r *remote) setUp() error {
	root, err := r.source.parse()
	if err != nil {
		return err
	}
	ownTLS, err := r.source.tlsConfig()
	if err != nil {
		return err
	}
	credentials := r.source.credentials(root)
	root.User = nil
	r.root = root
	r.username = credentials.Username()
	r.http = &http.Client{Transport: &sourceTransport{
		root:        root,
		credentials: credentials,
		own:         newTransport(ownTLS),
		elsewhere:   newTransport(&tls.Config{}),
	}}
	return nil
}

// newTransport keeps a connection open for each slot. It sets no timeouts, because each request has its own.
func newTransport(config *tls.Config) *http.Transport {
	return &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		TLSClientConfig:     config,
		ForceAttemptHTTP2:   true,
		MaxIdleConnsPerHost: parallelRequests,
	}
}

func (s Source) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{}
	path := s.variable("CERTIFICATES", "CERT")
	if strings.EqualFold(path, "false") {
		config.InsecureSkipVerify = true
	} else if path != "" && !strings.EqualFold(path, "true") {
		config.RootCAs = x509.NewCertPool()
		data, err := fsys.Disk{}.ReadFile(path, maxLocalFile)
		if err != nil || !config.RootCAs.AppendCertsFromPEM(data) {
			return nil, fmt.Errorf("%s is not a readable file of PEM certificates", s.variableName("CERTIFICATES", "CERT"))
		}
	}
	if path := s.variable("CERTIFICATES", "CLIENT_CERT"); path != "" {
		pair, err := tls.LoadX509KeyPair(path, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.variableName("CERTIFICATES", "CLIENT_CERT"), err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

// sourceTransport sends a source's credentials and client certificate to its own host and to no other.
type sourceTransport struct {
	root           *url.URL
	credentials    *url.Userinfo
	own, elsewhere http.RoundTripper
}

func (t *sourceTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.Header.Del("Referer") // it could carry a token in the URL to another host
	if !isOwnHost(t.root, request.URL) {
		return t.elsewhere.RoundTrip(request)
	}
	if t.credentials != nil {
		password, _ := t.credentials.Password()
		request.SetBasicAuth(t.credentials.Username(), password)
	}
	return t.own.RoundTrip(request)
}

// isOwnHost reports whether address has the host and port of root, and is at least as well encrypted.
func isOwnHost(root, address *url.URL) bool {
	isDowngrade := root.Scheme == "https" && address.Scheme != "https"
	return hostOf(address) == hostOf(root) && !isDowngrade
}

// hostOf returns the host in lowercase, with its port unless that is the default one.
func hostOf(address *url.URL) string {
	defaultPort := ":80"
	if address.Scheme == "https" {
		defaultPort = ":443"
	}
	return strings.TrimSuffix(strings.ToLower(address.Host), defaultPort)
}
