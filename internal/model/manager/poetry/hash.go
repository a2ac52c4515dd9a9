package poetry

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// hashScheme says which tables go into the content-hash.
type hashScheme uint8

const (
	poetry1Scheme       hashScheme = iota // only [tool.poetry]
	schemeWithoutGroups                   // also [project], as before Poetry 2.3
	currentScheme                         // also [dependency-groups]
)

// ContentHash returns the hash that today's Poetry writes for the manifest with this root table.
func ContentHash(root *tomltree.Node) string { return currentScheme.hash(root) }

func (scheme hashScheme) hash(root *tomltree.Node) string {
	sum := sha256.Sum256(scheme.content(root))
	return hex.EncodeToString(sum[:])
}

// content returns the JSON that Poetry hashes, byte for byte as Python's json.dumps writes it with sorted keys.
func (scheme hashScheme) content(root *tomltree.Node) []byte {
	var projectKeys []*tomltree.Node
	for _, key := range [...]string{"dependencies", "optional-dependencies", "requires-python"} {
		if value := root.Get("project", key); value != nil && scheme != poetry1Scheme {
			projectKeys = append(projectKeys, value)
		}
	}
	groups := root.Get("dependency-groups")
	hasGroups := scheme == currentScheme && groups.Len() > 0

	text := make([]byte, 0, 4096)
	if !hasGroups && projectKeys == nil {
		return appendPoetryTables(text, root, true)
	}
	text = append(text, '{')
	if hasGroups {
		text = appendKey(text, "dependency-groups")
		text = appendValue(text, groups)
	}
	if projectKeys != nil {
		text = appendKey(text, "project")
		text = appendObject(text, projectKeys)
	}
	text = appendKey(text, "tool")
	text = append(text, `{"poetry": `...)
	text = appendPoetryTables(text, root, false)
	return append(text, "}}"...)
}

// appendPoetryTables writes the relevant keys of [tool.poetry]. In the legacy layout,
// a missing key is written as null, except for "group", which was added later.
func appendPoetryTables(text []byte, root *tomltree.Node, legacy bool) []byte {
	text = append(text, '{')
	for _, key := range [...]string{"dependencies", "dev-dependencies", "extras", "group", "source"} {
		value := root.Get("tool", "poetry", key)
		if value != nil || legacy && key != "group" {
			text = appendKey(text, key)
			text = appendValue(text, value)
		}
	}
	return append(text, '}')
}

func appendKey(text []byte, key string) []byte {
	if isFirst := text[len(text)-1] == '{'; !isFirst {
		text = append(text, ", "...)
	}
	text = appendString(text, key)
	return append(text, ": "...)
}

// appendObject sorts members in place.
func appendObject(text []byte, members []*tomltree.Node) []byte {
	slices.SortFunc(members, func(a, b *tomltree.Node) int { return strings.Compare(a.Key, b.Key) })
	text = append(text, '{')
	for _, member := range members {
		text = appendKey(text, member.Key)
		text = appendValue(text, member)
	}
	return append(text, '}')
}

func appendValue(text []byte, value *tomltree.Node) []byte {
	if value == nil {
		return append(text, "null"...)
	}
	switch value.Kind {
	case tomltree.Table:
		members := make([]*tomltree.Node, 0, value.Len())
		return appendObject(text, slices.AppendSeq(members, value.Children()))
	case tomltree.Array:
		text = append(text, '[')
		separator := ""
		for item := range value.Children() {
			text = append(text, separator...)
			text = appendValue(text, item)
			separator = ", "
		}
		return append(text, ']')
	case tomltree.String:
		return appendString(text, value.Text)
	}
	return append(text, value.Text...) // a boolean; Poetry rejects numbers and dates in these tables
}

// appendString escapes everything but printable ASCII, as Python does.
func appendString(text []byte, value string) []byte {
	// Each character of the first string is escaped with the character below it.
	const (
		special = "\"\\\b\f\n\r\t"
		letters = `"\bfnrt`
	)
	text = append(text, '"')
	for _, r := range value {
		if ' ' <= r && r <= '~' && r != '"' && r != '\\' {
			text = append(text, byte(r))
		} else if i := strings.IndexRune(special, r); i >= 0 {
			text = append(text, '\\', letters[i])
		} else {
			for _, unit := range utf16.AppendRune(nil, r) {
				text = fmt.Appendf(text, `\u%04x`, unit)
			}
		}
	}
	return append(text, '"')
}
