package rules

import (
	"fmt"
	"net/netip"
	"net/url"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

var insecureURL = Rule{
	Name:     "insecure-url",
	Severity: Warning,
	Summary:  "An http:// or git:// URL points to a remote host.",
	Why: `Neither protocol is encrypted or authenticates the server, so an attacker on the network can replace the
code that is installed.`,
	Fix:  "Unsafe: changes the scheme to https, unless the URL names a port.",
	Bad:  poetryExample + "alpha = { url = \"http://example.com/alpha-1.0.tar.gz\" }\n",
	Good: poetryExample + "alpha = { url = \"https://example.com/alpha-1.0.tar.gz\" }\n",
	run:  runInsecureURL,
}

func runInsecureURL(p *pass) {
	for address := range addresses(p) {
		scheme, rest, found := strings.Cut(address.Value, "://")
		// In a scheme such as git+http, the transport follows the plus sign.
		transportStart := strings.IndexByte(scheme, '+') + 1
		transport := strings.ToLower(scheme[transportStart:])
		isInsecure := found && (transport == "http" || transport == "git")
		if !isInsecure || isThisMachine(rest) {
			continue
		}
		secure := "https"
		// In a requirement string, only the scheme says that the URL is a repository.
		if strings.EqualFold(scheme, "git") && address.entry != nil && project.IsRequirement(address.entry) {
			secure = "git+https"
		}
		f := Finding{
			Dependency: address.Dependency,
			Message: fmt.Sprintf("%s is fetched over %s://, so an attacker on the network can replace its code",
				address.Owner, transport),
		}
		if serverOf(rest).Port() == "" {
			change := p.edit.ReplaceRange(address.Text, transportStart, len(scheme), secure)
			f.Fix = unsafeFix("use https:// instead, if the server supports it", change)
		} else {
			f.Help = "use https:// instead, with the port on which the server supports it"
		}
		p.report(address.Span, nil, f)
	}
}

// serverOf returns the host and the port of a URL that is given without its scheme.
func serverOf(address string) *url.URL {
	authority, _, _ := strings.Cut(address, "/")
	return &url.URL{Host: authority[strings.LastIndexByte(authority, '@')+1:]}
}

// isThisMachine reports whether a URL, given without its scheme, points to a loopback address.
func isThisMachine(address string) bool {
	host := strings.ToLower(serverOf(address).Hostname())
	if host == "localhost" || strings.HasSuffix(host, ".localhost") {
		return true
	}
	ip, err := netip.ParseAddr(host)
	return err == nil && (ip.IsLoopback() || ip.IsUnspecified())
}
