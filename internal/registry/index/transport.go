package index

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// maxLocalFile limits .netrc and files of certificates.
const maxLocalFile = 8 << 20

func (r *remote) setUp() error {
	root, err := url.Parse(r.source.URL)
	if err != nil || !isHTTP(root) {
		return errors.New("its address is not an http or https URL")
	}
	access := r.source.Access
	credentials := credentialsFor(root, access)
	root.User = nil
	r.root = root
	r.username = credentials.Username()
	r.transport = &sourceTransport{
		root:        root,
		credentials: credentials,
		plain:       newTransport(nil),
		own:         r.tlsTransport(access),
		elsewhere:   r.tlsTransport(project.Access{CABundle: access.CABundle}),
	}
	return nil
}

func isHTTP(address *url.URL) bool {
	return address.Host != "" && (address.Scheme == "http" || address.Scheme == "https")
}

// credentialsFor prefers the URL to the package manager's settings, and those to .netrc.
func credentialsFor(root *url.URL, access project.Access) *url.Userinfo {
	switch {
	case root.User != nil:
		return root.User
	case access.Username != "" || access.Password != "":
		return url.UserPassword(access.Username, access.Password)
	}
	return netrcCredentials(root)
}

func (r *remote) credentialsHelp() string {
	return cmp.Or(r.source.Access.CredentialsHelp, "check the credentials in its URL or in .netrc")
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

// lazyTransport reads its certificates when the first https request needs them.
type lazyTransport func() (http.RoundTripper, error)

func (r *remote) tlsTransport(access project.Access) lazyTransport {
	return sync.OnceValues(func() (http.RoundTripper, error) {
		config, err := tlsConfig(access)
		if err != nil {
			return nil, r.unavailable(err.Error(), "")
		}
		return newTransport(config), nil
	})
}

func tlsConfig(access project.Access) (*tls.Config, error) {
	config := &tls.Config{InsecureSkipVerify: access.SkipVerify}
	if bundle := cmp.Or(access.OwnCABundle, access.CABundle); bundle.Value != "" && !access.SkipVerify {
		config.RootCAs = readCABundle(bundle.Value)
		if config.RootCAs == nil {
			return nil, fmt.Errorf("%s does not name a readable file of PEM certificates", bundle.Place)
		}
	}
	if access.ClientCert.Value != "" {
		data, _ := fsys.Disk{}.ReadFile(access.ClientCert.Value, maxLocalFile) // no data is an error below
		pair, err := tls.X509KeyPair(data, data)
		if err != nil {
			return nil, fmt.Errorf("%s does not name a readable PEM file with a certificate and its unencrypted key",
				access.ClientCert.Place)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

// readCABundle reads a PEM file or a directory of them. It returns nil if there is no certificate.
func readCABundle(path string) *x509.CertPool {
	paths := []string{path}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		entries, _ := os.ReadDir(path) // what cannot be read has no certificate
		for _, entry := range entries {
			paths = append(paths, filepath.Join(path, entry.Name()))
		}
	}
	pool := x509.NewCertPool()
	isEmpty := true
	for _, each := range paths {
		data, err := fsys.Disk{}.ReadFile(each, maxLocalFile)
		if err == nil && pool.AppendCertsFromPEM(data) {
			isEmpty = false
		}
	}
	if isEmpty {
		return nil
	}
	return pool
}

// sourceTransport uses a source's credentials and certificates for its own host and for no other.
type sourceTransport struct {
	root           *url.URL
	credentials    *url.Userinfo
	plain          http.RoundTripper
	own, elsewhere lazyTransport
}

func (t *sourceTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.Header.Del("Referer") // it could carry a token in the URL to another host
	secure := t.elsewhere
	if isOwnHost(t.root, request.URL) {
		secure = t.own
		if t.credentials != nil {
			password, _ := t.credentials.Password()
			request.SetBasicAuth(t.credentials.Username(), password)
		}
	}
	if request.URL.Scheme != "https" {
		return t.plain.RoundTrip(request)
	}
	transport, err := secure()
	if err != nil {
		return nil, err
	}
	return transport.RoundTrip(request)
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
