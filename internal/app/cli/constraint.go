package cli

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

func (s *session) constraintCommand() *cli.Command {
	return &cli.Command{
		Name:      "constraint",
		Usage:     "explain a constraint, and test versions against it",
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

// constraintAnswer is the command's JSON output.
type constraintAnswer struct {
	Constraint string          `json:"constraint"`
	Range      string          `json:"range"`
	Allows     map[string]bool `json:"allows"`
}

func dialectNamed(name string) constraints.Dialect {
	switch name {
	case "pep440":
		return constraints.PEP440
	case "semver":
		return constraints.SemVer
	}
	return constraints.Poetry
}

func (s *session) constraint(c *cli.Context) error {
	if !c.Args().Present() {
		return errors.New("constraint needs a constraint, as in: pylint-deps constraint '^1.2' 1.5")
	}
	text, versions := c.Args().First(), c.Args().Tail()
	dialect := dialectNamed(c.String("dialect"))
	parsed, err := constraints.Parse(text, dialect)
	if syntaxErr, ok := errors.AsType[*constraints.SyntaxError](err); ok {
		column := utf8.RuneCountInString(text[:syntaxErr.Offset]) + 1
		s.say("%s is not a valid constraint: %s (at character %d)", redact.Quote(text), syntaxErr.Reason, column)
		s.exit(exitFindings)
		return nil
	}
	answer := constraintAnswer{Constraint: text, Range: parsed.Set().String(), Allows: map[string]bool{}}
	for _, written := range versions {
		version, err := constraints.ParseVersion(written, dialect)
		if err != nil {
			return fmt.Errorf("%s is not a valid version: %w", redact.Quote(written), err)
		}
		answer.Allows[written] = parsed.Set().Allows(version)
	}
	if c.String("format") == "json" {
		return display.JSON(s.out, answer)
	}
	// The range of a constraint that matches nothing is "<0", which tells a reader nothing.
	if parsed.Set().IsEmpty() {
		fmt.Fprintf(s.out, "%s cannot be satisfied\n", display.Line(strings.TrimSpace(text)))
	} else {
		fmt.Fprintf(s.out, "%s means %s\n", display.Line(strings.TrimSpace(text)), answer.Range)
	}
	for _, sentence := range spelling.Explain(parsed, dialect) {
		fmt.Fprintln(s.out, sentence)
	}
	var rows []display.Row
	for _, version := range versions {
		rows = append(rows, versionRow(version, answer.Allows[version]))
	}
	palette(c, s.stdout).Table(s.out, rows)
	return nil
}

func versionRow(version string, allowed bool) display.Row {
	if allowed {
		return display.Row{Style: display.Green, Cells: []string{"  " + version, "allowed"}}
	}
	return display.Row{Style: display.Red, Cells: []string{"  " + version, "not allowed"}}
}
