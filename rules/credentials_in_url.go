package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
)

var credentialsInURL = Rule{
	Name:     "credentials-in-url",
	Severity: Warning,
	Summary:  "A URL contains a password or a token.",
	Why: `The secret ends up in version control, in the lock file and in any published metadata. pylint-deps masks it
in all output. A variable such as ${TOKEN} is not reported.`,
	Bad:  poetryExample + "alpha = { git = \"https://ci:placeholder@example.com/alpha.git\" }\n",
	Good: poetryExample + "alpha = { git = \"https://example.com/alpha.git\" }\n",
	run:  runCredentialsInURL,
}

func runCredentialsInURL(p *pass) {
	for address := range addresses(p) {
		if !redact.HasSecret(address.Value) {
			continue
		}
		places := []string{".netrc", "a git credential helper"}
		if variable := p.Manager.Habits().PasswordVariable; variable != "" {
			places = append(places, variable)
		}
		p.report(address.Span, nil, Finding{
			Dependency: address.Dependency,
			Message: fmt.Sprintf(
				"the URL of %s contains a password or a token, which anyone who reads this file can use",
				address.Owner,
			),
			Help: "revoke it, and supply a new one through " + phrase.List(places, "or"),
		})
	}
}
