package tomltree

// Equal reports whether two values have the same content in the same order, however they are laid out.
// Either may be nil.
func Equal(a, b *Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	if a.Kind != b.Kind || a.Key != b.Key || a.Text != b.Text || a.size != b.size {
		return false
	}
	other := b.first
	for child := range a.Children() {
		if !Equal(child, other) {
			return false
		}
		other = other.next
	}
	return true
}

// DiffersAt reports whether two root tables differ at any of some paths of keys.
func DiffersAt(a, b *Node, paths ...[]string) bool {
	for _, path := range paths {
		if !Equal(a.Get(path...), b.Get(path...)) {
			return true
		}
	}
	return false
}
