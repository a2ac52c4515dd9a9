// Package edit describes changes to a manifest. It is the only place that writes TOML.
//
// A verb returns edits to the manifest's bytes, and applies nothing. The edits
// keep the comments, quotes and layout around them.
package edit

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/internal/parse/pep508"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

// Edit replaces a range of the manifest's bytes.
type Edit = tomltree.Edit

// Editor has the verbs for one project's manifest.
type Editor struct {
	project  *project.Project
	document *tomltree.Document
}

// For returns the editor of a project.
func For(p *project.Project) Editor { return Editor{project: p, document: p.Document} }

// SetText replaces a string value, or the part of a requirement string that text is.
func (ed Editor) SetText(text manifest.Text, value string) Edit {
	return ed.ReplaceRange(text, 0, len(text.Value), value)
}

// ReplaceRange replaces text.Value[start:end].
func (ed Editor) ReplaceRange(text manifest.Text, start, end int, value string) Edit {
	return ed.document.Splice(text, start, end, value)
}

// Rewrite is [Editor.SetText] with a description.
func (ed Editor) Rewrite(text manifest.Text, value string) *project.Remedy {
	return project.NewRemedy(DescribeReplacement(text.Value, value), ed.SetText(text, value))
}

// DescribeReplacement says what a fix changes into what.
func DescribeReplacement(old, replacement string) string {
	return "replace " + redact.Quote(old) + " with " + redact.Quote(replacement)
}

// SetConstraint replaces a whole constraint.
func (ed Editor) SetConstraint(c *manifest.Constraint, value string) Edit {
	return ed.SetText(c.Text, value)
}

// RespellConstraint replaces a constraint with one that has no space after its operators.
// The entry is nil for the project's Python range.
func (ed Editor) RespellConstraint(e *manifest.Entry, c *manifest.Constraint, value string) Edit {
	if e == nil || !project.IsRequirement(e) || !hasSpacedOperator(c) {
		return ed.SetConstraint(c, value)
	}
	// "alpha >= 1" has spaces on both sides of the operator, and loses both. "alpha >=1" is a style of its own.
	requirement := tomltree.Of(e).Text
	parts, _ := pep508.Split(requirement)
	name := strings.TrimRight(requirement[:parts.Specifier.Start], " \t")
	return ed.document.Splice(e, len(name), parts.Specifier.Start+len(c.Value), value)
}

func hasSpacedOperator(c *manifest.Constraint) bool {
	clauses := c.Parsed.Clauses()
	return len(clauses) > 0 && strings.ContainsAny(c.Value[clauses[0].Start:clauses[0].End], " \t")
}

// ReplaceClause replaces one clause of a constraint. It returns nil if the constraint is written as a list.
func (ed Editor) ReplaceClause(c *manifest.Constraint, clause constraints.Clause, value string) []Edit {
	if tomltree.Of(c).Kind != tomltree.String {
		return nil
	}
	return []Edit{ed.ReplaceRange(c.Text, clause.Start, clause.End, value)}
}

// ReplaceWithString replaces a value of any type with a string.
func (ed Editor) ReplaceWithString(n *tomltree.Node, value string) Edit {
	return replace(n.Span, ed.document.QuoteLike(n, value))
}

// ReplaceKey replaces a key and its value with another key, whose value is a string.
func (ed Editor) ReplaceKey(n *tomltree.Node, key, value string) Edit {
	pair := keyValue(key, ed.document.QuoteLike(n.Parent, value))
	return replace(tomltree.Span{Start: n.Start, End: n.Span.End}, pair)
}

// MarkOptional sets optional = true in an entry of Poetry's tables.
func (ed Editor) MarkOptional(e *manifest.Entry) []Edit {
	return ed.document.Set(tomltree.Of(e), "optional", "true")
}

// RemoveEntry removes an entry, and also its key if that has no other entry.
func (ed Editor) RemoveEntry(e *manifest.Entry) []Edit {
	if key := tomltree.Of(e.Name); key.Len() == 1 {
		return ed.Remove(key)
	}
	return ed.Remove(tomltree.Of(e))
}

// Remove removes a key with its value, or an item of an array.
func (ed Editor) Remove(n *tomltree.Node) []Edit { return ed.document.Remove(n) }

// Rename gives a table or a key a new name, which may have dots. It returns nil if
// that name is taken or needs quotes, or if the table is spelled in several ways.
func (ed Editor) Rename(n *tomltree.Node, name string) *project.Remedy {
	isTaken := n.Parent.Get(strings.Split(name, ".")...) != nil
	if isTaken || !pkgname.Valid(name) {
		return nil
	}
	edits, ok := ed.document.Rename(n, name)
	if !ok {
		return nil
	}
	return project.NewRemedy(fmt.Sprintf("rename %s to %s", n.Key, name), edits...)
}

func replace(span tomltree.Span, text string) Edit {
	return Edit{Start: span.Start, End: span.End, Text: text}
}

func insert(offset int, text string) Edit { return Edit{Start: offset, End: offset, Text: text} }

func keyValue(key, value string) string { return key + " = " + value }

func inlineTable(pairs ...string) string { return "{ " + strings.Join(pairs, ", ") + " }" }
