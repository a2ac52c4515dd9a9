package constraints

import (
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pyspace"
)

// Parse parses a constraint. Any error is a [*SyntaxError].
// Only PEP 440 accepts an empty text, which allows every version.
func Parse(text string, dialect Dialect) (Constraint, error) {
	if err := checkLength(text); err != nil {
		return Constraint{}, err
	}
	p := parser{scanner: scanner{text: text}, dialect: dialect}
	p.skipSpace()
	if p.done() {
		if dialect == PEP440 {
			return Join(nil), nil
		}
		return Constraint{}, errorAt(0, "it is empty")
	}
	var alternatives [][]Clause
	for {
		clauses, err := p.alternative()
		if err != nil {
			return Constraint{}, err
		}
		alternatives = append(alternatives, clauses)
		if p.done() {
			return Join(alternatives...), nil
		}
		if dialect != Poetry {
			return Constraint{}, errorAt(p.pos, `"||" works only in Poetry's own tables`)
		}
		p.acceptAny("||", "|")
		p.skipSpace()
	}
}

type parser struct {
	scanner
	dialect Dialect
}

// alternative consumes clauses up to a "|" or the end. Poetry accepts spaces in place of
// a comma and any number of trailing commas, PEP 440 one trailing comma, and SemVer none.
func (p *parser) alternative() ([]Clause, error) {
	var clauses []Clause
	for {
		clause, err := p.clause()
		if err != nil {
			return nil, err
		}
		clauses = append(clauses, clause)
		gap := p.while(func(c byte) bool { return isSpace(c) || c == ',' })
		commas := strings.Count(gap, ",")
		atEnd := p.done() || p.peek(0) == '|'
		switch {
		case commas > 1 && (!atEnd || p.dialect != Poetry):
			return nil, errorAt(p.pos-1, "there is no clause between two commas")
		case atEnd && commas > 0 && p.dialect == SemVer:
			return nil, p.missingVersion()
		case atEnd:
			return clauses, nil
		case commas == 0 && (gap == "" || p.dialect != Poetry):
			return nil, p.missingComma()
		case p.dialect == Poetry && strings.Trim(gap, ", ") != "":
			return nil, errorAt(clause.End, "clauses must be separated by a comma")
		}
	}
}

// missingComma returns the error for text that follows a clause without a separator.
func (p *parser) missingComma() error {
	switch c := p.peek(0); {
	case isOneOf(c, "<>=!^~"):
		return errorAt(p.pos, "a comma is missing before %q", string(c))
	case c == '.' && foldCase(p.peek(1)) == 'x':
		return errorAt(p.pos+1, `the wildcard is "*", not "x"`)
	}
	return p.unexpected("after the version")
}

// operators lists each operator before its prefixes, so that ">=" is not read as ">".
var operators = [...]Op{
	GreaterEqual, Caret, LessEqual, Diamond, Less, Greater, Arbitrary, Equal, Assign, NotEqual, Compatible, Tilde,
}

// continuesOperator reports whether c, after a valid operator, makes an invalid one such as "=>".
func continuesOperator(c byte) bool { return isOneOf(c, "<>=^~") }

func (p *parser) clause() (Clause, error) {
	c := Clause{Start: p.pos}
	for _, op := range operators {
		if p.accept(string(op)) {
			c.Op = op
			break
		}
	}
	if p.dialect == PEP440 && c.Op != Bare { // pip, Poetry and uv allow more than spaces and tabs here
		p.pos = len(p.text) - len(strings.TrimLeftFunc(p.text[p.pos:], pyspace.Is))
	}
	p.skipSpace()
	if c.Op != Bare && continuesOperator(p.peek(0)) {
		p.while(continuesOperator)
		return c, errorAt(c.Start, "%.20q is not an operator", p.text[c.Start:p.pos])
	}
	if err := p.checkOperator(c); err != nil {
		return c, err
	}
	err := p.operand(&c)
	c.End = p.pos
	return c, err
}

