package fixer

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

var errOutsideBlock = errors.New("the edit would reach outside the comments of the script block")

func isScript(m *manifest.Manifest) bool { return tomltree.DocumentOf(m).Script != nil }

// tomlOf returns the TOML of a manifest before and after an edit. Every edit passes through here.
// For a script, it fails unless all bytes outside the block are the same, and all lines inside it are comments.
func tomlOf(old, edited *manifest.Manifest) (before, after string, err error) {
	if !isScript(old) {
		return old.Source, edited.Source, nil
	}
	oldParts, hadBlock := splitScript(old.Source)
	editedParts, hasBlock := splitScript(edited.Source)
	if !hadBlock || !hasBlock || oldParts.head != editedParts.head || oldParts.tail != editedParts.tail {
		return "", "", errOutsideBlock
	}
	return oldParts.toml(), editedParts.toml(), nil
}

// scriptParts are the comments inside a script's block, and all that comes before and after them.
type scriptParts struct{ head, comments, tail string }

// blockPattern is the one in PEP 723, extended to CRLF, a byte-order mark and an empty block.
// It stands in for the loader's own search, so that a bug in that cannot hide a broken edit.
var blockPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)(?:^|\A\x{FEFF})# /// script\r?\n((?:#(?: .*|\r)?\n)*)# ///(?:\r?\n|\z)`)
})

func splitScript(text string) (parts scriptParts, hasBlock bool) {
	match := blockPattern().FindStringSubmatchIndex(text)
	if match == nil {
		return parts, false
	}
	start, end := match[2], match[3]
	return scriptParts{head: text[:start], comments: text[start:end], tail: text[end:]}, true
}

func (p scriptParts) toml() string {
	var text strings.Builder
	for line := range strings.Lines(p.comments) {
		text.WriteString(strings.TrimPrefix(line[len("#"):], " "))
	}
	return text.String()
}
