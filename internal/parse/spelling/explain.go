package spelling

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
)

// Explain describes in sentences what a constraint allows.
func Explain(c constraints.Constraint, dialect constraints.Dialect) []string {
	sentences := []string{"It allows " + describeSet(c.Set(), dialect) + "."}
	for _, clause := range c.Clauses() {
		if meant, misread := Intended(clause); misread && dialect == constraints.Poetry {
			sentence := fmt.Sprintf("Poetry interprets %q as %q, not as %q.", clause, clause.Set(), meant)
			sentences = append(sentences, sentence)
		}
	}
	if dialect == constraints.SemVer && strings.ContainsAny(c.Set().String(), "<>") {
		sentences = append(sentences, "A range never includes pre-releases.")
	}
	return sentences
}

// describeSet works from the set's canonical string, so equal sets get the same description.
func describeSet(versions constraints.Set, dialect constraints.Dialect) string {
	switch {
	case versions.IsEmpty():
		return "no version"
	case versions.IsAny():
		return "every version"
	}
	var ranges []string
	for alternative := range strings.SplitSeq(versions.String(), " || ") {
		ranges = append(ranges, describeRange(alternative, dialect))
	}
	return strings.Join(ranges, "; and ")
}

func describeRange(alternative string, dialect constraints.Dialect) string {
	words := "every version"
	var excluded []string
	for clause := range strings.SplitSeq(alternative, ",") {
		version := strings.TrimLeft(clause, "<>=!")
		op := constraints.Op(strings.TrimSuffix(clause, version))
		isFinalPEP440 := dialect != constraints.SemVer && strings.Trim(version, "0123456789.!") == ""
		if op == constraints.Less && words != "every version" {
			words += " and"
		}
		switch {
		case op == constraints.GreaterEqual:
			words += " from " + version
		case op == constraints.Greater:
			words += " after " + version
		case op == constraints.Less && isFinalPEP440:
			words += fmt.Sprintf(" below %[1]s (pre-releases of %[1]s are not allowed)", version)
		case op == constraints.Less:
			words += " below " + version
		case op == constraints.LessEqual:
			words += " up to and including " + version
		case op == constraints.NotEqual:
			excluded = append(excluded, version)
		case strings.HasSuffix(version, ".*"):
			words += " that starts with " + strings.TrimSuffix(version, ".*")
		default:
			words = "exactly " + version
		}
	}
	if excluded != nil {
		words += ", except " + phrase.List(excluded, "and")
	}
	return words
}
