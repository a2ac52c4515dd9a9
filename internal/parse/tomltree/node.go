// Package tomltree reads TOML into a tree in which every key and value knows its
// bytes, and describes edits to those bytes.
package tomltree

import "iter"

// Span is a range of bytes whose end is exclusive.
type Span struct{ Start, End int }

// Contains reports whether other lies within s.
func (s Span) Contains(other Span) bool { return s.Start <= other.Start && other.End <= s.End }

// Kind is the type of a value.
type Kind uint8

// The types of TOML.
const (
	Table Kind = iota
	Array
	String
	Integer
	Float
	Bool
	DateTime
)

// String names the type with its article, for messages.
func (k Kind) String() string {
	return [...]string{"a table", "an array", "a string", "a number", "a number", "a boolean", "a date"}[k]
}

// Form is how a table or an array was written.
type Form uint8

// The forms. Scalars are Inline.
const (
	Inline   Form = iota // { … } or [ … ]
	Header               // [table], or [[table]] for the array and each of its tables
	Dotted               // by a key such as a.b = 1
	Implicit             // by a header further down, as a is by [a.b]
)

// Node is a value. Its methods accept nil, which stands for a value that is absent.
type Node struct {
	Kind Kind
	Form Form
	size int32
	// Key is the last part of the key. An array's item has none.
	Key     string
	KeySpan Span
	// Text is a decoded string, or another scalar as written.
	Text string
	// Span is the value, or for a table that is not inline the header or key that made it.
	Span Span
	// Start is where the value's whole key, or else its Span, starts.
	Start  int
	Parent *Node

	first, last, next *Node
	index             map[string]*Node
}

// indexFrom is the size from which a table is searched by a map rather than in order.
const indexFrom = 32

// Get follows keys through tables.
func (n *Node) Get(keys ...string) *Node {
	for _, key := range keys {
		switch {
		case n == nil || n.Kind != Table:
			return nil
		case n.index != nil:
			n = n.index[key]
		default:
			for n = n.first; n != nil && n.Key != key; {
				n = n.next
			}
		}
	}
	return n
}

// Is reports whether n is there and of this kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Kind == kind }

// String returns the text of a string, and "" for any other value.
func (n *Node) String() string {
	if !n.Is(String) {
		return ""
	}
	return n.Text
}

// Len counts the members of a table or an array.
func (n *Node) Len() int {
	if n == nil {
		return 0
	}
	return int(n.size)
}

// Children yields the members of a table or an array in written order.
func (n *Node) Children() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for child := n.first; child != nil && yield(child); {
			child = child.next
		}
	}
}

// Walk visits n and everything below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for child := range n.Children() {
		child.Walk(visit)
	}
}

// Place is what a message about n should point at: its key if it has one.
func (n *Node) Place() Span {
	if n.KeySpan.End == 0 {
		return n.Span
	}
	return n.KeySpan
}

// Extent runs from the key to the end of the last thing that belongs to n.
func (n *Node) Extent() Span {
	extent := Span{n.Start, n.Span.End}
	if n.Form != Inline {
		for child := range n.Children() {
			extent.End = max(extent.End, child.Extent().End)
		}
	}
	return extent
}

func (n *Node) add(child *Node) {
	if child.Parent = n; n.first == nil {
		n.first = child
	} else {
		n.last.next = child
	}
	n.last = child
	n.size++
	switch {
	case n.index != nil:
		n.index[child.Key] = child
	case n.Kind == Table && n.size == indexFrom:
		n.index = make(map[string]*Node, 2*indexFrom)
		for member := range n.Children() {
			n.index[member.Key] = member
		}
	}
}

// Ref ties a value of the public model to its syntax without exporting the
// tree: the model embeds it, and only [Of] and [Document.Splice] can read it.
type Ref struct {
	node   *Node
	offset int // where the value starts in the node's decoded text
}

// RefTo returns a reference to the text of n from this offset on.
func RefTo(n *Node, offset int) Ref { return Ref{n, offset} }

func (r Ref) ref() Ref { return r }

// Referrer is a type that embeds a [Ref].
type Referrer interface{ ref() Ref }

// Of returns the node that a value was read from.
func Of[R Referrer](value R) *Node { return value.ref().node }

// Handle does for a document what [Ref] does for a node.
type Handle struct{ document *Document }

// HandleOf returns the handle of a document.
func HandleOf(d *Document) Handle { return Handle{d} }

func (h Handle) handle() Handle { return h }

// DocumentOf returns the document of a value that embeds a [Handle].
func DocumentOf(holder interface{ handle() Handle }) *Document { return holder.handle().document }
