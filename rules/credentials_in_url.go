package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var credentialsInURL = Rule{
	Name:     "credentials-in-url",
	Severity: Warning,
	Summary:  "A password or a token in a URL.",
	Why: `It goes into version control, the lock and any published metadata. The secret is starred out in every
output of this tool. A variable such as ${TOKEN} is no secret.`,
	Bad:  poetryExample + "alpha = { git = \"https://ci:placeholder@example.com/alpha.git\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\" }\n",
	run:  runCredentialsInURL,
}

func runCredentialsInURL(p *pass) {
	for address := range addresses(p) {
		if !redact.HasSecret(address.Value) {
			continue
		}
		p.report(address.Span, address.entry, Finding{
			Message: fmt.Sprintf("the URL of %s holds a password or a token, which anyone who reads this file can use",
				address.owner),
			Help: "revoke it, and give the new one through .netrc, a git credential helper " +
				"or POETRY_HTTP_BASIC_<NAME>_PASSWORD",
		})
	}
}
