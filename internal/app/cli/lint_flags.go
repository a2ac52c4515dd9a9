package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/app/config"
	"github.com/pylint-deps/pylint-deps/internal/app/report"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/rules"
)

// fullFormat is Ruff's name for [report.Text].
const fullFormat report.Format = "full"

func lintFlags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		choiceFlag("format", "the output `FORMAT`", slices.Concat(report.Formats, []report.Format{fullFormat})...),
		&cli.StringFlag{Name: "output", Aliases: []string{"output-file", "o"}, Usage: "write the report to `FILE`"},
		switchFlag("statistics", "count the findings of each rule instead of listing them"),
		switchFlag("quiet", "hide notes and summaries", "q"),
		choiceFlag("fail-on", "exit with 1 on findings of this `LEVEL` or above", config.Thresholds...),
		switchFlag("exit-zero", "exit with 0 even if there are findings"),
		&cli.StringFlag{Name: "since", Usage: "report only findings that are new since the git revision `REV`"},
		switchFlag("fix", "apply fixes, then report the remaining findings"),
		switchFlag("diff", "print the fixes as a diff, write nothing, and exit with 1 if there are any"),
		switchFlag("resolve", "also ask the indexes whether the project can be locked"),
	}, indexFlags(), ruleFlags(), inputFlags(), []cli.Flag{colorFlag()})
}

func reportFormat(c *cli.Context) report.Format {
	if format := report.Format(c.String("format")); format != fullFormat {
		return format
	}
	return report.Text
}

// checkLintFlags rejects the combinations that make no sense, before anything is read or written.
func checkLintFlags(c *cli.Context) error {
	switch {
	case c.Bool("fix") && !c.Bool("diff") && slices.Contains(c.Args().Slice(), stdinArgument):
		return errors.New("--fix cannot write to standard input; pylint-deps fix --write - prints the fixed text")
	case c.Bool("statistics") && !slices.Contains(report.StatisticsFormats, reportFormat(c)):
		formats := phrase.List(config.Words(report.StatisticsFormats), "or")
		return fmt.Errorf("--statistics needs the format %s, not %s", formats, reportFormat(c))
	}
	if err := checkDiffFlags(c); err != nil {
		return err
	}
	return checkResolveFlags(c)
}

func checkDiffFlags(c *cli.Context) error {
	if !c.Bool("diff") {
		return nil
	}
	const conflict = "--diff prints a diff instead of a report, so it cannot be used with --%s"
	if format := reportFormat(c); format != report.Text && format != report.Concise {
		return fmt.Errorf(conflict, "format "+format)
	}
	for _, name := range []string{"output", "statistics", "fail-on", "since", "resolve"} {
		if c.IsSet(name) {
			return fmt.Errorf(conflict, name)
		}
	}
	return nil
}

func checkResolveFlags(c *cli.Context) error {
	if c.Bool("resolve") {
		return checkTimeout(c)
	}
	for _, flag := range indexFlags() {
		if name := longName(flag); c.IsSet(name) {
			return fmt.Errorf("--%s needs --resolve", name)
		}
	}
	for _, name := range list(c, "select") {
		if rule, err := rules.Lookup(name); err == nil && trait.Of(rule).NeedsResolver {
			return fmt.Errorf("the rule %s needs --resolve", name)
		}
	}
	return nil
}
