package tomltree

import (
	"errors"
	"fmt"
	"strings"
	"unsafe"

	"github.com/pelletier/go-toml/v2/unstable"
)

// MaxDepth is how deep keys, arrays and tables may nest.
const MaxDepth = 64

// Document is a parsed file.
type Document struct {
	// Source is the text that spans refer to: the file, decoded if it is not plain UTF-8.
	Source string
	// Root is nil if the text is not TOML.
	Root     *Node
	Comments []Span
	// Encoding says why the file is not plain UTF-8, if Source had to be decoded.
	Encoding *Fault
	// Recode turns the bytes of such a file into Source.
	Recode Edit
	// Invalid says why Root is nil.
	Invalid *Fault
	// Newer lists the syntax that TOML has only since 1.1.
	Newer []Fault
}

// Fault is something wrong at a place, with the way out if one is known.
type Fault struct {
	Span          Span
	Message, Help string
	TooDeep       bool
}

func (f *Fault) Error() string { return f.Message }

// Parse reads a file. It keeps data, which must not change afterwards.
// skip is a path of keys from the root, through any arrays. The values there are checked, but left out of the tree.
func Parse(data []byte, skip ...string) *Document {
	d := &Document{}
	size := len(data)
	data, d.Encoding, d.Invalid = decode(data)
	// Sharing the bytes spares a copy of every lock file.
	d.Source = unsafe.String(unsafe.SliceData(data), len(data))
	if d.Invalid != nil {
		return d
	}
	if d.Encoding != nil {
		if d.Recode = (Edit{0, size, d.Source}); d.Encoding.Message == hasByteOrderMark {
			d.Recode = Edit{End: size - len(data)}
		}
	}
	b := builder{Document: d, skip: skip}
	b.parser.Reset(data)
	root, fault := b.build()
	if fault != nil {
		d.Invalid, d.Comments, d.Newer = explain(d.Source, fault), nil, nil
		return d
	}
	d.Root = root
	return d
}

// builder adds what the parser leaves out: the tree, the rules against
// defining a key twice, and the spans of headers, arrays and comments.
type builder struct {
	*Document
	parser unstable.Parser
	skip   []string
	pos    int // the end of what was last read
	arena  []Node
}

func (b *builder) node(n Node) *Node {
	if len(b.arena) == 0 {
		b.arena = make([]Node, min(8+(len(b.Source)-b.pos)/32, 64))
	}
	slot := &b.arena[0]
	*slot, b.arena = n, b.arena[1:]
	return slot
}

func (b *builder) build() (*Node, *Fault) {
	root := b.node(Node{Kind: Table, Form: Header})
	table, depth := root, 0
	for b.parser.NextExpression() {
		var fault *Fault
		b.skipTrivia()
		if expression := b.parser.Expression(); expression.Kind == unstable.KeyValue {
			fault = b.keyValue(table, expression, depth)
		} else {
			table, depth, fault = b.header(root, expression)
		}
		if fault != nil {
			return nil, fault
		}
	}
	if err := b.parser.Error(); err != nil {
		fault := &Fault{Span: Span{b.pos, b.pos}, Message: err.Error()}
		if cause, ok := errors.AsType[*unstable.ParserError](err); ok {
			end := len(b.Source)
			start := min(max(cap(b.parser.Data())-cap(cause.Highlight), 0), end)
			fault.Span = Span{start, min(start+len(cause.Highlight), end)}
		}
		if strings.Contains(fault.Message, "levels deep") {
			return nil, tooDeep(fault.Span)
		}
		return nil, fault
	}
	b.skipTrivia()
	return root, nil
}

func tooDeep(at Span) *Fault {
	return &Fault{Span: at, Message: fmt.Sprintf("it is nested deeper than the limit of %d levels", MaxDepth), TooDeep: true}
}

// skipTrivia moves to the next token, and reports what it passed.
func (b *builder) skipTrivia() (newline, comma bool) {
	for ; b.pos < len(b.Source); b.pos++ {
		switch b.Source[b.pos] {
		case ' ', '\t', '\r', '=':
		case '\n':
			newline = true
		case ',':
			comma = true
		case '#':
			end := len(b.Source)
			if length := strings.IndexByte(b.Source[b.pos:], '\n'); length >= 0 {
				end = b.pos + len(strings.TrimSuffix(b.Source[b.pos:b.pos+length], "\r"))
			}
			b.Comments, b.pos = append(b.Comments, Span{b.pos, end}), end-1
		default:
			return newline, comma
		}
	}
	return newline, comma
}

func spanOf(n *unstable.Node) Span {
	return Span{int(n.Raw.Offset), int(n.Raw.Offset + n.Raw.Length)}
}

// text returns the decoded key or scalar, without a copy where it has no escapes.
func (b *builder) text(n *unstable.Node) string {
	start := cap(b.parser.Data()) - cap(n.Data)
	if len(n.Data) > 0 && 0 <= start && start < len(b.Source) && &b.parser.Data()[start] == &n.Data[0] {
		return b.Source[start : start+len(n.Data)]
	}
	b.checkEscapes(spanOf(n))
	return string(n.Data)
}

