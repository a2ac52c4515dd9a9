package constraints

import "strings"

// Parse reads a constraint. An error is a [*SyntaxError].
// Only PEP 440 accepts an empty text, which allows every version.
func Parse(text string, dialect Dialect) (Constraint, error) {
	if err := checkLength(text); err != nil {
		return Constraint{}, err
	}
	p := parser{scanner{text: text}, dialect}
	if p.skipSpace(); p.done() {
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
		if alternatives = append(alternatives, clauses); p.done() {
			return Join(alternatives...), nil
		}
		if dialect != Poetry {
			return Constraint{}, errorAt(p.pos, `only Poetry's own tables have "||"`)
		}
		_ = p.accept("||") || p.accept("|")
		p.skipSpace()
	}
}

type parser struct {
	scanner
	dialect Dialect
}

// alternative reads clauses up to a "|" or the end.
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
			return nil, errorAt(clause.End, "only a comma and spaces may stand between clauses")
		}
	}
}

func (p *parser) missingComma() error {
	switch c := p.peek(0); {
	case strings.IndexByte("<>=!^~", c) >= 0:
		return errorAt(p.pos, "a comma is missing before %q", string(c))
	case c == '.' && p.peek(1)|0x20 == 'x':
		return errorAt(p.pos+1, `the wildcard is "*", not "x"`)
	}
	return p.unexpected("after the version")
}

// Longer operators come before those that they start with.
var operators = [...]Op{GreaterEqual, Caret, LessEqual, Diamond, Less, Greater, Arbitrary, Equal, Assign, NotEqual, Compatible, Tilde}

func (p *parser) clause() (Clause, error) {
	c := Clause{Start: p.pos, dialect: p.dialect}
	for _, op := range operators {
		if p.accept(string(op)) {
			c.Op = op
			break
		}
	}
	if p.skipSpace(); c.Op != Bare && strings.IndexByte("<>=^~", p.peek(0)) >= 0 {
		written := p.text[c.Start:p.pos] + p.while(func(c byte) bool { return strings.IndexByte("<>=^~", c) >= 0 })
		return c, errorAt(c.Start, "%.20q is not an operator", written)
	}
	if err := p.checkOperator(c); err != nil {
		return c, err
	}
	err := p.operand(&c)
	c.End = p.pos
	return c, err
}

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
		default:
			return errorAt(c.Start, "the SemVer dialect has no %q; it has ^, >=, <=, >, < and bare versions", c.Op)
		}
	}
	return nil
}

func (p *parser) missingVersionOrOperator() error {
	if p.done() || isLetter(p.peek(0)) && !isDigit(p.peek(1)) {
		return p.missingVersion()
	}
	return p.unexpected("where an operator should be")
}

func (p *parser) operand(c *Clause) (err error) {
	start := p.pos
	switch {
	case c.Op == Arbitrary:
		if c.verbatim = p.while(func(c byte) bool { return c > ' ' && strings.IndexByte(",;)", c) < 0 }); c.verbatim == "" {
			return p.missingVersion()
		}
		c.Version, _ = ParseVersion(c.verbatim, PEP440)
		return nil
	case p.dialect == Poetry && c.Op == Bare && p.anyVersion():
		c.Wildcard = true
		return nil
	case p.dialect == Poetry && c.Op != Caret && c.Op != Tilde && c.Op != Compatible && p.accept("dev"):
		c.Version = Version{text: "0.0.dev0"}
		return nil
	}
	if c.Version, err = p.version(p.dialect); err != nil || p.dialect == SemVer {
		return err
	}
	if c.Wildcard = p.accept(".*"); c.Wildcard {
		return p.checkWildcard(*c)
	}
	switch public, _, _ := strings.Cut(p.text[start+1:p.pos], "+"); {
	case p.dialect == Poetry && public != strings.ToLower(public):
		c.verbatim = p.text[start:p.pos]
	case p.dialect != PEP440:
	case c.Op == Compatible && c.Version.Precision() < 2:
		return errorAt(start, `"~=" needs a version of at least two numbers`)
	case c.Op != Equal && c.Op != NotEqual && c.Version.Local() != "":
		return errorAt(start, `a local version (with "+") goes only with "==" and "!="`)
	}
	return nil
}

// anyVersion accepts "*" and its other spellings, such as "x" and "*.*".
func (p *parser) anyVersion() bool {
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

func (p *parser) checkWildcard(c Clause) error {
	f := c.Version.fields()
	plain := f == fields{epoch: f.epoch, release: f.release}
	switch {
	case c.Op == Caret, c.Op == Tilde, c.Op == Compatible, p.dialect == PEP440 && c.Op != Equal && c.Op != NotEqual:
		return errorAt(p.pos-2, `".*" does not go with %q`, c.Op)
	case p.dialect == PEP440 && !plain:
		return errorAt(p.pos-2, `".*" follows only plain numbers`)
	case p.dialect == Poetry && plain && c.Version.Precision() <= 3 && (c.Op == Bare || c.Op == Equal || c.Op == NotEqual):
		for p.accept(".*") {
			continue
		}
	}
	return nil
}
