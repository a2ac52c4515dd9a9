package rules

import (
	"regexp"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
)

type slip struct {
	pattern *regexp.Regexp
	meant   string
}

func mend(text string, slips []slip) string {
	for _, s := range slips {
		text = s.pattern.ReplaceAllString(text, s.meant)
	}
	return text
}

// constraintSlips have one plain reading each. They compile on first use, which most runs never reach.
var constraintSlips = sync.OnceValue(func() []slip {
	return []slip{
		{regexp.MustCompile(`(?s)^\((.*)\)$`), "$1"},
		{regexp.MustCompile(`^(latest|any|)$`), "*"},
		{regexp.MustCompile(`=>|> +=`), ">="},
		{regexp.MustCompile(`=<|< +=`), "<="},
		{regexp.MustCompile(`~>`), "~="},
		{regexp.MustCompile(`===`), "=="},
		{regexp.MustCompile(`\^\^+`), "^"},
		{regexp.MustCompile(`(\d)(\.[xX*])+([^\w.]|$)`), "$1.*$3"},
		{regexp.MustCompile(`([\^~]=?\s*\d[\d.]*)\.\*`), "$1.0"},
		{regexp.MustCompile(`^(\d[\w.]*) +- +(\d[\w.]*)$`), ">=$1,<=$2"},
		{regexp.MustCompile(`([\w*])(\s*(;|&&?|,(\s*,)+)\s*|\s+and\s+|\s*[\t\r\n]\s*)?([<>^~]|[!=]=)`), "$1,$5"},
		{regexp.MustCompile(`\s+or\s+`), " || "},
		{regexp.MustCompile(`(\d)\.(,|$)`), "$1$2"},
	}
})

// repairConstraint returns the valid constraint that a bad one plainly means.
func repairConstraint(text string, dialect constraints.Dialect) (string, bool) {
	text = mend(strings.TrimSpace(suggest.Plain(text)), constraintSlips())
	c, err := constraints.Parse(text, constraints.Poetry)
	if err != nil || c.Set().IsEmpty() {
		return "", false
	}
	switch dialect {
	case constraints.PEP440:
		text = respell(spelling.AsRanges(c), strictClause)
	case constraints.SemVer:
		text = respell(c, semverClause)
	case constraints.Poetry:
		text = c.String()
	}
	c, err = constraints.Parse(text, dialect)
	return text, err == nil && !c.Set().IsEmpty()
}

func respell(c constraints.Constraint, spell func(constraints.Clause) string) string {
	if len(c.Alternatives()) > 1 {
		return c.String()
	}
	var spelled []string
	for _, clause := range c.Clauses() {
		spelled = append(spelled, spell(clause))
	}
	return strings.Join(spelled, ",")
}

func strictClause(c constraints.Clause) string {
	if meant, misread := spelling.Intended(c); misread && c.Version.Precision() < 4 {
		return meant
	}
	switch {
	case c.Version.IsZero():
		return ""
	case c.Op == constraints.Bare, c.Op == constraints.Assign:
		c.Op = constraints.Equal
	case c.Op == constraints.GreaterEqual, c.Op == constraints.Less:
		c.Wildcard = false
	}
	return c.String()
}

func semverClause(c constraints.Clause) string {
	if c.Version.IsZero() || c.Wildcard || c.Version.Precision() > 3 || c.Version.Compare(c.Version.Truncate(3)) != 0 {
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

var markerSlips = sync.OnceValue(func() []slip {
	return []slip{
		{regexp.MustCompile(`^\s*;\s*|\s*;\s*$`), ""},
		{regexp.MustCompile(`\s*[\t\r\n]\s*`), " "},
		{regexp.MustCompile(`=>`), ">="},
		{regexp.MustCompile(`=<`), "<="},
		{regexp.MustCompile(`([^=!<>~])=([^=])`), "$1==$2"},
		{regexp.MustCompile(`((?:^|[(\s])[a-z_.]+\s*(?:[=!<>~]=|[<>])\s*)([\w.*]+)`), "$1'$2'"},
		{regexp.MustCompile(`(['")])\s*(&&?|,|;|AND)\s*([a-z(])`), "$1 and $3"},
		{regexp.MustCompile(`(['")])\s*(\|\|?|OR)\s*([a-z(])`), "$1 or $3"},
	}
})

var markerVariable = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`'[^']*'|"[^"]*"|[\w.-]+`) })

// repairMarker returns the valid marker that a bad one plainly means.
func repairMarker(text string) (string, bool) {
	var variables []string
	for _, v := range marker.Variables() {
		variables = append(variables, string(v))
	}
	text = markerVariable().ReplaceAllStringFunc(mend(suggest.Plain(text), markerSlips()), func(word string) string {
		if _, err := marker.Parse(word + " == '1'"); err == nil || !pkgname.Valid(word) {
			return word
		}
		if nearest := suggest.Nearest(word, variables); nearest != "" {
			return nearest
		}
		return word
	})
	_, err := marker.Parse(text)
	return text, err == nil
}
