package cli

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/ruledoc"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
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
		var rows []display.Row
		for _, rule := range rules.All() {
			rows = append(rows, display.Row{Cells: []string{rule.Name, ruledoc.Level(rule), rule.Summary}})
		}
		display.Palette(false).Table(s.out, rows)
		fmt.Fprintln(s.out, "\nA policy is off until selected. \"pylint-deps explain RULE\" prints a rule's page.")
		return nil
	case 1:
		rule, err := rules.Lookup(c.Args().First())
		if err == nil {
			s.out.WriteString(ruledoc.Page(rule))
		}
		return err
	}
	return errors.New("explain takes one rule")
}
