// Package suppress reads the "# pylint-deps:" comments of a manifest.
package suppress

import (
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/parse/tomltree"
	"github.com/pylint-deps/pylint-deps/manifest"
)

const prefix = "pylint-deps:"

// hold is the name under which a hold comment is stored. The space keeps it apart from any rule's name.
const hold = " hold"

// Directive is one instruction in a comment.
type Directive struct {
	// Comment is the whole comment, and Span is the directive from its "#" on.
	Comment, Span tomltree.Span
	// Malformed means that it is neither ignore[…] nor hold.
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

// Directives are those of one manifest. A nil value has none.
type Directives struct {
	All    []Directive
	byName map[string][]*Rule // in written order
	// reach has, for each item of byName, the last line that it or an earlier one covers.
	// It never decreases, so it can be binary searched.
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
		// One comment can hold several directives, each after its own "#".
		offset := comment.Start
		for text := range strings.SplitSeq(d.Raw(comment)[len("#"):], "#") {
			offset += len("#")
			if directive, ok := parse(text, offset); ok {
				directive.Comment = comment
				found.add(directive, s)
			}
			offset += len(text)
		}
	}
	return found
}

func (ds *Directives) add(directive Directive, s scopes) {
	first, last := s.of(directive.Comment)
	for _, rule := range directive.Rules {
		rule.first, rule.last = first, last
		farthest := last
		if reach := ds.reach[rule.Name]; len(reach) > 0 {
			farthest = max(last, reach[len(reach)-1])
		}
		ds.byName[rule.Name] = append(ds.byName[rule.Name], rule)
		ds.reach[rule.Name] = append(ds.reach[rule.Name], farthest)
	}
	isHold := len(directive.Rules) == 1 && directive.Rules[0].Name == hold
	if !isHold {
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
	if startsWithHold(rest) {
		d.Rules = []*Rule{{Name: hold}}
		return d, true
	}
	rest, isIgnore := strings.CutPrefix(rest, "ignore")
	rest, opened := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "[")
	list, _, closed := strings.Cut(rest, "]")
	d.List.Start = offset + len(text) - len(rest)
	d.List.End = d.List.Start + len(list)
	names := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
	if !isIgnore || !opened || !closed || len(names) == 0 {
		d.Malformed = true
		return d, true
	}
	for _, name := range names {
		d.Rules = append(d.Rules, &Rule{Name: name})
	}
	return d, true
}

// startsWithHold reports whether text is the word "hold", perhaps followed by a reason.
func startsWithHold(text string) bool {
	rest, ok := strings.CutPrefix(text, "hold")
	return ok && (rest == "" || strings.ContainsAny(rest[:1], " \t,;:("))
}

// Name reports whether some comment names the rule.
func (ds *Directives) Name(rule string) bool { return ds != nil && ds.byName[rule] != nil }

// Silence reports whether a comment suppresses the rule on a line, and marks it as used.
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
			r.Used = true
			covered = true
		}
	}
	return covered
}

// Holds reports whether a hold comment covers a line.
func (ds *Directives) Holds(line int) bool { return ds.Silence(hold, line) }
