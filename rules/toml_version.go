package rules

var tomlVersion = Rule{
	Name:     "toml-version",
	Severity: Warning,
	Summary:  "Syntax that TOML has only since 1.1.",
	Why: `Python's own reader, tomllib, knows only TOML 1.0 up to Python 3.14. Some tools will read the file,
and pip or Poetry on those Pythons will refuse it.`,
	Bad:  poetryExample + "alpha = { version = \"^1\", }\n",
	Good: poetryExample + "alpha = { version = \"^1\" }\n",
	run:  runTomlVersion,
}

func runTomlVersion(p *pass) {
	for _, use := range p.Document.Newer {
		p.report(use.Span, nil, Finding{
			Message: use.Message + " is TOML 1.1, which Python's tomllib up to 3.14 refuses",
			Help:    use.Help,
		})
	}
}
