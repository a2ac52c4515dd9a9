package tomltree

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// builder adds what go-toml's parser does not provide: the tree, the check
// for duplicate keys, and the spans of headers, arrays and comments.
type builder struct {
	*Document
	parser unstable.Parser
	// data has the bytes of Source. The parser has those from parserStart on.
	data        []byte
	parserStart int
	skip        []KeyPath
	pos         int    // the offset after the last token that was read
	arena       []Node // allocated but still unused nodes
	// linesBefore is how many lines of the file come before Source.
	linesBefore int
}

// newNode allocates nodes in batches, sized by how much of the file is left.
func (b *builder) newNode(n Node) *Node {
	if len(b.arena) == 0 {
		const minBatch, maxBatch, bytesPerNode = 8, 64, 32
		remaining := len(b.Source) - b.pos
		b.arena = make([]Node, min(minBatch+remaining/bytesPerNode, maxBatch))
	}
	allocated := &b.arena[0]
	b.arena = b.arena[1:]
	*allocated = n
	return allocated
}

func (b *builder) build() (*Node, *Fault) {
	root := b.newNode(Node{Kind: Table, Form: Header})
	table := root // the table of the most recent header
	depth := 0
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
		if b.skip != nil && depth < MaxDepth {
			b.readPlainLines(table)
		}
	}
	if err := b.parser.Error(); err != nil {
		return nil, b.parserFault(err)
	}
	b.skipTrivia()
	return root, nil
}

func (b *builder) parserFault(err error) *Fault {
	at := Span{Start: b.pos, End: b.pos}
	if cause, ok := errors.AsType[*unstable.ParserError](err); ok {
		at.Start = min(max(b.offsetOf(cause.Highlight), 0), len(b.Source))
		at.End = min(at.Start+len(cause.Highlight), len(b.Source))
	}
	if strings.Contains(err.Error(), "levels deep") { // the parser's own nesting limit
		return tooDeep(at)
	}
	return &Fault{Span: at, Message: err.Error()}
}

// offsetOf returns where a subslice of the parser's input starts. For any other slice the result is meaningless.
func (b *builder) offsetOf(subslice []byte) int { return cap(b.data) - cap(subslice) }

func tooDeep(at Span) *Fault {
	return &Fault{
		Span:    at,
		Message: fmt.Sprintf("it is nested deeper than the limit of %d levels", MaxDepth),
		TooDeep: true,
	}
}

// skipTrivia advances to the next key, value or bracket, and records the comments on the way.
// It reports whether it passed a newline and a comma.
func (b *builder) skipTrivia() (newline, comma bool) {
	for ; b.pos < len(b.Source); b.pos++ {
		switch b.Source[b.pos] {
		case ' ', '\t', '\r', '=':
			continue
		case '\n':
			newline = true
		case ',':
			comma = true
		case '#':
			end := len(b.Source)
			if length := strings.IndexByte(b.Source[b.pos:], '\n'); length >= 0 {
				end = b.pos + len(strings.TrimSuffix(b.Source[b.pos:b.pos+length], "\r"))
			}
			b.Comments = append(b.Comments, Span{Start: b.pos, End: end})
			b.pos = end - 1 // the loop advances to end
		default:
			return newline, comma
		}
	}
	return newline, comma
}

// resumeAt makes the parser go on from the start of the file, or from the end of a line.
func (b *builder) resumeAt(offset int) {
	b.parserStart = offset
	b.parser.Reset(b.data[offset:])
}

func (b *builder) spanOf(n *unstable.Node) Span {
	start := b.parserStart + int(n.Raw.Offset)
	return Span{Start: start, End: start + int(n.Raw.Length)}
}

// text returns a decoded key or scalar. Without escapes the parser returns a
// subslice of its input, so the text can be taken from Source without a copy.
func (b *builder) text(n *unstable.Node) string {
	start := b.offsetOf(n.Data)
	inRange := len(n.Data) > 0 && 0 <= start && start < len(b.Source)
	if inRange && &b.data[start] == &n.Data[0] {
		return b.Source[start : start+len(n.Data)]
	}
	b.checkEscapes(b.spanOf(n))
	return string(n.Data)
}

