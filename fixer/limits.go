package fixer

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// These bound the TOML that is changed, because every pass reads it several times, and with two parsers.
const (
	maxBytes  = 1 << 20
	maxValues = 20_000
	// maxKeyBytes includes the tables that a key is in. The second parser copies all of that for each key.
	maxKeyBytes = 1 << 10
)

// checkLimits refuses a manifest that would take too long to prove anything about.
func checkLimits(m *manifest.Manifest) error {
	document := tomltree.DocumentOf(m)
	if document.Root == nil {
		return nil
	}
	size := len(m.Source)
	if document.Script != nil {
		size = len(document.Raw(document.Script.Block))
	}
	values, longestKey := measure(document.Root)
	switch {
	case values > maxValues:
		return fmt.Errorf("it has %d values, and the limit for changing a manifest is %d", values, maxValues)
	case size > maxBytes:
		return fmt.Errorf("it is larger than the limit of %d MiB for changing a manifest", maxBytes>>20)
	case longestKey > maxKeyBytes:
		return fmt.Errorf("it has a key longer than the limit of %d KiB for changing a manifest", maxKeyBytes>>10)
	}
	return nil
}

// measure returns the number of values below a node, and the length of the longest path of keys to one.
func measure(n *tomltree.Node) (values, longestKey int) {
	for child := range n.Children() {
		below, rest := measure(child)
		values += 1 + below
		longestKey = max(longestKey, len(child.Key)+rest)
	}
	return values, longestKey
}
