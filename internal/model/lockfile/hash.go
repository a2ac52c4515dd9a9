package lockfile

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
)

// recipe says which tables go into the content-hash.
type recipe struct{ project, groups bool }

// recipeFor finds the way in which Poetry 2 takes the lock to match a manifest.
func (l *Lock) recipeFor(manifest *tomltree.Node) (recipe, bool) {
	r := recipe{project: true, groups: true}
	if r.hash(manifest) == l.hash.Text {
		return r, true
	}
	r.groups = false
	return r, manifest.Get("dependency-groups") != nil && l.writerBefore("2.3") && r.hash(manifest) == l.hash.Text
}

// Fresh reports whether Poetry 2 takes the lock to be made from the manifest with this root.
func (l *Lock) Fresh(manifest *tomltree.Node) bool {
	_, fresh := l.recipeFor(manifest)
	return fresh
}

// FreshForPoetry1 reports whether the lock's own Poetry, which reads only its own tables, takes it as fresh.
func (l *Lock) FreshForPoetry1(manifest *tomltree.Node) bool {
	return l.ByPoetry1() && recipe{}.hash(manifest) == l.hash.Text
}

// Refresh returns the edit that keeps a lock that was fresh for one manifest
// fresh for the next. ok is false if it was not fresh or needs no edit.
func (l *Lock) Refresh(before, after *tomltree.Node) (edit tomltree.Edit, ok bool) {
	r, fresh := l.recipeFor(before)
	if !fresh {
		if r = (recipe{}); !l.FreshForPoetry1(before) {
			return edit, false
		}
	}
	hash := r.hash(after)
	return l.document.Splice(tomltree.RefTo(l.hash, 0), 0, len(l.hash.Text), hash), hash != l.hash.Text
}

// ContentHash returns the hash that today's Poetry writes for the manifest with this root.
func ContentHash(manifest *tomltree.Node) string { return recipe{true, true}.hash(manifest) }

// hash digests the JSON that Python's json.dumps writes with sorted keys.
func (r recipe) hash(manifest *tomltree.Node) string {
	var project []*tomltree.Node
	for _, key := range [...]string{"dependencies", "optional-dependencies", "requires-python"} {
		if n := manifest.Get("project", key); n != nil && r.project {
			project = append(project, n)
		}
	}
	groups := manifest.Get("dependency-groups")
	hasGroups := r.groups && groups.Len() > 0
	standard := hasGroups || project != nil

	text := make([]byte, 0, 4096)
	if standard {
		if text = append(text, '{'); hasGroups {
			text = append(appendValue(append(text, `"dependency-groups": `...), groups), ", "...)
		}
		if project != nil {
			text = append(appendMembers(append(text, `"project": `...), project), ", "...)
		}
		text = append(text, `"tool": {"poetry": `...)
	}
	text = append(text, '{')
	for _, key := range [...]string{"dependencies", "dev-dependencies", "extras", "group", "source"} {
		if n := manifest.Get("tool", "poetry", key); n != nil || !standard && key != "group" {
			text = appendValue(appendKey(text, key), n)
		}
	}
	if text = append(text, '}'); standard {
		text = append(text, "}}"...)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

func appendKey(text []byte, key string) []byte {
	if text[len(text)-1] != '{' {
		text = append(text, ", "...)
	}
	return append(appendString(text, key), ": "...)
}

func appendMembers(text []byte, members []*tomltree.Node) []byte {
	slices.SortFunc(members, func(a, b *tomltree.Node) int { return strings.Compare(a.Key, b.Key) })
	text = append(text, '{')
	for _, member := range members {
		text = appendValue(appendKey(text, member.Key), member)
	}
	return append(text, '}')
}

func appendValue(text []byte, n *tomltree.Node) []byte {
	switch {
	case n == nil:
		return append(text, "null"...)
	case n.Kind == tomltree.Table:
		return appendMembers(text, slices.AppendSeq(make([]*tomltree.Node, 0, n.Len()), n.Children()))
	case n.Kind == tomltree.Array:
		text = append(text, '[')
		for item := range n.Children() {
			if text[len(text)-1] != '[' {
				text = append(text, ", "...)
			}
			text = appendValue(text, item)
		}
		return append(text, ']')
	case n.Kind == tomltree.String:
		return appendString(text, n.Text)
	}
	return append(text, n.Text...) // a boolean; Poetry refuses numbers and dates in these tables
}

func appendString(text []byte, value string) []byte {
	const plain, escaped = "\"\\\b\f\n\r\t", `"\bfnrt`
	text = append(text, '"')
	for _, r := range value {
		if ' ' <= r && r <= '~' && r != '"' && r != '\\' {
			text = append(text, byte(r))
		} else if i := strings.IndexRune(plain, r); i >= 0 {
			text = append(text, '\\', escaped[i])
		} else {
			for _, unit := range utf16.AppendRune(nil, r) {
				text = append(append(text, `\u`...), strconv.FormatUint(0x10000+uint64(unit), 16)[1:]...)
			}
		}
	}
	return append(text, '"')
}
