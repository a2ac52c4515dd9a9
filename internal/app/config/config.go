// Package config reads [tool.pylint-deps] and .pylint-deps.toml.
package config

import (
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/rules"
)

// FileName is the name of the standalone configuration file.
const FileName = ".pylint-deps.toml"

// Config holds the settings of one configuration. A nil list or an empty string means that a setting is not set.
type Config struct {
	Extend       string           `toml:"extend"`
	Select       []string         `toml:"select"`
	ExtendSelect []string         `toml:"extend-select"`
	Ignore       []string         `toml:"ignore"`
	Severity     map[string]Level `toml:"severity"`
	FailOn       Level            `toml:"fail-on"`
	Exclude      []string         `toml:"exclude"`
	NoSkip       []string         `toml:"no-skip"`
	Style        rules.Style      `toml:"style"`
	Update       Update           `toml:"update"`

	// path is that of the file, and is absolute.
	path string
	// excluded and neverSkipped include the patterns that are inherited.
	excluded, neverSkipped patterns
	// updateKeys are the keys of Update that are set.
	updateKeys []string
	// bases are the absolute paths of the files that it extends, up to the first that cannot be used.
	bases []string
	// extendPlace is where to report a mistake about Extend.
	extendPlace Error
	// above is the parent of the directory of a manifest that has no configuration, and is otherwise nil.
	above *directory
}

// Update holds the defaults for the flags of the update command.
type Update struct {
	Strategy Strategy `toml:"strategy"`
	Level    Step     `toml:"level"`
	MinAge   int      `toml:"min-age"`
	Pinned   bool     `toml:"pinned"`
	Split    bool     `toml:"split"`
	Only     []string `toml:"only"`
	Exclude  []string `toml:"exclude"`
	Group    []string `toml:"group"`
	IndexURL string   `toml:"index-url"`
}

// Level is the name of a severity. The fail-on setting also takes [Never].
type Level string

// Strategy says how an update rewrites a constraint.
type Strategy string

// Step is the size of an update.
type Step string

// The values of the settings.
const (
	Never Level = "never"

	Bump     Strategy = "bump"
	Widen    Strategy = "widen"
	IfNeeded Strategy = "if-needed"

	Major Step = "major"
	Minor Step = "minor"
	Patch Step = "patch"
)

// The choices for each setting, with the default first.
var (
	Levels     = []Level{"warning", "error", "note"}
	Thresholds = []Level{"warning", "error", "note", Never}
	Styles     = []rules.Style{rules.Keep, rules.PEP440, rules.Poetry}
	Strategies = []Strategy{Bump, Widen, IfNeeded}
	Steps      = []Step{Major, Minor, Patch}
)

// Check returns an error that lists the choices, unless value is one of them.
func Check[T ~string](setting string, value T, choices []T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	words := Words(choices)
	hint := suggest.DidYouMean(string(value), words)
	return fmt.Errorf("%s takes %s, not %.60q%s", setting, phrase.List(words, "or"), value, hint)
}

// Words returns choices as plain strings.
func Words[T ~string](choices []T) []string {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return words
}

func (l Level) severity() rules.Severity {
	switch l {
	case "error":
		return rules.Error
	case "note":
		return rules.Note
	}
	return rules.Warning
}

// IsReachedBy reports whether a finding of this severity makes a run with this fail-on level fail.
func (l Level) IsReachedBy(severity rules.Severity) bool {
	return l != Never && severity >= l.severity()
}

// AffectsLint reports whether c has a setting for lint or fix, other than those for the search.
func (c Config) AffectsLint() bool {
	return c.Select != nil || len(c.ExtendSelect)+len(c.Ignore)+len(c.Severity) > 0 || c.FailOn != "" || c.Style != ""
}

// AffectsUpdate reports whether c has a setting for update.
func (c Config) AffectsUpdate() bool { return len(c.updateKeys) > 0 }

// Rules returns the options for the linter.
func (c Config) Rules() rules.Options {
	options := rules.Options{Select: c.Select, ExtendSelect: c.ExtendSelect, Ignore: c.Ignore, Style: c.Style}
	if c.Severity != nil {
		options.Severity = map[string]rules.Severity{}
		for name, level := range c.Severity {
			options.Severity[name] = level.severity()
		}
	}
	return options
}

// WithFlags returns c overridden by the settings from the command line.
// A rule that a flag selects runs even if the configuration ignores it.
func (c Config) WithFlags(flags Config) Config {
	if flags.Select != nil {
		c.Select = flags.Select
		c.ExtendSelect = nil
	}
	c.ExtendSelect = slices.Concat(c.ExtendSelect, flags.ExtendSelect)
	selected := slices.Concat(flags.Select, flags.ExtendSelect)
	c.Ignore = slices.DeleteFunc(slices.Clone(c.Ignore), func(name string) bool {
		return slices.Contains(selected, name) || slices.Contains(selected, rules.SelectAll)
	})
	c.Ignore = append(c.Ignore, flags.Ignore...)
	if flags.FailOn != "" {
		c.FailOn = flags.FailOn
	}
	if flags.Style != "" {
		c.Style = flags.Style
	}
	return c
}

// excludes reports whether an Exclude pattern matches the absolute path. A nil Config excludes nothing.
func (c *Config) excludes(path string) bool { return c != nil && c.excluded.covers(path) }

// neverSkips is [Config.excludes] for the NoSkip patterns.
func (c *Config) neverSkips(path string) bool { return c != nil && c.neverSkipped.covers(path) }