func (b *builder) header(root *Node, expression *unstable.Node) (*Node, int, *Fault) {
	start, brackets := b.pos, 1
	if expression.Kind == unstable.ArrayTable {
		brackets = 2
	}
	table, depth := root, 0
	for key := expression.Child(); ; key = key.Next() {
		at := spanOf(key)
		if depth++; depth > MaxDepth {
			return nil, 0, tooDeep(at)
		}
		name := b.text(key)
		child := table.Get(name)
		isNew := child == nil
		if isNew {
			child = b.node(Node{Kind: Table, Form: Implicit, Key: name, KeySpan: at, Span: at, Start: start})
			table.add(child)
		}
		if key.Next() != nil {
			if child.Form == Inline {
				return nil, 0, b.defined(child, at)
			}
			if table = child; child.Kind == Array {
				table = child.last
			}
			continue
		}
		b.pos = at.End + strings.IndexByte(b.Source[at.End:], ']') + brackets
		header := Span{start, b.pos}
		switch {
		case brackets == 1 && child.Form == Implicit:
			child.Form, child.KeySpan, child.Span, child.Start = Header, at, header, start
			return child, depth, nil
		case brackets == 2 && isNew:
			child.Kind, child.Form, child.Span = Array, Header, header
		case brackets == 1 || child.Kind != Array || child.Form != Header:
			return nil, 0, b.defined(child, at)
		}
		item := b.node(Node{Kind: Table, Form: Header, Span: header, Start: start})
		child.add(item)
		return item, depth, nil
	}
}

func (b *builder) defined(first *Node, again Span) *Fault {
	return &Fault{
		Span:    again,
		Message: fmt.Sprintf("duplicate key %.60q, which is already defined on line %d", first.Key, b.LineOf(first.KeySpan)),
		Help:    "keep one definition, or merge the two",
	}
}

func (b *builder) keyValue(table *Node, expression *unstable.Node, depth int) *Fault {
	start := b.pos
	for key := expression.Value().Next(); ; key = key.Next() {
		at := spanOf(key)
		if depth++; depth > MaxDepth {
			return tooDeep(at)
		}
		name, last := b.text(key), key.Next() == nil
		child := table.Get(name)
		if child != nil && (last || child.Form != Dotted && child.Form != Implicit) {
			return b.defined(child, at)
		}
		if child == nil {
			child = b.node(Node{Kind: Table, Key: name, KeySpan: at, Span: at, Start: start})
			table.add(child)
		}
		if !last {
			child.Form, table = Dotted, child
			continue
		}
		if b.skip != nil && child.isAt(b.skip) {
			b.pos = spanOf(expression).End
			return nil
		}
		b.pos = at.End
		return b.value(child, expression.Value(), depth)
	}
}

// isAt reports whether these keys lead from the root to n, through any arrays.
func (n *Node) isAt(keys []string) bool {
	for ; n.Parent != nil; n = n.Parent {
		if n.Parent.Kind == Array {
			continue
		}
		last := len(keys) - 1
		if last < 0 || keys[last] != n.Key {
			return false
		}
		keys = keys[:last]
	}
	return len(keys) == 0
}

func (b *builder) value(n *Node, value *unstable.Node, depth int) *Fault {
	b.skipTrivia()
	n.Span.Start = b.pos
	switch value.Kind {
	case unstable.Array, unstable.InlineTable:
		return b.container(n, value, depth)
	case unstable.String:
		n.Kind = String
	case unstable.Integer:
		n.Kind = Integer
	case unstable.Float:
		n.Kind = Float
	case unstable.Bool:
		n.Kind = Bool
	default:
		n.Kind = DateTime
	}
	n.Text, n.Span = b.text(value), spanOf(value)
	b.pos = n.Span.End
	if n.Kind == DateTime {
		return b.checkDateTime(n)
	}
	return nil
}

func (b *builder) container(n *Node, value *unstable.Node, depth int) *Fault {
	if b.pos++; depth >= MaxDepth {
		return tooDeep(Span{n.Span.Start, b.pos})
	}
	if n.Kind = Table; value.Kind == unstable.Array {
		n.Kind = Array
	}
	broken := false
	for member := value.Child(); ; member = member.Next() {
		newline, comma := b.skipTrivia()
		broken = broken || newline
		var fault *Fault
		switch {
		case member == nil:
			b.pos++
			n.Span.End = b.pos
			b.checkInlineTable(n, broken, comma)
			return nil
		case n.Kind == Table:
			fault = b.keyValue(n, member, depth)
		default:
			item := b.node(Node{Start: b.pos})
			n.add(item)
			fault = b.value(item, member, depth+1)
		}
		if fault != nil {
			return fault
		}
	}
}
