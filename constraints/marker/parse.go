package marker

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
)

// Expression is a parsed marker: its meaning, and the comparisons as they were written.
type Expression struct {
	Marker
	Comparisons []Comparison
}

const (
	// maxDepth limits the nesting of parentheses.
	maxDepth = 64

	// The budget for parsing grows with the text, so the work for a whole file is linear in its size.
	stepsPerMarker = 1000
	stepsPerByte   = 16
)

// Parse parses a PEP 508 marker. Any error is a [*constraints.SyntaxError].
//
// A comparison on which installers disagree, such as sys_platform > 'darwin', is [Unknown].
func Parse(text string) (Expression, error) { return ParseWith(text, nil) }

// ParseWith is [Parse] for a tool with its own rules: read, unless it is nil, says where each comparison holds.
// It also gets those of two variables or two values, which have no Variable and are not listed in the result.
func ParseWith(text string, read func(Comparison) Marker) (Expression, error) {
	p := parser{text: text, read: read, budget: budget{steps: stepsPerMarker + stepsPerByte*len(text)}}
	if len(text) > constraints.MaxLength {
		reason := fmt.Sprintf("it is longer than the limit of %d KiB", constraints.MaxLength>>10)
		return Expression{}, p.overLimit(reason)
	}
	root, err := p.disjunction(0)
	if err != nil {
		return Expression{}, err
	}
	if p.pos < len(text) {
		return Expression{}, p.expected(`"and" or "or"`)
	}
	return Expression{Marker: Marker{root}, Comparisons: p.comparisons}, nil
}

type parser struct {
	budget
	text        string
	read        func(Comparison) Marker
	pos         int
	comparisons []Comparison
}

func (p *parser) fail(format string, args ...any) error {
	return &constraints.SyntaxError{Offset: p.pos, Reason: fmt.Sprintf(format, args...)}
}

func (p *parser) overLimit(reason string) error {
	return &constraints.SyntaxError{Offset: p.pos, Reason: reason, OverLimit: true}
}

func (p *parser) expected(what string) error {
	if p.pos == len(p.text) {
		return p.fail("%s is missing at the end", what)
	}
	found := p.word()
	if found == "" {
		r, _ := utf8.DecodeRuneInString(p.text[p.pos:])
		found = string(r)
	}
	return p.fail("expected %s, not %.20q", what, found)
}

func (p *parser) skipSpace() {
	for p.pos < len(p.text) && (p.text[p.pos] == ' ' || p.text[p.pos] == '\t') {
		p.pos++
	}
}

// word returns the identifier at the cursor without consuming it.
func (p *parser) word() string {
	end := p.pos
	for end < len(p.text) && pkgname.IsNameByte(p.text[end]) && p.text[end] != '-' {
		end++
	}
	return p.text[p.pos:end]
}

// accept skips spaces and consumes token if it is next. A keyword
// must be a whole word, so that "or" does not match the start of "order".
func (p *parser) accept(token string) bool {
	p.skipSpace()
	if !strings.HasPrefix(p.text[p.pos:], token) {
		return false
	}
	isKeyword := pkgname.IsNameByte(token[0])
	if isKeyword && p.word() != token {
		return false
	}
	p.pos += len(token)
	return true
}

func (p *parser) disjunction(depth int) (*node, error) {
	return p.series("or", p.or, func() (*node, error) { return p.conjunction(depth) })
}

func (p *parser) conjunction(depth int) (*node, error) {
	return p.series("and", p.and, func() (*node, error) { return p.term(depth) })
}

// series parses one or more items separated by keyword, and combines them.
func (p *parser) series(keyword string, combine func(x, y *node) *node, item func() (*node, error)) (*node, error) {
	items := make([]*node, 0, 4)
	for more := true; more; more = p.accept(keyword) {
		n, err := item()
		if err != nil {
			return nil, err
		}
		items = append(items, n)
	}
	// Combine neighbors pairwise, in rounds. Adding one item at a time would take quadratic time.
	for width := 1; width < len(items); width *= 2 {
		for i := 0; i+width < len(items); i += 2 * width {
			items[i] = combine(items[i], items[i+width])
		}
	}
	return items[0], nil
}

// term parses a comparison or a marker in parentheses.
func (p *parser) term(depth int) (*node, error) {
	if !p.accept("(") {
		return p.comparison()
	}
	if depth == maxDepth {
		return nil, p.overLimit(fmt.Sprintf("its parentheses are nested deeper than the limit of %d", maxDepth))
	}
	n, err := p.disjunction(depth + 1)
	if err == nil && !p.accept(")") {
		return nil, p.expected(`")"`)
	}
	return n, err
}

// operand is a variable or, if variable is empty, a quoted string.
type operand struct {
	variable Variable
	text     string
	start    int // the offset of text, after its opening quote
}

// operand parses one side of a comparison. expectValue only selects the error for an unknown word.
func (p *parser) operand(expectValue bool) (operand, error) {
	if p.accept(`'`) || p.accept(`"`) {
		start := p.pos
		openingQuote := p.text[start-1]
		length := strings.IndexByte(p.text[start:], openingQuote)
		if length < 0 {
			p.pos--
			return operand{}, p.fail("a quote is not closed")
		}
		p.pos += length + 1
		return operand{text: p.text[start : start+length], start: start}, nil
	}
	word := p.word()
	variable, known := lookUpVariable(word)
	switch {
	case known:
		p.pos += len(word)
		return operand{variable: variable}, nil
	case word == "":
		return operand{}, p.expected("a variable or a quoted value")
	case expectValue:
		return operand{}, p.fail("the value %.40s needs quotes", word)
	}
	return operand{}, p.fail("%.40q is not a marker variable%s", word, suggest.DidYouMean(word, variableNames()))
}

func (p *parser) operator() (Operator, error) {
	for _, op := range [...]Operator{"===", "==", "!=", "<=", ">=", "~=", "<", ">", In} {
		if p.accept(string(op)) {
			return op, nil
		}
	}
	start := p.pos
	if p.accept("not") && p.accept("in") {
		return NotIn, nil
	}
	p.pos = start
	if strings.HasPrefix(p.text[start:], "=") {
		return "", p.fail(`"=" is not an operator in a marker; equality is "=="`)
	}
	return "", p.expected(`an operator such as "=="`)
}

func (p *parser) comparison() (*node, error) {
	p.skipSpace()
	start := p.pos
	left, err := p.operand(false)
	if err != nil {
		return nil, err
	}
	op, err := p.operator()
	if err != nil {
		return nil, err
	}
	right, err := p.operand(left.variable != "")
	if err != nil {
		return nil, err
	}
	c := Comparison{Operator: op, Start: start, End: p.pos}
	switch {
	case left.variable == "" && right.variable != "":
		c.Reversed = true
		c.Variable = right.variable
		c.Value = left.text
		c.ValueStart = left.start
	case left.variable != "" && right.variable == "":
		c.Variable = left.variable
		c.Value = right.text
		c.ValueStart = right.start
	}
	if c.Variable != "" {
		p.comparisons = append(p.comparisons, c)
	}
	switch {
	case p.read != nil:
		return p.read(c).node(), nil
	case c.Variable == "" && left.variable == "":
		p.pos = start
		return nil, p.fail("both sides of %q are in quotes; remove the quotes from the variable", op)
	}
	n, err := c.node(&p.budget)
	if n == nil && err == nil {
		return Unknown(p.text[start:p.pos]).node(), nil
	}
	return n, err
}
