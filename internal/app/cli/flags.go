package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// flagsFirst moves a command's flags before its other arguments, because the library stops reading flags at the first of those.
func flagsFirst(app *cli.App, arguments []string) ([]string, error) {
	if len(arguments) == 0 || app.Command(arguments[0]) == nil {
		return arguments, nil
	}
	command := app.Command(arguments[0])
	ordered, others := arguments[:1:1], []string{"--"}
	for rest := arguments[1:]; len(rest) > 0; rest = rest[1:] {
		switch argument := rest[0]; {
		case argument == "--":
			return slices.Concat(ordered, others, rest[1:]), nil
		case argument == "-" || !strings.HasPrefix(argument, "-"):
			others = append(others, argument)
		case argument == "-h" || argument == "--help":
			return []string{command.Name, "--help"}, nil
		default:
			name, _, hasValue := strings.Cut(strings.TrimLeft(argument, "-"), "=")
			takesValue, err := lookUpFlag(command, name)
			if ordered = append(ordered, argument); err != nil {
				return nil, err
			}
			if takesValue && !hasValue {
				if rest = rest[1:]; len(rest) == 0 {
					return nil, fmt.Errorf("--%s needs a value", name)
				}
				ordered = append(ordered, rest[0])
			}
		}
	}
	return append(ordered, others...), nil
}

func lookUpFlag(command *cli.Command, name string) (takesValue bool, err error) {
	var known []string
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			_, isSwitch := flag.(*cli.BoolFlag)
			return !isSwitch, nil
		}
		known = append(known, "--"+flag.Names()[0])
	}
	return false, fmt.Errorf("%s has no flag --%s%s (see pylint-deps %[1]s --help)", command.Name, name, suggest.DidYouMean("--"+name, known))
}

// choiceFlag is a flag whose value is one of a few, of which the first is the default.
func choiceFlag[T ~string](name, usage string, choices ...T) *cli.StringFlag {
	return &cli.StringFlag{
		Name: name, Value: string(choices[0]), Usage: usage + ": " + strings.Join(config.Words(choices), ", "),
		Action: func(_ *cli.Context, value string) error { return config.Check("--"+name, T(value), choices) },
	}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func colorFlag() cli.Flag {
	return choiceFlag("color", "`WHEN` to use colour", "auto", "always", "never")
}

// list returns the values of a flag that may be repeated or hold commas, or nil if it was not given.
func list(c *cli.Context, name string) []string {
	if !c.IsSet(name) {
		return nil
	}
	values := []string{}
	for _, value := range c.StringSlice(name) {
		if value = strings.TrimSpace(value); value != "" {
			values = append(values, value)
		}
	}
	return values
}

// ifSet returns the value of a flag, or "" if it was not given.
func ifSet[T ~string](c *cli.Context, name string) T {
	if !c.IsSet(name) {
		return ""
	}
	return T(c.String(name))
}
