package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// flagsFirst moves a command's flags in front of its positional arguments,
// because the library stops parsing flags at the first positional argument.
// It also takes the flags that play no part in this run out of the command.
func flagsFirst(app *cli.App, arguments []string) ([]string, error) {
	if len(arguments) == 0 || app.Command(arguments[0]) == nil {
		return arguments, nil
	}
	command := app.Command(arguments[0])
	var flags, positional []string
	var given []cli.Flag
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
			flag, words, err := leadingFlag(command, rest)
			if err != nil {
				return nil, err
			}
			given = append(given, flag)
			flags = append(flags, words...)
			consumed = len(words)
		}
		rest = rest[consumed:]
	}
	// The library's time grows with the square of the number of flags, and would exceed that of a typical lint.
	command.Flags = slices.DeleteFunc(command.Flags, func(flag cli.Flag) bool {
		return defaultsToZero(flag) && !slices.Contains(given, flag)
	})
	return slices.Concat([]string{command.Name}, flags, []string{"--"}, positional), nil
}

// defaultsToZero reports whether a flag that is not given reads the same as one that the library does not know.
func defaultsToZero(flag cli.Flag) bool {
	switch flag := flag.(type) {
	case *cli.BoolFlag:
		return !flag.Value && flag.EnvVars == nil
	case *cli.StringFlag:
		return flag.Value == "" && flag.EnvVars == nil
	case *cli.StringSliceFlag:
		return flag.Value == nil && flag.EnvVars == nil
	case *ruleListFlag:
		return defaultsToZero(flag.StringSliceFlag)
	}
	return false
}

// leadingFlag returns the flag that arguments start with, and its words: two if its value is a separate argument.
// It replaces an alias with the flag's name, because the library rejects a flag that is given in both forms.
func leadingFlag(command *cli.Command, arguments []string) (flag cli.Flag, words []string, err error) {
	written, value, hasValue := strings.Cut(arguments[0], "=")
	flag = flagNamed(command, written)
	if flag == nil {
		return nil, nil, unknownFlag(command, written)
	}
	name := "--" + longName(flag)
	if hasValue {
		return flag, []string{name + "=" + value}, nil
	}
	if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
		return flag, []string{name}, nil
	}
	// To take a flag such as --diff for a forgotten value could make the command write.
	if len(arguments) < 2 || strings.HasPrefix(arguments[1], "--") && flagNamed(command, arguments[1]) != nil {
		return nil, nil, fmt.Errorf("%s needs a value", written)
	}
	return flag, []string{name, arguments[1]}, nil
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
