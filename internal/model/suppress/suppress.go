// Package suppress reads the "# pylint-deps:" comments of a manifest.
package suppress

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const prefix = "pylint-deps:"

// hold is the name under which a hold comment is filed, which no rule can have.
const hold = " hold"

// Directive is one instruction in a comment.
type Directive struct {
	// Comment is the whole comment, and Span the instruction from its "#" on.
	Comment, Span tomltree.Span
	// Malformed says that it is neither ignore[…] nor hold.
	Malformed bool
	// Rules are those of ignore[…], and List the text between the brackets.
	Rules []*Rule
	List  tomltree.Span
}

// Rule is one name in an ignore comment.
type Rule struct {
	Name        string
	Used        bool
	first, last int // the lines that it covers
}

// Directives are those of one manifest. Nil has none.
type Directives struct {
	All    []Directive
	byName map[string][]*Rule // in written order
	// reach is, for each of byName, the last line that it or an earlier one covers.
	reach map[string][]int
}

// Find reads the comments of a manifest.
func Find(m *manifest.Manifest) *Directives {
	d := tomltree.DocumentOf(m)
	if len(d.Comments) == 0 || !strings.Contains(d.Source, prefix) {
		return nil
	}
	found := &Directives{byName: map[string][]*Rule{}, reach: map[string][]int{}}
	s := newScopes(m)
	for _, comment := range d.Comments {
		for offset, parts := comment.Start, strings.Split(d.Raw(comment), "#")[1:]; len(parts) > 0; parts = parts[1:] {
			if directive, ok := parse(parts[0], offset+1); ok {
				directive.Comment = comment
				found.add(directive, s)
			}
			offset += 1 + len(parts[0])
		}
	}
	return found
}

func (ds *Directives) add(directive Directive, s scopes) {
	first, last := s.of(directive.Comment)
	for _, rule := range directive.Rules {
		rule.first, rule.last = first, last
		reach, farthest := ds.reach[rule.Name], last
		if len(reach) > 0 {
			farthest = max(last, reach[len(reach)-1])
		}
		ds.byName[rule.Name], ds.reach[rule.Name] = append(ds.byName[rule.Name], rule), append(reach, farthest)
	}
	if len(directive.Rules) != 1 || directive.Rules[0].Name != hold {
		ds.All = append(ds.All, directive)
	}
}

// parse reads the text after one "#", which starts at offset.
func parse(text string, offset int) (Directive, bool) {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, " \t"), prefix)
	if !ok {
		return Directive{}, false
	}
	d := Directive{Span: tomltree.Span{Start: offset - 1, End: offset + len(strings.TrimRight(text, " \t"))}}
	rest = strings.TrimLeft(rest, " \t")
	if after, isHold := strings.CutPrefix(rest, "hold"); isHold && (after == "" || strings.ContainsAny(after[:1], " \t,;:(")) {
		d.Rules = []*Rule{{Name: hold}}
		return d, true
	}
	rest, isIgnore := strings.CutPrefix(rest, "ignore")
	rest, opened := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "[")
	list, _, closed := strings.Cut(rest, "]")
	d.List.Start = offset + len(text) - len(rest)
	d.List.End = d.List.Start + len(list)
	for _, name := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' }) {
		d.Rules = append(d.Rules, &Rule{Name: name})
	}
	if d.Malformed = !isIgnore || !opened || !closed || d.Rules == nil; d.Malformed {
		d.Rules = nil
	}
	return d, true
}

// Name reports whether some comment names the rule.
func (ds *Directives) Name(rule string) bool { return ds != nil && ds.byName[rule] != nil }

// Silence reports whether a comment silences the rule on a line, and marks it as used.
func (ds *Directives) Silence(rule string, line int) bool {
	if ds == nil {
		return false
	}
	covered := false
	start, _ := slices.BinarySearch(ds.reach[rule], line)
	for _, r := range ds.byName[rule][start:] {
		if r.first > line {
			break
		}
		if line <= r.last {
			r.Used, covered = true, true
		}
	}
	return covered
}

// Holds reports whether a hold comment covers a line.
func (ds *Directives) Holds(line int) bool { return ds.Silence(hold, line) }
