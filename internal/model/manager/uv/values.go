package uv

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/base/phrase"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func isTrue(n *tomltree.Node) bool { return n.Is(tomltree.Bool) && n.Text == "true" }

func isFalse(n *tomltree.Node) bool { return n.Is(tomltree.Bool) && n.Text == "false" }

// textOf returns a string value in the form that edits and findings take. It is unset for any other value.
func textOf(n *tomltree.Node) manifest.Text {
	if !n.Is(tomltree.String) {
		return manifest.Text{}
	}
	text := manifest.Text{Value: n.Text, Span: n.Span}
	tomltree.Link(&text, n)
	return text
}

// spanOf returns what a finding about a value points at. A table that is not inline has only its key or header.
func spanOf(n *tomltree.Node) manifest.Span {
	if n.Form == tomltree.Inline {
		return n.Span
	}
	return n.Place()
}

// nameOf names a value in a message.
func nameOf(n *tomltree.Node) string {
	if n.Parent.Kind == tomltree.Array {
		return "an item of " + nameOf(n.Parent)
	}
	return redact.Quote(n.Key)
}

func describeWrongType(n *tomltree.Node, want tomltree.Kind) (message, help string) {
	message = fmt.Sprintf("%s must be %s, not %s", nameOf(n), want, n.Kind)
	switch {
	case want == tomltree.Bool:
		return message, "use true or false, without quotes"
	case want == tomltree.String && n.Len() == 0:
		return message, "put the value in quotes"
	case want == tomltree.Array && n.Form == tomltree.Header:
		return message, "use double brackets in the header"
	case want == tomltree.Array:
		return message, "put the value in square brackets"
	}
	return message, "replace it with " + want.String()
}

// expect reports whether n exists and has the wanted type. uv stops at a wrong type.
func (c *config) expect(n *tomltree.Node, want tomltree.Kind, topic project.Topic) bool {
	if n != nil && n.Kind != want {
		message, help := describeWrongType(n, want)
		c.faults.reject(topic, spanOf(n), message, help)
	}
	return n.Is(want)
}

// expectKeys reports whether a table has only known keys. uv stops at any other. noun names the table.
func (c *config) expectKeys(table *tomltree.Node, known []string, noun string, topic project.Topic) bool {
	valid := true
	for n := range table.Children() {
		if slices.Contains(known, n.Key) {
			continue
		}
		valid = false
		c.faults.reject(topic, n.Place(),
			fmt.Sprintf("unknown key %s in %s%s", redact.Quote(n.Key), noun, suggest.DidYouMean(n.Key, known)),
			"the keys are "+phrase.List(known, "and"))
	}
	return valid
}

// expectName returns the normalized name of a package, an extra or a group, or "" if n is missing or is not one.
func (c *config) expectName(n *tomltree.Node, topic project.Topic) string {
	if !c.expect(n, tomltree.String, topic) {
		return ""
	}
	if !pkgname.Valid(n.Text) {
		c.faults.reject(topic, n.Span, redact.Quote(n.Text)+" is not a valid name",
			`give only a name, which can contain letters, digits, "-", "_" and "."`)
		return ""
	}
	return pkgname.Normalize(n.Text)
}

// expectMarker returns the marker in a string. ok is false if it cannot be read.
func (c *config) expectMarker(n *tomltree.Node, topic project.Topic) (m marker.Marker, ok bool) {
	if !c.expect(n, tomltree.String, topic) {
		return m, false
	}
	parsed, err := marker.Parse(n.Text)
	syntax, _ := errors.AsType[*constraints.SyntaxError](err)
	if err != nil && !syntax.OverLimit && !acceptsMarker(n.Text) {
		c.faults.reject(topic, n.Span, fmt.Sprintf("%s is not a valid marker: %v", redact.Quote(n.Text), err),
			`a marker looks like "python_version < '3.12' and sys_platform == 'linux'"`)
	}
	return parsed.Marker, err == nil
}

// firstKey returns the first of some keys that a table has, or nil.
func firstKey(table *tomltree.Node, keys ...string) *tomltree.Node {
	for _, key := range keys {
		if n := table.Get(key); n != nil {
			return n
		}
	}
	return nil
}

// oneOrMany returns the items of an array, or else the value itself.
func oneOrMany(n *tomltree.Node) []*tomltree.Node {
	switch {
	case n == nil:
		return nil
	case n.Kind == tomltree.Array:
		return slices.Collect(n.Children())
	}
	return []*tomltree.Node{n}
}
