package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/parse/pyrange"
	"github.com/pylint-deps/pylint-deps/internal/parse/spelling"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// canRespell reports whether writing c as respelled is sure to mean the same to the package manager.
func canRespell(p *pass, e *manifest.Entry, c *manifest.Constraint, respelled constraints.Constraint) bool {
	hasOtherFinding := p.hasProblem(c) || p.Interpret(e, c).Set().IsEmpty() ||
		p.ManagerFor(e).Misreads(c) || hasRejectedComma(p, e, c)
	isBlank := len(c.Parsed.Clauses()) == 0
	if hasOtherFinding || isBlank || len(respelled.String()) > constraints.MaxLength {
		return false
	}
	// In an entry's python key, the spelling itself has a meaning: "3.9" is every 3.9.x.
	if isPythonKey := e != nil && e.Version != c; isPythonKey {
		return pyrange.OfKey(c.Parsed).Equal(pyrange.OfKey(respelled))
	}
	return true
}

// respell returns the fix that gives a constraint another spelling. It is safe unless it makes a lock file stale.
func respell(p *pass, e *manifest.Entry, c *manifest.Constraint, text string) *Fix {
	fix := safeFix(edit.DescribeReplacement(c.Value, text), p.edit.RespellConstraint(e, c, text))
	// Only Poetry's lock file covers Poetry's tables, and none covers the build requirements.
	if c.Dialect != constraints.PEP440 || e != nil && e.List.Table == manifest.BuildRequires {
		return fix
	}
	respelled, err := constraints.Parse(text, c.Dialect)
	for _, format := range p.LockFormats() {
		if fix.Safe && (err != nil || !format.Survives(c.Parsed, respelled)) {
			fix.Safe = false
			fix.Description += fmt.Sprintf(", then run %q", format.Command())
		}
	}
	return fix
}

// pruneConstraint returns a constraint without the parts that change nothing, if removing them is safe.
func pruneConstraint(
	p *pass, e *manifest.Entry, c *manifest.Constraint,
) (pruned constraints.Constraint, redundant []constraints.Constraint) {
	pruned, redundant = spelling.Pruned(c.Parsed)
	if redundant == nil || !canRespell(p, e, c, pruned) {
		return c.Parsed, nil
	}
	return pruned, redundant
}
