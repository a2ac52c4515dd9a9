package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

func (s *session) constraintCommand() *cli.Command {
	return &cli.Command{
		Name:      "constraint",
		Usage:     "say what a constraint means, and which versions it allows",
		ArgsUsage: "SPEC [VERSION…]",
		Description: `Exits with 1 if the constraint is invalid.

   pylint-deps constraint '^0.2.3' 0.2.9 0.3.0`,
		Flags: []cli.Flag{
			choiceFlag("dialect", "the `DIALECT` of the constraint", "poetry", "pep440", "semver"),
			choiceFlag("format", "the output `FORMAT`", "text", "json"), colorFlag(),
		},
		Action: s.constraint,
	}
}

type constraintAnswer struct {
	Constraint string          `json:"constraint"`
	Range      string          `json:"range"`
	Allows     map[string]bool `json:"allows"`
}

func (s *session) constraint(c *cli.Context) error {
	if !c.Args().Present() {
		return errors.New("constraint needs a constraint, as in: pylint-deps constraint '^1.2' 1.5")
	}
	dialect := map[string]constraints.Dialect{"poetry": constraints.Poetry, "pep440": constraints.PEP440, "semver": constraints.SemVer}[c.String("dialect")]
	text := c.Args().First()
	parsed, err := constraints.Parse(text, dialect)
	if bad, ok := errors.AsType[*constraints.SyntaxError](err); ok {
		s.say("%s is not a valid constraint: %s (at character %d)", redact.Quote(text), bad.Reason, len([]rune(text[:bad.Offset]))+1)
		s.exit(exitFindings)
		return nil
	}
	answer := constraintAnswer{text, parsed.Set().String(), map[string]bool{}}
	var rows []display.Row
	for _, written := range c.Args().Tail() {
		version, err := constraints.ParseVersion(written, dialect)
		if err != nil {
			return fmt.Errorf("%s is not a valid version: %w", redact.Quote(written), err)
		}
		row := display.Row{Style: display.Red, Cells: []string{"  " + written, "not allowed"}}
		if answer.Allows[written] = parsed.Set().Allows(version); answer.Allows[written] {
			row = display.Row{Style: display.Green, Cells: []string{"  " + written, "allowed"}}
		}
		rows = append(rows, row)
	}
	if c.String("format") == "json" {
		return display.JSON(s.out, answer)
	}
	fmt.Fprintf(s.out, "%s means %s\n", display.Line(strings.TrimSpace(text)), answer.Range)
	for _, sentence := range spelling.Explain(parsed, dialect) {
		fmt.Fprintln(s.out, sentence)
	}
	palette(c, s.stdout).Table(s.out, rows)
	return nil
}
