package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a shell completion script",
		ArgsUsage: "bash|zsh|fish",
		Description: `To enable completion in bash (or replace bash with zsh or fish):

   eval "$(pylint-deps completion bash)"`,
		Action: s.completion,
	}
}

var shells = []string{"bash", "zsh", "fish"}

// zshPrelude lets zsh run the script for bash.
const zshPrelude = `autoload -U +X compinit bashcompinit
(( $+functions[compdef] )) || compinit
bashcompinit
`

func (s *session) completion(c *cli.Context) error {
	shell := c.Args().First()
	if err := config.Check("completion", shell, shells); err != nil {
		return err
	}
	switch shell {
	case "bash":
		writeBashCompletion(s.out, c.App.Commands)
	case "zsh":
		s.out.WriteString(zshPrelude)
		writeBashCompletion(s.out, c.App.Commands)
	case "fish":
		writeFishCompletion(s.out, c.App.Commands)
	}
	return nil
}

func ruleNames() []string {
	var names []string
	for _, rule := range rules.All() {
		names = append(names, rule.Name)
	}
	return names
}

// flagValues returns the values to offer for a flag, or nil if it takes none or any.
func flagValues(flag cli.Flag) []string {
	switch flag := flag.(type) {
	case *enumFlag:
		return flag.choices
	case *ruleListFlag:
		return ruleNames()
	}
	return nil
}

// wordList returns words as one quoted shell argument.
func wordList(words []string) string { return strconv.Quote(strings.Join(words, " ")) }

// writeBashCompletion writes a function that matches on the command, the previous word and the current word.
func writeBashCompletion(w io.Writer, commands []*cli.Command) {
	var cases strings.Builder
	for _, command := range commands {
		var flags []string
		for _, flag := range command.Flags {
			name := "--" + longName(flag)
			flags = append(flags, name)
			if values := flagValues(flag); values != nil {
				fmt.Fprintf(&cases, "    \"%s %s \"*) words=%s ;;\n", command.Name, name, wordList(values))
			}
		}
		fmt.Fprintf(&cases, "    \"%s \"*\" -\"*) words=%s ;;\n", command.Name, wordList(flags))
	}
	fmt.Fprintf(w, `_pylint_deps() {
  local current=${COMP_WORDS[COMP_CWORD]} words=
  case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $current" in
%s    "explain "*) words=%s ;;
    "completion "*) words=%s ;;
  esac
  if [ "$COMP_CWORD" = 1 ]; then words=%s; fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _pylint_deps pylint-deps
`, cases.String(), wordList(ruleNames()), wordList(shells), wordList(commandNames(commands)))
}

func writeFishCompletion(w io.Writer, commands []*cli.Command) {
	const complete = "complete -c pylint-deps"
	for _, command := range commands {
		fmt.Fprintf(w, "%s -n __fish_use_subcommand -f -a %s -d %q\n", complete, command.Name, command.Usage)
		for _, flag := range command.Flags {
			fmt.Fprintf(w, "%s -n '__fish_seen_subcommand_from %s' -l %s", complete, command.Name, longName(flag))
			if values := flagValues(flag); values != nil {
				fmt.Fprintf(w, " -x -a %s", wordList(values))
			}
			fmt.Fprintln(w)
		}
	}
	fmt.Fprintf(w, "%s -n '__fish_seen_subcommand_from explain' -f -a %s\n", complete, wordList(ruleNames()))
}
