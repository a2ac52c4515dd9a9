package spelling

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
)

// Explain says in sentences what a constraint allows.
func Explain(c constraints.Constraint, dialect constraints.Dialect) []string {
	sentences := []string{"It allows " + inWords(c.Set(), dialect) + "."}
	for _, clause := range c.Clauses() {
		if meant, misread := Intended(clause); misread && dialect == constraints.Poetry {
			sentences = append(sentences, fmt.Sprintf("Poetry reads %q unlike its look, which would be %q.", clause, meant))
		}
	}
	if dialect == constraints.SemVer && strings.ContainsAny(c.Set().String(), "<>") {
		sentences = append(sentences, "A range holds no pre-release.")
	}
	return sentences
}

func inWords(versions constraints.Set, dialect constraints.Dialect) string {
	switch {
	case versions.IsEmpty():
		return "no version"
	case versions.IsAny():
		return "every version"
	}
	var ranges []string
	for alternative := range strings.SplitSeq(versions.String(), " || ") {
		words, left := "every version", []string(nil)
		for clause := range strings.SplitSeq(alternative, ",") {
			version := strings.TrimLeft(clause, "<>=!")
			switch op := constraints.Op(clause[:len(clause)-len(version)]); {
			case op == constraints.GreaterEqual:
				words += " from " + version
			case op == constraints.Greater:
				words += " after " + version
			case op == constraints.Less && dialect != constraints.SemVer && strings.Trim(version, "0123456789.!") == "":
				words += " up to, but without, " + version + " and its pre-releases"
			case op == constraints.Less:
				words += " up to, but without, " + version
			case op == constraints.LessEqual:
				words += " up to and with " + version
			case op == constraints.NotEqual:
				left = append(left, version)
			case strings.HasSuffix(version, ".*"):
				words += " that starts with " + strings.TrimSuffix(version, ".*")
			default:
				words = "exactly " + version
			}
		}
		if left != nil {
			words += ", except " + phrase.List(left, "and")
		}
		ranges = append(ranges, words)
	}
	return strings.Join(ranges, "; and ")
}
