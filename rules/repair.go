package rules

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

// correction rewrites one common mistake that has only one likely meaning.
type correction struct {
	pattern     *regexp.Regexp
	replacement string
}

func correct(pattern, replacement string) correction {
	return correction{pattern: regexp.MustCompile(pattern), replacement: replacement}
}

// applyCorrections goes in order, because each correction sees the result of those before it.
func applyCorrections(text string, corrections []correction) string {
	for _, c := range corrections {
		text = c.pattern.ReplaceAllString(text, c.replacement)
	}
	return text
}

// constraintCorrections lead to Poetry's dialect, the most lenient one. They are compiled on first use.
var constraintCorrections = sync.OnceValue(func() []correction {
	return []correction{
		// Parentheses around everything: "(>=1,<2)".
		correct(`(?s)^\((.*)\)$`, "$1"),
		// A word, or nothing, for any version.
		correct(`^(latest|any|)$`, "*"),
		// ">=" swapped or split: "=>1", "> =1".
		correct(`=>|> +=`, ">="),
		// The same for "<=".
		correct(`=<|< +=`, "<="),
		// Ruby's operator for a compatible release: "~>1.2".
		correct(`~>`, "~="),
		// Arbitrary equality, which Poetry's dialect lacks.
		correct(`===`, "=="),
		// A repeated caret: "^^1".
		correct(`\^\^+`, "^"),
		// npm's wildcards, and repeated ones: "1.x", "1.*.*".
		correct(`(\d)(\.[xX*])+([^\w.]|$)`, "$1.*$3"),
		// A wildcard after an operator that is already a range: "^1.2.*". It relies on the correction above.
		correct(`([\^~]=?\s*\d[\d.]*)\.\*`, "$1.0"),
		// npm's inclusive range: "1.2 - 2.0".
		correct(`^(\d[\w.]*) +- +(\d[\w.]*)$`, ">=$1,<=$2"),
		// Clauses joined by nothing, ";", "&", "&&", several commas, "and", a tab or a line break: ">=1<2".
		correct(`([\w*])(\s*(;|&&?|,(\s*,)+)\s*|\s+and\s+|\s*[\t\r\n]\s*)?([<>^~]|[!=]=)`, "$1,$5"),
		// Alternatives joined by a word: "^1 or ^2".
		correct(`\s+or\s+`, " || "),
		// A dot at the end of a version: "1.2.".
		correct(`(\d)\.(,|$)`, "$1$2"),
	}
})

// repairConstraint returns the valid constraint that an invalid one clearly means.
func repairConstraint(text string, dialect constraints.Dialect) (repaired string, ok bool) {
	text = applyCorrections(strings.TrimSpace(suggest.Plain(text)), constraintCorrections())
	lenient, err := constraints.Parse(text, constraints.Poetry)
	if err != nil || lenient.Set().IsEmpty() {
		return "", false
	}
	switch dialect {
	case constraints.PEP440:
		repaired = writeClauses(spelling.AsRanges(lenient), pep440Clause)
	case constraints.SemVer:
		repaired = writeClauses(lenient, semverClause)
	case constraints.Poetry:
		repaired = lenient.String()
	}
	strict, err := constraints.Parse(repaired, dialect)
	return repaired, err == nil && !strict.Set().IsEmpty()
}

// writeClauses translates a constraint clause by clause. One with alternatives is left as it is.
func writeClauses(c constraints.Constraint, write func(constraints.Clause) string) string {
	if len(c.Alternatives()) > 1 {
		return c.String()
	}
	var clauses []string
	for _, clause := range c.Clauses() {
		clauses = append(clauses, write(clause))
	}
	return strings.Join(clauses, ",")
}

func pep440Clause(c constraints.Clause) string {
	if intended, misread := spelling.Intended(c); misread {
		return intended
	}
	if isAnyVersion := c.Version.IsZero(); isAnyVersion {
		return ""
	}
	switch c.Op {
	case constraints.Bare, constraints.Assign:
		c.Op = constraints.Equal
	case constraints.GreaterEqual, constraints.Less:
		c.Wildcard = false
	case constraints.Compatible:
		if c.Version.Precision() == 1 { // PEP 440 needs two numbers
			return ">=" + c.Version.String() + ",<" + c.Cap().String()
		}
	}
	return c.String()
}

// semverClause pads a plain release to three numbers, and replaces the operators that the dialect lacks.
func semverClause(c constraints.Clause) string {
	isPlainRelease := !c.Version.IsZero() && !c.Wildcard &&
		c.Version.Precision() <= 3 && c.Version.Compare(c.Version.Truncate(3)) == 0
	if !isPlainRelease {
		return c.String()
	}
	version := c.Version.Truncate(3).String()
	switch c.Op {
	case constraints.Assign, constraints.Equal:
		return version
	case constraints.Tilde:
		return ">=" + version + ",<" + c.Cap().Truncate(3).String()
	}
	return string(c.Op) + version
}

var markerCorrections = sync.OnceValue(func() []correction {
	return []correction{
		// A semicolon at either end, left over from a requirement string.
		correct(`^\s*;\s*|\s*;\s*$`, ""),
		// A tab or a line break.
		correct(`\s*[\t\r\n]\s*`, " "),
		// ">=" swapped.
		correct(`=>`, ">="),
		// "<=" swapped.
		correct(`=<`, "<="),
		// A single "=". It must come after the two above, whose "=" it would double.
		correct(`([^=!<>~])=([^=])`, "$1==$2"),
		// A value without quotes: sys_platform == linux.
		correct(`((?:^|[(\s])[a-z_.]+\s*(?:[=!<>~]=|[<>])\s*)([\w.*]+)`, "$1'$2'"),
		// "&", "&&", ",", ";" or "AND" between comparisons. It relies on the quotes added above.
		correct(`(['")])\s*(&&?|,|;|AND)\s*([a-z(])`, "$1 and $3"),
		// "|", "||" or "OR" between comparisons.
		correct(`(['")])\s*(\|\|?|OR)\s*([a-z(])`, "$1 or $3"),
	}
})

// markerToken matches a quoted value or a word, so that a word inside quotes is never taken for a variable.
var markerToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`'[^']*'|"[^"]*"|[\w.-]+`) })

// repairMarker returns the valid marker that an invalid one clearly means.
func repairMarker(text string) (repaired string, ok bool) {
	var variables []string
	for _, variable := range marker.Variables() {
		variables = append(variables, string(variable))
	}
	correctVariable := func(token string) string {
		_, err := marker.Parse(token + " == '1'")
		if isUnknownWord := err != nil && pkgname.Valid(token); isUnknownWord {
			return cmp.Or(suggest.Nearest(token, variables), token)
		}
		return token
	}
	repaired = applyCorrections(suggest.Plain(text), markerCorrections())
	repaired = markerToken().ReplaceAllStringFunc(repaired, correctVariable)
	_, err := marker.Parse(repaired)
	return repaired, err == nil
}
