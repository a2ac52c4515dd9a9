package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/manifest"
)

var localDependency = Rule{
	Name:     "local-dependency",
	Severity: Warning,
	Policy:   true,
	Summary:  "A package that is meant to be published has a path dependency.",
	Why: `The path is copied into the wheel's metadata. It does not exist on other machines, and PyPI rejects the
upload.`,
	Bad:  packageExample + "alpha = { path = \"alpha\" }\n-- alpha/setup.py --\n",
	Good: packageExample + "alpha = \"^1\"\n",
	run:  runLocalDependency,
}

func runLocalDependency(p *pass) {
	for e, group := range p.OwnEntries() {
		if e.Origin != manifest.Path || !group.IsPublished() || !p.IsPackage() {
			continue
		}
		p.report(e.Location.Span, e, Finding{
			Message: fmt.Sprintf("%s comes from a local path, which users of the published package do not have",
				e.Name.Value),
			Help: "require a version here, and move the path to a development group",
		})
	}
}
