package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidRequirement = Rule{
	Name:     "invalid-requirement",
	Severity: Error,
	Summary:  "A PEP 508 string that does not parse.",
	Why: `[project], [dependency-groups] and [build-system] hold standard requirement strings, in which Poetry's "^",
"~" and "||" do not work. What only Poetry accepts, such as "alpha>=1.2.*", is a warning in a Poetry project.
What only Poetry refuses, such as "===", is an error there.`,
	Fix:  "Unsafe: where one reading is plain, it is written out.",
	Bad:  projectExample + "dependencies = [\"alpha^1.2\"]\n",
	Good: projectExample + "dependencies = [\"alpha>=1.2,<2.0\"]\n",
	check: func(p *pass) {
		p.reportProblems(manifest.BadRequirement, p.mendRequirement)
		for e := range p.entries() {
			if e.Version == nil || e.Version.Dialect != constraints.PEP440 {
				continue
			}
			p.refuseArbitraryEquality(e, e.Version)
			if text := e.Version.Value; strings.HasSuffix(text, ",") && p.poetryReads(e) {
				p.report(e.Span, e, Finding{
					Severity: p.refusal(e),
					Message:  fmt.Sprintf("Poetry refuses the comma at the end of %s", redact.Quote(text)),
					Fix:      unsafeFix("remove the comma", p.Document.Splice(e.Version, len(text)-1, len(text), "")),
				})
			}
		}
	},
}

func (p *pass) mendRequirement(problem manifest.Problem) *Fix {
	text := suggest.Plain(problem.At.Value)
	parts, err := pep508.Split(text)
	if semicolon := strings.LastIndexByte(parts.URL.Text, ';'); err != nil && semicolon >= 0 && text == problem.At.Value {
		at := parts.URL.Start + semicolon
		if _, err := pep508.Split(text[:at] + " " + text[at:]); err != nil {
			return nil
		}
		return unsafeFix(`put a space before ";"`, p.Document.Splice(problem.At, at, at, " "))
	}
	if err != nil || parts.URL.Text != "" && text == problem.At.Value {
		return nil
	}
	if _, bad := constraints.Parse(parts.Specifier.Text, constraints.PEP440); bad != nil {
		meant, ok := repairConstraint(parts.Specifier.Text, constraints.PEP440)
		before := strings.TrimRight(text[:parts.Specifier.Start], " \t")
		if !ok || meant == "" && (strings.HasSuffix(before, "(") || parts.Specifier.Text != "*") {
			return nil
		}
		text = before + meant + text[parts.Specifier.End():]
	}
	return p.rewrite(problem.At, text)
}
