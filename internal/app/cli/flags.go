package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
)

// spellings returns the name and the aliases of a flag, with their dashes.
func spellings(flag cli.Flag) []string {
	var all []string
	for _, name := range flag.Names() {
		if len(name) == 1 {
			all = append(all, "-"+name)
		} else {
			all = append(all, "--"+name)
		}
	}
	return all
}

func longSpellings(flag cli.Flag) []string {
	return slices.DeleteFunc(spellings(flag), func(spelling string) bool { return !strings.HasPrefix(spelling, "--") })
}

// longName returns the name of a flag rather than one of its aliases, which the library lists after it.
func longName(flag cli.Flag) string { return flag.Names()[0] }

// enumFlag is a flag that takes one of a fixed set of values. It keeps them for shell completion.
type enumFlag struct {
	*cli.StringFlag
	choices []string
}

// choiceFlag returns a flag that takes one of the choices. The first is the default.
func choiceFlag[T ~string](name, usage string, choices ...T) cli.Flag {
	words := config.Words(choices)
	var aliases []string
	if name == "format" {
		aliases = []string{"output-format"} // as in Ruff and uv, for every command
	}
	return &enumFlag{
		choices: words,
		StringFlag: &cli.StringFlag{
			Name:    name,
			Aliases: aliases,
			Value:   words[0],
			Usage:   usage + ": " + strings.Join(words, ", "),
			Action:  func(_ *cli.Context, value string) error { return config.Check("--"+name, value, words) },
		},
	}
}

// ruleListFlag is a flag that takes rule names, which shell completion offers for it.
type ruleListFlag struct {
	*cli.StringSliceFlag
	// keywords are what it takes besides the names.
	keywords []string
}

func ruleList(name, usage string, keywords ...string) cli.Flag {
	return &ruleListFlag{StringSliceFlag: &cli.StringSliceFlag{Name: name, Usage: usage}, keywords: keywords}
}

func switchFlag(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func colorFlag() cli.Flag {
	return choiceFlag("color", "`WHEN` to use color", "auto", "always", "never")
}

// list returns the values of a flag that may be repeated or comma-separated, or nil if it was not given.
func list(c *cli.Context, name string) []string {
	if !c.IsSet(name) {
		return nil
	}
	values := []string{}
	for _, value := range c.StringSlice(name) {
		if trimmed := strings.TrimSpace(value); trimmed != "" {
			values = append(values, trimmed)
		}
	}
	return values
}

// ifSet returns the value of a flag, or "" if it was not given, so that its default cannot override the configuration.
func ifSet[T ~string](c *cli.Context, name string) T {
	if !c.IsSet(name) {
		return ""
	}
	return T(c.String(name))
}
