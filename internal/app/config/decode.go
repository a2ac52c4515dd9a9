package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/internal/base/gitignore"
	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// setting describes one key, so that a mistake can be reported with its line.
type setting struct {
	key     string
	kind    tomltree.Kind
	check   func(n *tomltree.Node) error // for the value, or each item of an array or a table
	members []setting
}

func settings() []setting {
	isRule := func(n *tomltree.Node) error {
		_, err := rules.Lookup(n.Text)
		return err
	}
	return []setting{
		{key: "select", kind: tomltree.Array, check: isRule},
		{key: "extend-select", kind: tomltree.Array, check: isRule},
		{key: "ignore", kind: tomltree.Array, check: isRule},
		{key: "severity", kind: tomltree.Table, check: func(n *tomltree.Node) error {
			if _, err := rules.Lookup(n.Key); err != nil {
				return err
			}
			return oneOf(Levels)(n)
		}},
		{key: "fail-on", kind: tomltree.String, check: oneOf(Thresholds)},
		{key: "exclude", kind: tomltree.Array},
		{key: "style", kind: tomltree.String, check: oneOf(Styles)},
		{key: "update", kind: tomltree.Table, members: []setting{
			{key: "strategy", kind: tomltree.String, check: oneOf(Strategies)},
			{key: "level", kind: tomltree.String, check: oneOf(Steps)},
			{key: "min-age", kind: tomltree.Integer, check: func(n *tomltree.Node) error {
				if _, err := strconv.ParseUint(n.Text, 0, 16); err != nil {
					return errors.New("min-age takes a number of days from 0 to 65535")
				}
				return nil
			}},
			{key: "pinned", kind: tomltree.Bool},
			{key: "split", kind: tomltree.Bool},
			{key: "only", kind: tomltree.Array},
			{key: "exclude", kind: tomltree.Array},
			{key: "group", kind: tomltree.Array},
			{key: "index-url", kind: tomltree.String},
		}},
	}
}

func oneOf[T ~string](choices []T) func(*tomltree.Node) error {
	return func(n *tomltree.Node) error { return Check(n.Key, T(n.Text), choices) }
}

// Error is a mistake in a configuration.
type Error struct {
	Path string
	Span tomltree.Span
	Line int
	Err  error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: bad configuration: %v", e.Path, e.Line, e.Err)
}

func errorAt(path string, d *tomltree.Document, at tomltree.Span, err error) error {
	return &Error{path, at, d.LineOf(at), err}
}

// decode reads the table of a document that is at path, in the folder dir.
func decode(path, dir string, d *tomltree.Document, table *tomltree.Node) (*Config, error) {
	if at, err := validate(table, setting{key: "the configuration", kind: tomltree.Table, members: settings()}); err != nil {
		return nil, errorAt(path, d, at.Place(), err)
	}
	// The decoder gets this table alone: it is slow on a large file, and not safe on a deep one.
	var text strings.Builder
	for n := range table.Children() {
		text.WriteString(tomltree.Quote(n.Key) + " = " + inline(n) + "\n")
	}
	c := &Config{dir: dir}
	if _, err := toml.Decode(text.String(), c); err != nil {
		return nil, errorAt(path, d, table.Place(), err)
	}
	patterns := make([]string, len(c.Exclude))
	for i, pattern := range c.Exclude {
		if patterns[i] = pattern; strings.HasPrefix(pattern, "./") {
			patterns[i] = pattern[1:]
		}
	}
	c.excluded = gitignore.Parse(patterns)
	return c, nil
}

func validate(n *tomltree.Node, s setting) (*tomltree.Node, error) {
	switch {
	case n.Kind != s.kind && s.kind == tomltree.Integer:
		return n, fmt.Errorf("%s must be a whole number", s.key)
	case n.Kind != s.kind:
		return n, fmt.Errorf("%s must be %s, not %s", s.key, s.kind, n.Kind)
	case n.Kind != tomltree.Array && n.Kind != tomltree.Table && s.check != nil:
		return n, s.check(n)
	}
	for child := range n.Children() {
		inner := setting{key: "each value in " + s.key, kind: tomltree.String, check: s.check}
		if s.members != nil {
			i := slices.IndexFunc(s.members, func(member setting) bool { return member.key == child.Key })
			if i < 0 {
				return child, unknownKey(child.Key, s.members)
			}
			inner = s.members[i]
		}
		if at, err := validate(child, inner); err != nil {
			return at, err
		}
	}
	return nil, nil
}

func unknownKey(key string, members []setting) error {
	var keys []string
	for _, member := range members {
		keys = append(keys, member.key)
	}
	return fmt.Errorf("there is no key %.60q; the nearest is %q", key, suggest.Closest(key[:min(len(key), 60)], keys))
}

func inline(n *tomltree.Node) string {
	var members []string
	for child := range n.Children() {
		if n.Kind == tomltree.Table {
			members = append(members, tomltree.Quote(child.Key)+" = "+inline(child))
		} else {
			members = append(members, inline(child))
		}
	}
	switch n.Kind {
	case tomltree.Table:
		return "{" + strings.Join(members, ", ") + "}"
	case tomltree.Array:
		return "[" + strings.Join(members, ", ") + "]"
	case tomltree.String:
		return tomltree.Quote(n.Text)
	}
	return n.Text
}
