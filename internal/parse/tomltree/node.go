// Package tomltree parses TOML into a tree that records the position of every key
// and value, and builds text edits that preserve the rest of the file.
package tomltree

import (
	"iter"
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/syntax"
)

// Span is a range of byte offsets. End is exclusive.
type Span = syntax.Span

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

// String returns the name of the type with its article, for messages.
func (k Kind) String() string {
	return [...]string{
		Table:    "a table",
		Array:    "an array",
		String:   "a string",
		Integer:  "a number",
		Float:    "a number",
		Bool:     "a boolean",
		DateTime: "a date",
	}[k]
}

// Form is how a table or an array was written.
type Form uint8

// The forms. Scalars are Inline.
const (
	Inline   Form = iota // { … } or [ … ]
	Header               // [table], or [[table]] for the array and each of its tables
	Dotted               // created by a dotted key, as a is by a.b = 1
	Implicit             // created by a longer header, as a is by [a.b]
)

// Node is a TOML value. Get, Is, String, Len and Children accept a nil Node, which means an absent value.
type Node struct {
	Kind Kind
	Form Form
	size int32 // the number of children
	// Key is the last part of the key. It is empty for an array item.
	Key     string
	KeySpan Span
	// Text is the decoded value of a string, or the source text of any other scalar.
	Text string
	// Span covers the value or, for a table that is not inline, the header or key that created it.
	Span Span
	// Start is the offset of the whole dotted key or header, or Span.Start if there is neither.
	Start  int
	Parent *Node

	// The children form a linked list, which avoids allocating a slice for each table.
	first, last, next *Node
	index             map[string]*Node // the children by key; nil below indexThreshold
}

// indexThreshold is the size from which a table uses a map instead of a linear search.
const indexThreshold = 32

// Get returns the value at a path of keys below n, or nil.
func (n *Node) Get(keys ...string) *Node {
	for _, key := range keys {
		if !n.Is(Table) {
			return nil
		}
		n = n.child(key)
	}
	return n
}

func (n *Node) child(key string) *Node {
	if n.index != nil {
		return n.index[key]
	}
	for child := n.first; child != nil; child = child.next {
		if child.Key == key {
			return child
		}
	}
	return nil
}

// Is reports whether n exists and has this kind.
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
		for child := n.first; child != nil; child = child.next {
			if !yield(child) {
				return
			}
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

// Place returns the span that a message about n should point at: its key if it has one, else its value.
func (n *Node) Place() Span {
	if n.KeySpan.End == 0 {
		return n.Span
	}
	return n.KeySpan
}

// Extent returns the span from the key of n to the end of its last descendant.
func (n *Node) Extent() Span {
	extent := Span{Start: n.Start, End: n.Span.End}
	if n.Form != Inline {
		for child := range n.Children() {
			extent.End = max(extent.End, child.Extent().End)
		}
	}
	return extent
}

// IsUnder reports whether a node is the value at a path of keys from the root, or is inside it. It accepts nil.
func (n *Node) IsUnder(keys ...string) bool {
	var path []string
	for ; n != nil && n.Parent != nil; n = n.Parent {
		path = append(path, n.Key)
	}
	slices.Reverse(path)
	return len(path) >= len(keys) && slices.Equal(path[:len(keys)], keys)
}

func (n *Node) add(child *Node) {
	child.Parent = n
	if n.first == nil {
		n.first = child
	} else {
		n.last.next = child
	}
	n.last = child
	n.size++
	switch {
	case n.index != nil:
		n.index[child.Key] = child
	case n.Kind == Table && n.size == indexThreshold:
		n.index = make(map[string]*Node, 2*indexThreshold)
		for member := range n.Children() {
			n.index[member.Key] = member
		}
	}
}
