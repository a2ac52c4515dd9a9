// Package pep508 splits a PEP 508 string into its parts.
package pep508

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
	"github.com/pylint-deps/pylint-deps/internal/base/pyspace"
)

// Part is a substring with its offset. An absent part has no text, and Start is where it would be inserted.
type Part struct {
	Text  string
	Start int
}

// End returns the offset after the part.
func (p Part) End() int { return p.Start + len(p.Text) }

// Requirement is a split PEP 508 string. Its specifier and marker are not yet parsed.
type Requirement struct {
	Name      Part
	Extras    []Part
	Specifier Part // without its parentheses
	URL       Part
	Marker    Part
	HasMarker bool
	// Head is the string up to its marker, without the ";" and the spaces before it.
	Head string
}

// Split splits a requirement. With an error, which is a [*constraints.SyntaxError],
// it also returns the parts before the error, so that callers can still name the package.
// It skips white space of every kind at both ends; see [OddSpace].
func Split(text string) (Requirement, error) {
	text = strings.TrimRightFunc(text, pyspace.Is)
	s := splitter{text: text, pos: len(text) - len(pyspace.Trim(text))}
	var r Requirement
	var err error
	r.Name, err = s.name("a package name")
	if err != nil {
		return r, err
	}
	if rest := text[s.pos:]; strings.HasPrefix(rest, "+") || strings.HasPrefix(rest, "://") {
		return Requirement{}, s.fail(`a URL needs the package's name before it, as in "name @ URL"`)
	}
	r.Extras, err = s.extras()
	if err != nil {
		return r, err
	}
	r.Specifier.Start = s.pos
	switch {
	case s.accept('@'):
		r.URL, err = s.url()
		if err != nil {
			return r, err
		}
	case s.accept('('):
		r.Specifier = s.until(");")
		if !s.accept(')') {
			return r, s.fail(`a ")" is missing`)
		}
	default:
		r.Specifier = s.until(";")
	}
	r.Head = strings.TrimRight(text[:s.pos], " \t")
	if s.accept(';') {
		r.HasMarker = true
		r.Marker = s.until("")
	}
	s.skipSpace()
	if s.pos < len(text) {
		return r, s.unexpected(`";" or the end`)
	}
	return r, nil
}

// BothMarkers joins two markers with "and", adding parentheses where needed.
func BothMarkers(a, b string) string {
	grouped := func(marker string) string {
		if strings.Contains(marker, " or ") {
			return "(" + marker + ")"
		}
		return marker
	}
	return grouped(a) + " and " + grouped(b)
}

type splitter struct {
	text string
	pos  int
}

func (s *splitter) fail(reason string) error {
	return &constraints.SyntaxError{Offset: s.pos, Reason: reason}
}

func (s *splitter) unexpected(wanted string) error {
	if s.pos == len(s.text) {
		return s.fail(wanted + " is missing")
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.pos:])
	return s.fail(fmt.Sprintf("expected %s, not %q", wanted, string(r)))
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' }

func (s *splitter) skipSpace() {
	for s.pos < len(s.text) && isSpace(s.text[s.pos]) {
		s.pos++
	}
}

// accept consumes spaces and then c. If c is not next, it consumes nothing.
func (s *splitter) accept(c byte) bool {
	start := s.pos
	s.skipSpace()
	if s.pos < len(s.text) && s.text[s.pos] == c {
		s.pos++
		return true
	}
	s.pos = start
	return false
}

// until consumes text up to the first of the stop bytes, or to the end, and trims the spaces around it.
func (s *splitter) until(stops string) Part {
	before := s.pos
	s.skipSpace()
	start := s.pos
	s.pos = len(s.text)
	if length := strings.IndexAny(s.text[start:], stops); length >= 0 {
		s.pos = start + length
	}
	end := s.pos
	for end > start && isSpace(s.text[end-1]) {
		end--
	}
	if end == start {
		return Part{Start: before}
	}
	return Part{Text: s.text[start:end], Start: start}
}

// name consumes the name of a package or an extra. what describes it in errors.
func (s *splitter) name(what string) (Part, error) {
	s.skipSpace()
	start := s.pos
	for s.pos < len(s.text) && pkgname.IsNameByte(s.text[s.pos]) {
		s.pos++
	}
	name := s.text[start:s.pos]
	switch {
	case name == "":
		return Part{}, s.unexpected(what)
	case !pkgname.Valid(name):
		s.pos = start
		return Part{}, s.fail(what + " must start and end with a letter or a digit")
	}
	return Part{Text: name, Start: start}, nil
}

func (s *splitter) extras() ([]Part, error) {
	if !s.accept('[') || s.accept(']') {
		return nil, nil
	}
	var extras []Part
	for {
		extra, err := s.name("the name of an extra")
		if err != nil {
			return nil, err
		}
		extras = append(extras, extra)
		if s.accept(']') {
			return extras, nil
		}
		if !s.accept(',') {
			s.skipSpace()
			return nil, s.unexpected(`"," or "]"`)
		}
	}
}

// url consumes a URL. It ends only at a space, because a URL may contain ";".
func (s *splitter) url() (Part, error) {
	url := s.until(" \t")
	if url.Text == "" {
		return url, s.unexpected("a URL")
	}
	rest := strings.TrimLeft(s.text[s.pos:], " \t")
	hasStrayText := rest != "" && rest[0] != ';'
	if semicolon := strings.LastIndexByte(url.Text, ';'); hasStrayText && semicolon >= 0 {
		s.pos = url.Start + semicolon
		return url, s.fail(`after a URL, ";" needs a space before it`)
	}
	if beforeMarker, _, _ := strings.Cut(rest, ";"); strings.Contains(beforeMarker, "/") {
		return url, s.fail(`a space in a URL must be written as "%20"`)
	}
	return url, nil
}
