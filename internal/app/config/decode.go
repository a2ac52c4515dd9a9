package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/pylint-deps/pylint-deps/internal/base/suggest"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/rules"
)

// setting describes one key. Values are validated on the syntax tree, so that an error can give its line.
type setting struct {
	key  string
	kind tomltree.Kind
	// check validates the value, or each item if the value is an array or a table. It may be nil.
	check func(n *tomltree.Node) error
	// members are the keys of a table that has fixed keys.
	members []setting
}

func settings() []setting {
	return []setting{
		{key: "extend", kind: tomltree.String, check: checkExtend},
		{key: "select", kind: tomltree.Array, check: checkSelected},
		{key: "extend-select", kind: tomltree.Array, check: checkSelected},
		{key: "ignore", kind: tomltree.Array, check: checkRuleName},
		{key: "severity", kind: tomltree.Table, check: checkSeverity},
		{key: "fail-on", kind: tomltree.String, check: oneOf(Thresholds)},
		{key: "exclude", kind: tomltree.Array},
		{key: "no-skip", kind: tomltree.Array},
		{key: "style", kind: tomltree.String, check: oneOf(Styles)},
		{key: "update", kind: tomltree.Table, members: []setting{
			{key: "strategy", kind: tomltree.String, check: oneOf(Strategies)},
			{key: "level", kind: tomltree.String, check: oneOf(Steps)},
			{key: "min-age", kind: tomltree.Integer, check: checkMinAge},
			{key: "pinned", kind: tomltree.Bool},
			{key: "split", kind: tomltree.Bool},
			{key: "only", kind: tomltree.Array},
			{key: "exclude", kind: tomltree.Array},
			{key: "group", kind: tomltree.Array},
			{key: "index-url", kind: tomltree.String},
		}},
	}
}

func checkExtend(n *tomltree.Node) error {
	if n.Text == "" {
		return errors.New("extend takes the path of a file")
	}
	if strings.Contains(n.Text, "://") { // it is not quoted, because it may have a password
		return errors.New("extend takes the path of a file, not a URL")
	}
	return nil
}

func checkSelected(n *tomltree.Node) error { return rules.Options{Select: []string{n.Text}}.Validate() }

func checkRuleName(n *tomltree.Node) error {
	_, err := rules.Lookup(n.Text)
	return err
}

func checkSeverity(n *tomltree.Node) error {
	if _, err := rules.Lookup(n.Key); err != nil {
		return err
	}
	return Check(n.Key, Level(n.Text), Levels)
}

func checkMinAge(n *tomltree.Node) error {
	if _, err := strconv.ParseUint(n.Text, 0, 16); err != nil {
		return errors.New("min-age takes a number of days from 0 to 65535")
	}
	return nil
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
	return fmt.Sprintf("%s:%d: invalid configuration: %v", e.Path, e.Line, e.Err)
}

func errorAt(path string, document *tomltree.Document, span tomltree.Span, err error) error {
	return &Error{Path: path, Span: span, Line: document.LineOf(span), Err: err}
}

// decode validates and reads a table of the document. path names the file in error messages.
func decode(path, absolute string, document *tomltree.Document, table *tomltree.Node) (*Config, error) {
	root := setting{key: "the configuration", kind: tomltree.Table, members: settings()}
	if invalid, err := validate(table, root); err != nil {
		return nil, errorAt(path, document, invalid.Place(), err)
	}
	// The decoder gets only this table, because it is slow on a large file and unsafe on a deeply nested one.
	var text strings.Builder
	for member := range table.Children() {
		text.WriteString(tomltree.Quote(member.Key) + " = " + inlineTOML(member) + "\n")
	}
	c := &Config{path: absolute}
	if _, err := toml.Decode(text.String(), c); err != nil {
		return nil, errorAt(path, document, table.Place(), err)
	}
	if extend := table.Get("extend"); extend != nil {
		c.extendPlace = Error{Path: path, Span: extend.Place(), Line: document.LineOf(extend.Place())}
	}
	for member := range table.Get("update").Children() {
		c.updateKeys = append(c.updateKeys, member.Key)
	}
	dir := filepath.Dir(absolute)
	c.excluded = newPatterns(dir, c.Exclude)
	c.neverSkipped = newPatterns(dir, c.NoSkip)
	return c, nil
}

// validate checks n and everything in it. With an error, it returns the first invalid node.
func validate(n *tomltree.Node, s setting) (invalid *tomltree.Node, err error) {
	isScalar := n.Kind != tomltree.Array && n.Kind != tomltree.Table
	switch {
	case n.Kind != s.kind && s.kind == tomltree.Integer:
		return n, fmt.Errorf("%s must be a whole number", s.key)
	case n.Kind != s.kind:
		return n, fmt.Errorf("%s must be %s, not %s", s.key, s.kind, n.Kind)
	case isScalar && s.check != nil:
		return n, s.check(n)
	}
	for child := range n.Children() {
		member, err := s.member(child.Key)
		if err != nil {
			return child, err
		}
		if invalid, err := validate(child, member); err != nil {
			return invalid, err
		}
	}
	return nil, nil
}

// member returns the setting for a value inside s. Without fixed keys, every such value is a string.
func (s setting) member(key string) (setting, error) {
	if s.members == nil {
		return setting{key: "each value in " + s.key, kind: tomltree.String, check: s.check}, nil
	}
	var known []string
	for _, member := range s.members {
		if member.key == key {
			return member, nil
		}
		known = append(known, member.key)
	}
	hint := suggest.DidYouMean(key, known)
	if hint == "" {
		hint = "; the keys are " + strings.Join(known, ", ")
	}
	return setting{}, fmt.Errorf("unknown key %.60q%s", key, hint)
}

// inlineTOML writes a value on one line.
func inlineTOML(n *tomltree.Node) string {
	var members []string
	switch n.Kind {
	case tomltree.Table:
		for child := range n.Children() {
			members = append(members, tomltree.Quote(child.Key)+" = "+inlineTOML(child))
		}
		return "{" + strings.Join(members, ", ") + "}"
	case tomltree.Array:
		for child := range n.Children() {
			members = append(members, inlineTOML(child))
		}
		return "[" + strings.Join(members, ", ") + "]"
	case tomltree.String:
		return tomltree.Quote(n.Text)
	}
	return n.Text
}
