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
		return append(ruleNames(), flag.keywords...)
	}
	return nil
}

// wordList returns words as one quoted shell argument.
func wordList(words []string) string { return strconv.Quote(strings.Join(words, " ")) }

// argumentValues returns the values to offer for the arguments of a command, or nil if those are paths.
func argumentValues(command *cli.Command) []string {
	switch command.Name {
	case "explain":
		return ruleNames()
	case "completion":
		return shells
	}
	return nil
}

// writeBashCompletion writes a function that matches on the command, the previous word and the current word.
func writeBashCompletion(w io.Writer, commands []*cli.Command) {
	var aliases, cases strings.Builder
	for _, command := range commands {
		for _, alias := range command.Aliases {
			fmt.Fprintf(&aliases, "    %s) command=%s ;;\n", alias, command.Name)
		}
		writeBashCases(&cases, command)
	}
	fmt.Fprintf(w, `_pylint_deps() {
  local command=${COMP_WORDS[1]} current=${COMP_WORDS[COMP_CWORD]} words=
  case $command in
%s  esac
  case "$command ${COMP_WORDS[COMP_CWORD-1]} $current" in
%s  esac
  if [ "$COMP_CWORD" = 1 ]; then words=%s; fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _pylint_deps pylint-deps
`, aliases.String(), cases.String(), wordList(commandNames(commands)))
}

func writeBashCases(w io.Writer, command *cli.Command) {
	var flags []string
	for _, flag := range command.Flags {
		for _, spelling := range spellings(flag) {
			flags = append(flags, spelling)
			if values := flagValues(flag); values != nil {
				fmt.Fprintf(w, "    \"%s %s \"*) words=%s ;;\n", command.Name, spelling, wordList(values))
			}
		}
	}
	fmt.Fprintf(w, "    \"%s \"*\" -\"*) words=%s ;;\n", command.Name, wordList(flags))
	if values := argumentValues(command); values != nil {
		fmt.Fprintf(w, "    \"%s \"*) words=%s ;;\n", command.Name, wordList(values))
	}
}

func writeFishCompletion(w io.Writer, commands []*cli.Command) {
	const complete = "complete -c pylint-deps"
	for _, command := range commands {
		names := wordList(command.Names())
		fmt.Fprintf(w, "%s -n __fish_use_subcommand -f -a %s -d %q\n", complete, names, command.Usage)
		inCommand := fmt.Sprintf("%s -n '__fish_seen_subcommand_from %s'", complete, strings.Join(command.Names(), " "))
		for _, flag := range command.Flags {
			fmt.Fprintln(w, inCommand+fishOptions(flag))
		}
		if values := argumentValues(command); values != nil {
			fmt.Fprintf(w, "%s -f -a %s\n", inCommand, wordList(values))
		}
	}
}

func fishOptions(flag cli.Flag) string {
	var options strings.Builder
	for _, name := range flag.Names() {
		if len(name) == 1 {
			options.WriteString(" -s " + name)
		} else {
			options.WriteString(" -l " + name)
		}
	}
	if values := flagValues(flag); values != nil {
		options.WriteString(" -x -a " + wordList(values))
	}
	return options.String()
}
