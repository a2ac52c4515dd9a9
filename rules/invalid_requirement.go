package rules

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var invalidRequirement = Rule{
	Name:     "invalid-requirement",
	Severity: Error,
	Summary:  "A PEP 508 requirement cannot be parsed.",
	Why: `[project], [dependency-groups] and [build-system] contain standard requirement strings, which do not support
Poetry's "^", "~" and "||". In a Poetry project, syntax that only Poetry accepts, such as "alpha>=1.2.*", is
a warning, and syntax that only Poetry rejects, such as "===", is an error.

A line break in a requirement is a warning where the package manager skips it: Poetry at the ends, uv anywhere.
"-e" and a URL without a name are a note in PDM's development groups.

uv repairs a few mistakes in [project], which are then a warning. It rejects a URL that is neither an archive
nor starts with "git+".`,
	Fix:    "Unsafe: corrects the requirement if the intended meaning is clear.",
	Bad:    projectExample + "dependencies = [\"alpha^1.2\"]\n",
	Good:   projectExample + "dependencies = [\"alpha>=1.2,<2.0\"]\n",
	traits: trait.Declare(trait.Set{FixMayChange: trait.Placement}),
	run:    runInvalidRequirement,
}

func runInvalidRequirement(p *pass) {
	p.reportProblems(manifest.BadRequirement, fixRequirement)
	p.reportObjections(project.DirectReferences)
	for e := range p.Entries() {
		checkEmptyParentheses(p, e)
		c := e.Version
		if c == nil || c.Dialect != constraints.PEP440 {
			continue
		}
		checkArbitraryEquality(p, e, c)
		checkTrailingComma(p, e, c)
	}
}

// checkEmptyParentheses reports "alpha ()", if the package manager rejects that.
func checkEmptyParentheses(p *pass, e *manifest.Entry) {
	if e.Version != nil || e.Location != nil || e.Invalid || !project.IsRequirement(e) {
		return
	}
	requirement := tomltree.Of(e).Text
	parts, _ := pep508.Split(requirement)
	if !strings.HasSuffix(parts.Head, ")") || !p.ManagerFor(e).Rejects(project.EmptyParentheses) {
		return
	}
	name := strings.TrimRight(parts.Head, "() \t")
	f := Finding{
		Severity: p.severityFor(e),
		Message:  fmt.Sprintf("%s rejects the empty parentheses in %s", p.Manager.Name(), redact.Quote(requirement)),
		Fix:      unsafeFix("remove the parentheses", p.Document.Splice(e, len(name), len(parts.Head), "")),
	}
	if project.GroupOf(e.List).IsPublished() && !p.Manager.Rejects(project.PublishedEmptyParentheses) {
		f.Severity = Warning
		f.Message += ", so it has to build the project to lock it"
	}
	p.report(p.Document.SpanIn(e, strings.LastIndexByte(parts.Head, '('), len(parts.Head)), e, f)
}

func fixRequirement(p *pass, problem manifest.Problem) *Fix {
	text := pep508.PlainSpaces(suggest.Plain(problem.At.Value))
	hadLookalikes := text != problem.At.Value
	parts, err := pep508.Split(text)
	if parts.URL.Text != "" && !hadLookalikes {
		if err == nil {
			return nil
		}
		return fixMarkerAfterURL(p, problem.At, parts.URL)
	}
	if err != nil {
		return nil
	}
	repaired, ok := repairSpecifier(text, parts.Specifier)
	if !ok {
		return nil
	}
	return rewrite(p, problem.At, repaired)
}

// fixMarkerAfterURL adds the space without which a marker's semicolon is part of the URL.
func fixMarkerAfterURL(p *pass, requirement manifest.Text, address pep508.Part) *Fix {
	semicolon := strings.LastIndexByte(address.Text, ';')
	if semicolon < 0 {
		return nil
	}
	at := address.Start + semicolon
	if _, err := pep508.Split(requirement.Value[:at] + " " + requirement.Value[at:]); err != nil {
		return nil
	}
	return unsafeFix(`put a space before ";"`, p.edit.ReplaceRange(requirement, at, at, " "))
}

// repairSpecifier returns the requirement with a valid specifier.
func repairSpecifier(requirement string, specifier pep508.Part) (repaired string, ok bool) {
	if _, err := constraints.Parse(specifier.Text, constraints.PEP440); err == nil {
		return requirement, true
	}
	text, ok := repairConstraint(specifier.Text, constraints.PEP440)
	before := strings.TrimRight(requirement[:specifier.Start], " \t")
	// Only a bare "*" may be dropped: anything else could be part of the name, or would leave "()".
	mayBeEmpty := specifier.Text == "*" && !strings.HasSuffix(before, "(")
	if !ok || text == "" && !mayBeEmpty {
		return "", false
	}
	return before + text + requirement[specifier.End():], true
}
