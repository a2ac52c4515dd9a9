package tomltree

import "slices"

// KeyPath is the keys that lead from the root to a value, through any arrays. "*" stands for any key.
type KeyPath []string

// Expand returns an array that [Parse] skipped with its items, whose spans are meaningless. It accepts nil.
func (d *Document) Expand(skipped *Node) *Node {
	if !skipped.Is(Array) || skipped.Form != Inline {
		return skipped
	}
	const key = "items"
	return Parse([]byte(key + "=" + d.Raw(skipped.Span))).Root.Get(key)
}

// skips reports whether the array under a key of a table is to be left empty.
func (b *builder) skips(table *Node, key string) bool {
	return slices.ContainsFunc(b.skip, func(path KeyPath) bool {
		last := len(path) - 1
		return (path[last] == key || path[last] == "*") && table.isAt(path[:last])
	})
}

// isAt reports whether these keys lead from the root to n.
func (n *Node) isAt(keys KeyPath) bool {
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
