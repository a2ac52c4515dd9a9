package rules

import (
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
)

var invalidSetting = Rule{
	Name:     "invalid-setting",
	Severity: Error,
	Summary:  "uv rejects a setting.",
	Why: `uv stops before it locks. The rule covers "conflicts", "environments", "required-environments",
"exclude-dependencies", "package" and "managed" in [tool.uv], the name and the version in [project], and
the uv.toml next to the manifest. In a script, uv rejects every key of [tool.uv] that it cannot use.`,
	Bad:    uvExample + "\n[tool.uv]\nenvironments = [\"os_name == 'posix'\", \"sys_platform == 'linux'\"]\n",
	Good:   uvExample + "\n[tool.uv]\nenvironments = [\"sys_platform == 'darwin'\", \"sys_platform == 'linux'\"]\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Activation, ReadsOtherFiles: true}),
	run:    runInvalidSetting,
}

func runInvalidSetting(p *pass) {
	p.reportObjections(project.InvalidSettings)
}
