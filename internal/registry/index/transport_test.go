package index

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/testkit"
)

func serveTLS(t *testing.T, clientAuth tls.ClientAuthType, handler http.HandlerFunc) *httptest.Server {
	t.Helper()
	s := httptest.NewUnstartedServer(handler)
	s.Config.ErrorLog = log.New(io.Discard, "", 0)
	s.TLS = &tls.Config{ClientAuth: clientAuth}
	s.StartTLS()
	t.Cleanup(s.Close)
	return s
}

// pemFile writes the certificate and key that all test servers have.
func pemFile(t *testing.T, s *httptest.Server) project.Setting {
	t.Helper()
	key, err := x509.MarshalPKCS8PrivateKey(s.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "both.pem")
	testkit.Write(t, path, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: s.Certificate().Raw}))+
		string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	return project.Setting{Value: path, Place: "GOOD"}
}

func TestCertificates(t *testing.T) {
	open := serveTLS(t, tls.NoClientCert, oneRelease)
	strict := serveTLS(t, tls.RequireAnyClientCert, oneRelease)
	toOpen := serveTLS(t, tls.NoClientCert, http.RedirectHandler(open.URL+"/a/", http.StatusFound).ServeHTTP)
	toStrict := serveTLS(t, tls.NoClientCert, http.RedirectHandler(strict.URL+"/a/", http.StatusFound).ServeHTTP)
	plain := serve(t, oneRelease)
	good := pemFile(t, open)
	folder := project.Setting{Value: filepath.Dir(good.Value)}
	missing := project.Setting{Value: good.Value + ".missing", Place: "MISSING"}
	tests := []struct {
		name, url string
		access    project.Access
		failure   string
	}{
		{"untrusted", open.URL, project.Access{CertificateHelp: "do this"}, "; do this"},
		{"bundle", toOpen.URL, project.Access{CABundle: good}, ""},
		{"folder", open.URL, project.Access{CABundle: folder}, ""},
		{"own bundle", open.URL, project.Access{CABundle: missing, OwnCABundle: good}, ""},
		{"own bundle elsewhere", toOpen.URL, project.Access{OwnCABundle: good}, "REQUESTS_CA_BUNDLE"},
		{"no check", open.URL, project.Access{SkipVerify: true}, ""},
		{"no check elsewhere", toOpen.URL, project.Access{SkipVerify: true}, "it refers to 127.0.0.1"},
		{"missing bundle", open.URL, project.Access{CABundle: missing}, "MISSING does not name a readable file"},
		{"missing bundle, not needed", plain.URL, project.Access{CABundle: missing}, ""},
		{"client", strict.URL, project.Access{CABundle: good, ClientCert: good}, ""},
		{"client elsewhere", toStrict.URL, project.Access{CABundle: good, ClientCert: good}, "it refers to 127.0.0.1"},
		{"missing client", strict.URL, project.Access{ClientCert: missing}, "MISSING does not name a readable PEM"},
		{"not https", strings.Replace(plain.URL, "http", "https", 1), project.Access{}, "does not support https"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			source := Source{URL: test.url, Access: test.access}
			if test.failure == "" {
				mustPage(t, newTestClient(""), source, "a")
			} else {
				wantOneFailure(t, newTestClient(""), source, test.failure)
			}
		})
	}
}

func TestOrderOfCredentials(t *testing.T) {
	netrc := filepath.Join(t.TempDir(), "netrc")
	testkit.Write(t, netrc, "machine 127.0.0.1 login from-netrc password secret")
	t.Setenv("NETRC", netrc)
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if user, _, _ := r.BasicAuth(); "/"+user+"/" != r.URL.Path {
			t.Errorf("got the user %q for %s", user, r.URL.Path)
		}
		oneRelease(w, r)
	})
	settings := project.Access{Username: "from-settings"}
	withUser := strings.Replace(s.URL, "://", "://from-url:secret@", 1)
	mustPage(t, newTestClient(""), Source{URL: withUser, Access: settings}, "from-url")
	mustPage(t, newTestClient(""), Source{URL: s.URL, Access: settings}, "from-settings")
	mustPage(t, newTestClient(""), Source{URL: s.URL}, "from-netrc")
}

func TestOwnHost(t *testing.T) {
	root := &url.URL{Scheme: "https", Host: "index.example.com"}
	for text, want := range map[string]bool{
		"https://INDEX.example.com:443/files": true,
		"https://index.example.com:8443":      false,
		"https://files.index.example.com":     false,
		"http://index.example.com":            false,
	} {
		address, err := url.Parse(text)
		if err != nil || isOwnHost(root, address) != want {
			t.Errorf("%s: want %v (%v)", text, want, err)
		}
	}
}
