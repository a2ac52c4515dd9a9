package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags and rules in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: `For bash, and with zsh or fish in its place for those:

   eval "$(pylint-deps completion bash)"`,
		Action: func(c *cli.Context) error {
			shell := c.Args().First()
			if err := config.Check("completion", shell, []string{"bash", "zsh", "fish"}); err != nil {
				return err
			}
			switch shell {
			case "fish":
				s.completeFish(c.App)
			case "zsh":
				s.out.WriteString("autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n")
				fallthrough
			default:
				s.completeBash(c.App)
			}
			return nil
		},
	}
}

func ruleWords() string {
	var words []string
	for _, rule := range rules.All() {
		words = append(words, rule.Name)
	}
	return strings.Join(words, " ")
}

// valueWords returns what a flag's value may be, or "" if that is no fixed list.
func valueWords(flag cli.Flag) string {
	switch flag := flag.(type) {
	case *cli.StringFlag:
		if flag.Action != nil { // a choiceFlag
			return strings.ReplaceAll(flag.Usage[strings.LastIndex(flag.Usage, ": ")+2:], ",", "")
		}
	case *cli.StringSliceFlag:
		if strings.Contains(flag.Usage, "`RULES`") {
			return ruleWords()
		}
	}
	return ""
}

func (s *session) completeBash(app *cli.App) {
	var commands []string
	var cases strings.Builder
	for _, command := range app.Commands {
		commands = append(commands, command.Name)
		var flags []string
		for _, flag := range command.Flags {
			if flags = append(flags, "--"+flag.Names()[0]); valueWords(flag) != "" {
				fmt.Fprintf(&cases, "    \"%s --%s \"*) words=%q ;;\n", command.Name, flag.Names()[0], valueWords(flag))
			}
		}
		fmt.Fprintf(&cases, "    \"%s \"*\" -\"*) words=%q ;;\n", command.Name, strings.Join(flags, " "))
	}
	fmt.Fprintf(s.out, `_pylint_deps() {
  local current=${COMP_WORDS[COMP_CWORD]} words=
  case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $current" in
%s    "explain "*) words=%q ;;
    "completion "*) words="bash zsh fish" ;;
  esac
  if [ "$COMP_CWORD" = 1 ]; then words=%q; fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _pylint_deps pylint-deps
`, cases.String(), ruleWords(), strings.Join(commands, " "))
}

func (s *session) completeFish(app *cli.App) {
	for _, command := range app.Commands {
		fmt.Fprintf(s.out, "complete -c pylint-deps -n __fish_use_subcommand -f -a %s -d %q\n", command.Name, command.Usage)
		for _, flag := range command.Flags {
			fmt.Fprintf(s.out, "complete -c pylint-deps -n '__fish_seen_subcommand_from %s' -l %s", command.Name, flag.Names()[0])
			if words := valueWords(flag); words != "" {
				fmt.Fprintf(s.out, " -x -a %q", words)
			}
			fmt.Fprintln(s.out)
		}
	}
	fmt.Fprintf(s.out, "complete -c pylint-deps -n '__fish_seen_subcommand_from explain' -f -a %q\n", ruleWords())
}
