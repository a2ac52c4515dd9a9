package cli

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/manual"
	"github.com/pylint-deps/pylint-deps/internal/printable"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (s *session) explainCommand() *cli.Command {
	return &cli.Command{
		Name:      "explain",
		Usage:     "print a rule's page, or the list of rules",
		ArgsUsage: "[RULE]",
		Action:    s.explain,
	}
}

func (s *session) explain(c *cli.Context) error {
	switch c.NArg() {
	case 0:
		var rows []printable.Row
		for _, rule := range rules.All() {
			rows = append(rows, printable.Row{Cells: []string{rule.Name, manual.Level(rule), rule.Summary}})
		}
		printable.Palette(false).Table(s.out, rows)
		fmt.Fprintln(s.out, "\nA policy is off until selected. \"pylint-deps explain RULE\" prints a rule's page.")
		return nil
	case 1:
		rule, err := rules.Lookup(c.Args().First())
		if err == nil {
			s.out.WriteString(manual.Page(rule))
		}
		return err
	}
	return errors.New("explain takes one rule")
}
