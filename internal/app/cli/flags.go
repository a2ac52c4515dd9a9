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
func leadingFlag(command *cli.Command, arguments []string) ([]string, error) {
	name, _, hasValue := strings.Cut(strings.TrimLeft(arguments[0], "-"), "=")
	flag, err := lookUpFlag(command, name)
	if err != nil {
		return nil, err
	}
	if _, isSwitch := flag.(*cli.BoolFlag); isSwitch || hasValue {
		return arguments[:1], nil
	}
	if len(arguments) < 2 {
		return nil, fmt.Errorf("--%s needs a value", name)
	}
	return arguments[:2], nil
}

func lookUpFlag(command *cli.Command, name string) (cli.Flag, error) {
	var known []string
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag, nil
		}
		known = append(known, "--"+longName(flag))
	}
	hint := suggest.DidYouMean("--"+name, known)
	return nil, fmt.Errorf("%s has no flag --%s%s (see pylint-deps %[1]s --help)", command.Name, name, hint)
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
	return &enumFlag{
		choices: words,
		StringFlag: &cli.StringFlag{
			Name:   name,
			Value:  words[0],
			Usage:  usage + ": " + strings.Join(words, ", "),
			Action: func(_ *cli.Context, value string) error { return config.Check("--"+name, value, words) },
		},
	}
}

// ruleListFlag is a flag that takes rule names, which shell completion offers for it.
type ruleListFlag struct{ *cli.StringSliceFlag }

func ruleList(name, usage string) cli.Flag {
	return &ruleListFlag{&cli.StringSliceFlag{Name: name, Usage: usage}}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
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
