package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var credentialsInURL = Rule{
	Name:     "credentials-in-url",
	Severity: Warning,
	Summary:  "A password or a token in a URL.",
	Why: `It goes into version control, the lock and any published metadata. The secret is starred out in every
output of this tool. A variable such as ${TOKEN} is no secret.`,
	Bad:  poetryExample + "alpha = { git = \"https://ci:placeholder@example.com/alpha.git\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\" }\n",
	check: func(p *pass) {
		p.eachURL(func(e *manifest.Entry, address manifest.Text, owner string) {
			if redact.HasSecret(address.Value) {
				p.report(address.Span, e, Finding{
					Message: fmt.Sprintf("the URL of %s holds a password or a token, which anyone who reads this file can use", owner),
					Help:    "revoke it, and give the new one through .netrc, a git credential helper or POETRY_HTTP_BASIC_<NAME>_PASSWORD",
				})
			}
		})
	},
}

// eachURL visits the addresses of entries and sources. The entry is nil for a source.
func (p *pass) eachURL(visit func(e *manifest.Entry, address manifest.Text, owner string)) {
	for e := range p.entries() {
		if e.Location != nil {
			visit(e, e.Location.Text, e.Name.Value)
		}
	}
	for _, source := range p.Sources {
		visit(nil, source.URL, "the source "+source.Name.Value)
	}
}
