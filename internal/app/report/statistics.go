package report

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/rules"
)

// StatisticsFormats lists the formats that a report with Statistics has.
var StatisticsFormats = []Format{Text, Concise, JSON}

// ruleCount counts the findings of one rule at one level.
type ruleCount struct {
	rule     string
	severity rules.Severity
	tally
}

// ruleCounts has the most frequent first.
func (r Report) ruleCounts() []ruleCount {
	var counts []ruleCount
	for f := range r.findings() {
		i := slices.IndexFunc(counts, func(c ruleCount) bool { return c.rule == f.Rule && c.severity == f.Severity })
		if i < 0 {
			i = len(counts)
			counts = append(counts, ruleCount{rule: f.Rule, severity: f.Severity})
		}
		counts[i].add(f)
	}
	slices.SortFunc(counts, func(a, b ruleCount) int {
		return cmp.Or(cmp.Compare(b.total, a.total), cmp.Compare(b.severity, a.severity), cmp.Compare(a.rule, b.rule))
	})
	return counts
}

func (r Report) writeStatistics(w *bufio.Writer, format Format) error {
	if format == JSON {
		return display.JSON(w, r.statisticsAsJSON())
	}
	counts := r.ruleCounts()
	for _, c := range counts {
		countWidth := len(strconv.Itoa(counts[0].total))
		level := r.Palette.Paint(severityStyles[c.severity], fmt.Sprintf("%-7s", c.severity))
		fmt.Fprintf(w, "%*d  %s  %s %s\n", countWidth, c.total, level, cmp.Or(c.mark(r.Unsafe), "[ ]"), c.rule)
	}
	if format == Text {
		r.writeTotals(w)
	}
	return nil
}

type jsonStatistics struct {
	Files      int             `json:"files"`
	Statistics []jsonRuleCount `json:"statistics"`
}

type jsonRuleCount struct {
	Rule        string `json:"rule"`
	Severity    string `json:"severity"`
	Count       int    `json:"count"`
	SafeFixes   int    `json:"safe_fixes"`
	UnsafeFixes int    `json:"unsafe_fixes"`
}

func (r Report) statisticsAsJSON() jsonStatistics {
	result := jsonStatistics{Files: len(r.Files), Statistics: []jsonRuleCount{}}
	for _, c := range r.ruleCounts() {
		result.Statistics = append(result.Statistics, jsonRuleCount{
			Rule: c.rule, Severity: c.severity.String(), Count: c.total, SafeFixes: c.safe, UnsafeFixes: c.unsafe,
		})
	}
	return result
}