// checkOperator rejects an operator that the dialect does not have.
func (p *parser) checkOperator(c Clause) error {
	switch p.dialect {
	case Poetry:
		if c.Op == Arbitrary {
			return errorAt(c.Start, `Poetry has no "===" operator`)
		}
	case PEP440:
		switch {
		case c.Op == Caret, c.Op == Tilde:
			return errorAt(c.Start, "%q works only in Poetry's own tables", c.Op)
		case c.Op == Assign, c.Op == Diamond:
			return errorAt(c.Start, "%q is not an operator here", c.Op)
		case c.Op == Bare && isDigit(p.peek(0)):
			return errorAt(c.Start, `an operator such as ">=" or "==" is missing before the version`)
		case c.Op == Bare:
			return p.missingVersionOrOperator()
		}
	case SemVer:
		switch c.Op {
		case Bare, Caret, Less, LessEqual, Greater, GreaterEqual:
			return nil
		default:
			return errorAt(c.Start, "the SemVer dialect has no %q; it has ^, >=, <=, >, < and bare versions", c.Op)
		}
	}
	return nil
}

// missingVersionOrOperator picks the more helpful error: "latest" lacks a version, and "v1" an operator.
func (p *parser) missingVersionOrOperator() error {
	atWord := isLetter(p.peek(0)) && !isDigit(p.peek(1))
	if p.done() || atWord {
		return p.missingVersion()
	}
	return p.unexpected("where an operator should be")
}

// operand consumes what follows the operator, and stores it in c.
func (p *parser) operand(c *Clause) error {
	if c.Op == Arbitrary {
		return p.arbitraryOperand(c)
	}
	start := p.pos
	if p.dialect == Poetry {
		if c.Op == Bare && p.acceptAnyVersion() {
			c.Wildcard = true
			return nil
		}
		if !c.Op.hasCap() && p.accept("dev") { // Poetry accepts "dev" as a version
			c.Version = Version{text: "0.0.dev0"}
			return nil
		}
	}
	version, err := p.version(p.dialect)
	if err != nil {
		return err
	}
	c.Version = version
	if p.dialect == SemVer {
		return nil
	}
	if p.accept(".*") {
		c.Wildcard = true
		return p.finishWildcard(*c)
	}
	if written := p.text[start:p.pos]; p.dialect == Poetry && hasUppercaseSuffix(written) {
		c.verbatim = written
	}
	if p.dialect == PEP440 {
		return checkPEP440Operand(*c, start)
	}
	return nil
}

// arbitraryOperand consumes the operand of "===", which does not have to be a version.
func (p *parser) arbitraryOperand(c *Clause) error {
	c.verbatim = p.while(func(c byte) bool { return c > ' ' && !isOneOf(c, ",;)") })
	if c.verbatim == "" {
		return p.missingVersion()
	}
	c.Version, _ = ParseVersion(c.verbatim, PEP440) // stays zero if it is not a version
	return nil
}

// hasUppercaseSuffix reports whether a version has a suffix such as "RC1".
// A leading "V" and the local version do not count.
func hasUppercaseSuffix(version string) bool {
	public, _, _ := strings.Cut(version[1:], "+")
	return public != strings.ToLower(public)
}

// checkPEP440Operand rejects a version that PEP 440 does not allow after the operator.
func checkPEP440Operand(c Clause, offset int) error {
	switch {
	case c.Op == Compatible && c.Version.Precision() < 2:
		return errorAt(offset, `"~=" needs a version of at least two numbers`)
	case !c.Op.isEquality() && c.Version.Local() != "":
		return errorAt(offset, `a local version (with "+") can only be used with "==" and "!="`)
	}
	return nil
}

// acceptAnyVersion consumes "*" or one of Poetry's synonyms for it, such as "x" and "*.*".
func (p *parser) acceptAnyVersion() bool {
	start := p.pos
	p.acceptFold("v")
	for p.accept("*") || p.acceptFold("x") {
		if isAlphanumeric(p.peek(0)) {
			break
		}
		if !p.accept(".") {
			return true
		}
	}
	p.pos = start
	return false
}

// finishWildcard validates the ".*" before the cursor, and consumes
// further ones where Poetry allows them, as in "1.*.*".
func (p *parser) finishWildcard(c Clause) error {
	offset := p.pos - len(".*")
	if c.Op.hasCap() || p.dialect == PEP440 && !c.Op.isEquality() {
		return errorAt(offset, `".*" cannot be used with %q`, c.Op)
	}
	f := c.Version.fields()
	hasSuffix := f != pep440Fields{epoch: f.epoch, release: f.release}
	if p.dialect == PEP440 && hasSuffix {
		return errorAt(offset, `".*" can only follow plain numbers`)
	}
	mayRepeat := p.dialect == Poetry && !hasSuffix && c.Version.Precision() <= 3
	if mayRepeat && (c.Op == Bare || c.Op.isEquality()) {
		for p.accept(".*") {
			continue
		}
	}
	return nil
}
