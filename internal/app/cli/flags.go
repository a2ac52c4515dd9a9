package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// flagsFirst moves a command's flags in front of its positional arguments,
// because the library stops parsing flags at the first positional argument.
func flagsFirst(app *cli.App, arguments []string) ([]string, error) {
	if len(arguments) == 0 || app.Command(arguments[0]) == nil {
		return arguments, nil
	}
	command := app.Command(arguments[0])
	var flags, positional []string
	for rest := arguments[1:]; len(rest) > 0; {
		consumed := 1
		switch argument := rest[0]; {
		case argument == "--":
			positional = append(positional, rest[1:]...)
			consumed = len(rest)
		case argument == stdinArgument || !strings.HasPrefix(argument, "-"):
			positional = append(positional, argument)
		case argument == "-h" || argument == "--help":
			return []string{command.Name, "--help"}, nil
		default:
			flag, err := leadingFlag(command, rest)
			if err != nil {
				return nil, err
			}
			flags = append(flags, flag...)
			consumed = len(flag)
		}
		rest = rest[consumed:]
	}
	return slices.Concat([]string{command.Name}, flags, []string{"--"}, positional), nil
}

// leadingFlag returns the flag that arguments start with, together with its value if that is a separate argument.
// It replaces an alias with the flag's name, because the library rejects a flag that is given in both forms.
func leadingFlag(command *cli.Command, arguments []string) ([]string, error) {
	written, value, hasValue := strings.Cut(arguments[0], "=")
	flag := flagNamed(command, written)
	if flag == nil {
		return nil, unknownFlag(command, written)
	}
	name := "--" + longName(flag)
	if hasValue {
		return []string{name + "=" + value}, nil
	}
	if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
		return []string{name}, nil
	}
	// To take a flag such as --diff for a forgotten value could make the command write.
	if len(arguments) < 2 || strings.HasPrefix(arguments[1], "--") && flagNamed(command, arguments[1]) != nil {
		return nil, fmt.Errorf("%s needs a value", written)
	}
	return []string{name, arguments[1]}, nil
}

// flagNamed takes a name or an alias with any number of dashes, and returns nil if there is no such flag.
func flagNamed(command *cli.Command, written string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), strings.TrimLeft(written, "-")) {
			return flag
		}
	}
	return nil
}

func unknownFlag(command *cli.Command, written string) error {
	var known []string
	for _, flag := range command.Flags {
		known = append(known, longSpellings(flag)...)
	}
	hint := suggest.DidYouMean("--"+strings.TrimLeft(written, "-"), known)
	return fmt.Errorf("%s has no flag %s%s (see pylint-deps %[1]s --help)", command.Name, written, hint)
}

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
