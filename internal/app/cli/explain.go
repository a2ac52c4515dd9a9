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
		Aliases:   []string{"rule"},
		Usage:     "explain a rule, or list all rules",
		ArgsUsage: "[RULE]",
		Flags:     []cli.Flag{switchFlag("all", "explain every rule")},
		Action:    s.explain,
	}
}

func (s *session) explain(c *cli.Context) error {
	if c.NArg() > 1 {
		return errors.New("explain takes one rule")
	}
	if c.Bool("all") {
		return s.explainAll(c)
	}
	if !c.Args().Present() {
		s.listRules()
		return nil
	}
	rule, err := rules.Lookup(c.Args().First())
	if err != nil {
		return err
	}
	s.out.WriteString(ruledoc.Page(rule))
	return nil
}

func (s *session) explainAll(c *cli.Context) error {
	if c.Args().Present() {
		return errors.New("--all cannot be used with a rule")
	}
	for _, rule := range rules.All() {
		fmt.Fprintln(s.out, ruledoc.Page(rule))
	}
	return nil
}

func (s *session) listRules() {
	var rows []display.Row
	for _, rule := range rules.All() {
		rows = append(rows, display.Row{Cells: []string{rule.Name, ruledoc.Level(rule), rule.Summary}})
	}
	const noColour = display.Palette(false)
	noColour.Table(s.out, rows)
	fmt.Fprintln(s.out, "\nPolicy rules are off by default. Run \"pylint-deps explain RULE\" for details.")
}