// header handles [a.b] or [[a.b]]. It returns the table that the following keys belong to, and its depth.
func (b *builder) header(root *Node, expression *unstable.Node) (*Node, int, *Fault) {
	start := b.pos
	table := root
	depth := 0
	for key := expression.Child(); ; key = key.Next() {
		at := b.spanOf(key)
		depth++
		if depth > MaxDepth {
			return nil, 0, tooDeep(at)
		}
		name := b.text(key)
		child := table.Get(name)
		isNew := child == nil
		if isNew {
			child = b.newNode(Node{Kind: Table, Form: Implicit, Key: name, KeySpan: at, Span: at, Start: start})
			table.add(child)
		}
		if key.Next() == nil {
			var fault *Fault
			b.pos = at.End + strings.IndexByte(b.Source[at.End:], ']')
			if expression.Kind == unstable.ArrayTable {
				b.pos += len("]]")
				table, fault = b.appendTable(child, isNew, at, Span{Start: start, End: b.pos})
			} else {
				b.pos += len("]")
				table, fault = b.defineTable(child, at, Span{Start: start, End: b.pos})
			}
			return table, depth, fault
		}
		if child.Form == Inline { // an inline value cannot be extended
			return nil, 0, b.duplicateKey(child, at)
		}
		table = child
		if child.Kind == Array {
			table = child.last // [a.b] refers to the most recent [[a]]
		}
	}
}

// defineTable handles the last key of a [table] header. The table may already exist, but only implicitly.
func (b *builder) defineTable(table *Node, key, header Span) (*Node, *Fault) {
	if table.Form != Implicit {
		return nil, b.duplicateKey(table, key)
	}
	table.Form = Header
	table.KeySpan = key
	table.Span = header
	table.Start = header.Start
	return table, nil
}

// appendTable handles the last key of an [[array]] header, and returns the array's new table.
func (b *builder) appendTable(array *Node, isNew bool, key, header Span) (*Node, *Fault) {
	if isNew {
		array.Kind = Array
		array.Form = Header
		array.Span = header
	}
	if array.Kind != Array || array.Form != Header {
		return nil, b.duplicateKey(array, key)
	}
	table := b.newNode(Node{Kind: Table, Form: Header, Span: header, Start: header.Start})
	array.add(table)
	return table, nil
}

func (b *builder) duplicateKey(first *Node, again Span) *Fault {
	line := b.linesBefore + b.LineOf(first.KeySpan)
	return &Fault{
		Span:    again,
		Message: fmt.Sprintf("duplicate key %.60q, which is already defined on line %d", first.Key, line),
		Help:    "keep one definition, or merge the two",
	}
}

// keyValue adds "a.b = value" to table, creating the tables that a dotted key implies.
func (b *builder) keyValue(table *Node, expression *unstable.Node, depth int) *Fault {
	start := b.pos
	// The parser lists the value first, followed by the parts of the key.
	for key := expression.Value().Next(); ; key = key.Next() {
		at := b.spanOf(key)
		depth++
		if depth > MaxDepth {
			return tooDeep(at)
		}
		name := b.text(key)
		isLastPart := key.Next() == nil
		child := table.Get(name)
		if child == nil {
			child = b.newNode(Node{Kind: Table, Key: name, KeySpan: at, Span: at, Start: start})
			table.add(child)
		} else if extensible := child.Form == Dotted || child.Form == Implicit; isLastPart || !extensible {
			return b.duplicateKey(child, at)
		}
		if !isLastPart {
			child.Form = Dotted
			table = child
			continue
		}
		b.pos = at.End
		if expression.Value().Kind == unstable.Array && b.skips(table, name) {
			b.skipTrivia()
			child.Kind = Array
			child.Span = Span{Start: b.pos, End: b.spanOf(expression).End}
			b.pos = child.Span.End
			return nil
		}
		return b.value(child, expression.Value(), depth)
	}
}

// value fills in n from the parser's value.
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
	n.Text = b.text(value)
	n.Span = b.spanOf(value)
	b.pos = n.Span.End
	if n.Kind == DateTime {
		return b.checkDateTime(n)
	}
	return nil
}

// container fills in an array or an inline table. The parser does not report where
// these end, so b.pos follows the members up to the closing bracket.
func (b *builder) container(n *Node, value *unstable.Node, depth int) *Fault {
	b.pos++ // the opening bracket
	if depth >= MaxDepth {
		return tooDeep(Span{Start: n.Span.Start, End: b.pos})
	}
	n.Kind = Table
	if value.Kind == unstable.Array {
		n.Kind = Array
	}
	multiline := false
	for member := value.Child(); member != nil; member = member.Next() {
		newline, _ := b.skipTrivia()
		multiline = multiline || newline
		var fault *Fault
		if n.Kind == Table {
			fault = b.keyValue(n, member, depth)
		} else {
			item := b.newNode(Node{Start: b.pos})
			n.add(item)
			fault = b.value(item, member, depth+1)
		}
		if fault != nil {
			return fault
		}
	}
	newline, trailingComma := b.skipTrivia()
	b.pos++ // the closing bracket
	n.Span.End = b.pos
	if n.Kind == Table {
		b.checkInlineTable(n, multiline || newline, trailingComma)
	}
	return nil
}
