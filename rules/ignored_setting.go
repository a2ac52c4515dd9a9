package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var ignoredSetting = Rule{
	Name:     "ignored-setting",
	Severity: Warning,
	Summary:  "A setting of uv has no effect.",
	Why: `uv skips a misspelled key, a source for a package that no list requires, and most settings in a member of
a workspace or next to a uv.toml. One invalid value makes it drop all settings of [tool.uv], so that packages may
come from PyPI in place of a private index.

It is a note if nothing would change, as when a member repeats the root's value, for a setting that most members
have, and for a key that a newer uv may know. Members that repeat a setting get one finding.`,
	Fix:    "Unsafe: corrects a misspelled key.",
	Bad:    uvExample + "\n[tool.uv]\nexclude-newer = \"1 month\"\n",
	Good:   uvExample + "\n[tool.uv]\nexclude-newer = \"30 days\"\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Activation, ReadsOtherFiles: true}),
	run:    runIgnoredSetting,
}

func runIgnoredSetting(p *pass) {
	p.reportObjections(project.IgnoredSettings)
}
