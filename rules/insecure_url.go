package rules

import (
	"fmt"
	"net/netip"
	"net/url"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var insecureURL = Rule{
	Name:     "insecure-url",
	Severity: Warning,
	Summary:  "An http:// or git:// URL to a host that is not this machine.",
	Why:      "Neither is encrypted or proves who answers, so anyone on the way can swap the code that gets installed.",
	Fix:      "Unsafe: the scheme becomes https.",
	Bad:      poetryExample + "alpha = { url = \"http://example.com/alpha-1.0.tar.gz\" }\n",
	Good:     poetryExample + "alpha = { url = \"https://example.com/alpha-1.0.tar.gz\" }\n",
	check: func(p *pass) {
		p.eachURL(func(e *manifest.Entry, address manifest.Text, owner string) {
			scheme, rest, found := strings.Cut(address.Value, "://")
			start := strings.IndexByte(scheme, '+') + 1
			transport := strings.ToLower(scheme[start:])
			if !found || transport != "http" && transport != "git" || isThisMachine(rest) {
				return
			}
			secure := "https"
			if transport == "git" && start == 0 && e != nil && project.IsRequirement(e) {
				secure = "git+https"
			}
			p.report(address.Span, e, Finding{
				Message: fmt.Sprintf("%s is fetched over %s://, so anyone on the way can swap its code", owner, transport),
				Fix:     unsafeFix("use https://, if the server offers it", p.Document.Splice(address, start, len(scheme), secure)),
			})
		})
	},
}

// isThisMachine takes a URL without its scheme.
func isThisMachine(address string) bool {
	authority, _, _ := strings.Cut(address, "/")
	host := strings.ToLower((&url.URL{Host: authority[strings.LastIndexByte(authority, '@')+1:]}).Hostname())
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || err == nil && (ip.IsLoopback() || ip.IsUnspecified())
}
