package rules

var tomlVersion = Rule{
	Name:     "toml-version",
	Severity: Warning,
	Summary:  "The file uses syntax that was added in TOML 1.1.",
	Why: `Up to Python 3.14, the standard library's tomllib supports only TOML 1.0. Some tools can read the file, but
pip and Poetry on those Python versions reject it.`,
	Bad:  poetryExample + "alpha = { version = \"^1\", }\n",
	Good: poetryExample + "alpha = { version = \"^1\" }\n",
	run:  runTomlVersion,
}

func runTomlVersion(p *pass) {
	for _, use := range p.Document.Newer {
		p.report(use.Span, nil, Finding{
			Message: use.Message + " is TOML 1.1, which tomllib rejects up to Python 3.14",
			Help:    use.Help,
		})
	}
}
