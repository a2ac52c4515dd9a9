package uv

import (
	"fmt"
	"slices"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// The keys of [tool.uv], by what they hold. They are those of uv 0.13.
var (
	// projectKeys describe one project. They count in every member, and cannot be in uv.toml.
	projectKeys = []string{
		"sources", "workspace", "conflicts", "dev-dependencies", "default-groups", "dependency-groups",
		"managed", "package", "build-backend",
	}
	// resolutionKeys are read from the manifest of the workspace's root, and from nowhere else.
	resolutionKeys = []string{
		"constraint-dependencies", "override-dependencies", "exclude-dependencies", "build-constraint-dependencies",
		"environments", "required-environments", "minimum-libc-version",
	}
	// The others are settings, which can also come from uv.toml, the user's files, variables and flags.
	booleanSettings = []string{
		"system-certs", "native-tls", "offline", "no-cache", "preview", "no-index", "no-build-isolation",
		"compile-bytecode", "no-sources", "upgrade", "reinstall", "no-build", "no-binary",
	}
	stringSettings = []string{
		"cache-dir", "index-url", "http-proxy", "https-proxy", "torch-backend", "publish-url", "check-url",
		"python-install-mirror", "pypy-install-mirror", "graalpy-install-mirror", "pyodide-install-mirror",
		"python-downloads-json-url",
	}
	listSettings = []string{
		"extra-index-url", "find-links", "no-proxy", "allow-insecure-host", "dependency-metadata", "cache-keys",
		"no-build-isolation-package", "no-sources-package", "upgrade-package", "reinstall-package",
		"no-build-package", "no-binary-package",
	}
	tableSettings = []string{
		"prerelease-package", "config-settings", "config-settings-package", "extra-build-dependencies",
		"extra-build-variables", "exclude-newer-package", "audit", "pip",
	}
	otherSettings = []string{
		"index", "required-version", "exclude-newer", "preview-features", "attestations",
		"concurrent-downloads", "concurrent-builds", "concurrent-installs",
	}
	choiceSettings = []struct {
		key     string
		choices []string
	}{
		{"resolution", []string{"highest", "lowest", "lowest-direct"}},
		{"prerelease", []string{"disallow", "allow", "if-necessary", "explicit", "if-necessary-or-explicit"}},
		{"fork-strategy", []string{"fewest", "requires-python"}},
		{"index-strategy", []string{"first-index", "unsafe-first-match", "unsafe-best-match", "unsafe-any-match"}},
		{"link-mode", []string{"clone", "reflink", "copy", "hardlink", "symlink"}},
		{"keyring-provider", []string{"disabled", "subprocess"}},
		{"python-preference", []string{"only-managed", "managed", "system", "only-system"}},
		{"python-downloads", []string{"auto", "automatic", "manual", "never"}},
		{"add-bounds", []string{"lower", "major", "minor", "exact"}},
		{"trusted-publishing", []string{"automatic", "always", "never"}},
	}
)

var settingKeys = sync.OnceValue(func() []string {
	keys := slices.Concat(booleanSettings, stringSettings, listSettings, tableSettings, otherSettings)
	for _, setting := range choiceSettings {
		keys = append(keys, setting.key)
	}
	return keys
})

var allKeys = sync.OnceValue(func() []string { return slices.Concat(projectKeys, resolutionKeys, settingKeys()) })

// whyInvalid says why uv cannot read the value of a setting, or returns "".
func whyInvalid(n *tomltree.Node) (reason, help string) {
	for kind, keys := range [...][]string{
		tomltree.Bool: booleanSettings, tomltree.String: stringSettings,
		tomltree.Array: listSettings, tomltree.Table: tableSettings,
	} {
		if want := tomltree.Kind(kind); n.Kind != want && slices.Contains(keys, n.Key) {
			return describeWrongType(n, want)
		}
	}
	for _, setting := range choiceSettings {
		if setting.key == n.Key {
			return whyNotOneOf(n, setting.choices...)
		}
	}
	switch n.Key {
	case "exclude-newer":
		return whyNotCutoff(n)
	case "exclude-newer-package":
		for cutoff := range n.Children() {
			if reason, help := whyNotCutoff(cutoff); reason != "" {
				return reason, help
			}
		}
	case "required-version":
		return whyNotRequiredVersion(n)
	}
	return "", ""
}

func whyNotOneOf(n *tomltree.Node, choices ...string) (reason, help string) {
	switch {
	case n.Kind != tomltree.String:
		reason, _ = describeWrongType(n, tomltree.String)
	case slices.Contains(choices, n.Text):
		return "", ""
	default:
		reason = fmt.Sprintf("%s is not a value of %s", redact.Quote(n.Text), n.Key)
	}
	if nearest := suggest.Nearest(n.Text, choices); nearest != "" {
		return reason, fmt.Sprintf("replace it with %q", nearest)
	}
	return reason, "use " + phrase.List(phrase.Quoted(choices), "or")
}

func whyNotRequiredVersion(n *tomltree.Node) (reason, help string) {
	if n.Kind != tomltree.String {
		return describeWrongType(n, tomltree.String)
	}
	_, versionErr := constraints.ParseVersion(n.Text, constraints.PEP440)
	if _, err := constraints.Parse(n.Text, constraints.PEP440); err != nil && versionErr != nil {
		return redact.Quote(n.Text) + " is not a valid required-version", `use a specifier such as ">=0.9"`
	}
	return "", ""
}

// unknownKey objects to a key that uv skips. One that resembles no known key may be from a newer uv, so it is harmless.
func unknownKey(c *config, n *tomltree.Node, known []string) project.Objection {
	objection := project.Objection{
		At: n.Place(), Weight: project.Harmless,
		Message: "uv ignores the unknown setting " + redact.Quote(n.Key),
		Help:    "remove it, unless a newer uv needs it",
	}
	if nearest := suggest.Nearest(n.Key, known); nearest != "" {
		objection.Weight = project.Mild
		objection.Help = "rename it to " + nearest
		objection.Remedy = edit.For(c.Project).Rename(n, nearest)
	}
	return objection
}

// settingsFile is a uv.toml.
type settingsFile struct {
	path     string
	document *tomltree.Document
}

// settingsFileBeside returns the uv.toml next to a manifest, or nil if there is none that can be read.
func settingsFileBeside(p *project.Project) *settingsFile {
	return project.Derived(p, func(p *project.Project) *settingsFile {
		path := p.Beside(SettingsFileName)
		if !p.Exists(path) {
			return nil
		}
		data, err := p.Files().ReadFile(path, manifest.MaxSize)
		if err != nil {
			return nil
		}
		return &settingsFile{path: path, document: tomltree.Parse(data)}
	})
}

// findSettings follows two habits of uv: a uv.toml displaces [tool.uv],
// and one invalid value makes it drop all of that table's settings.
func (c *config) findSettings() *tomltree.Node {
	if file := settingsFileBeside(c.Project); file != nil {
		return file.document.Root
	}
	for n := range c.table.Children() {
		if reason, _ := whyInvalid(n); reason != "" {
			return nil
		}
	}
	return c.table
}
