// Package owntable finds the table that holds this tool's configuration under a wrong name.
package owntable

import (
	"cmp"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// Key is the table's key under [tool].
const Key = "pylint-deps"

// Misspelled returns a table that was meant to be [tool.pylint-deps] together with its dotted name, or nil.
func Misspelled(root *tomltree.Node) (table *tomltree.Node, name string) {
	tool := root.Get("tool")
	table = cmp.Or(lookalikeIn(tool), tool.Get("pylint", "deps"), lookalikeIn(root), lookalikeIn(root.Get("tools")))
	for n := table; n != nil && n.Parent != nil; n = n.Parent {
		name = n.Key + "." + name
	}
	return table, strings.TrimSuffix(name, ".")
}

func lookalikeIn(parent *tomltree.Node) *tomltree.Node {
	for n := range parent.Children() {
		isRight := n.Key == Key && parent.Key == "tool"
		if n.Kind == tomltree.Table && !isRight && isLookalike(n.Key) {
			return n
		}
	}
	return nil
}

// isLookalike compares each word by itself, because a plugin such as pylint-json is as near as a typo in the whole.
func isLookalike(key string) bool {
	const linter = "pylint"
	if len(key) <= len(linter) || len(key) > len("pylint-dependencies") {
		return false
	}
	letters := strings.ReplaceAll(pkgname.Normalize(key), "-", "")
	isNear := func(word, right string) bool { return word == right || suggest.Nearest(word, []string{right}) != "" }
	if rest, ok := strings.CutPrefix(letters, linter); ok {
		return rest == "dependencies" || isNear(rest, "deps")
	}
	start, ok := strings.CutSuffix(letters, "deps")
	return ok && isNear(start, linter)
}
