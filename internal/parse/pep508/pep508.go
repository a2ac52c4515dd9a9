// Package pep508 splits a PEP 508 string into its parts.
package pep508

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/internal/base/pkgname"
)

// Part is a piece of the string. One that is absent has no text, and stands where it would go.
type Part struct {
	Text  string
	Start int
}

// End returns the offset after the part.
func (p Part) End() int { return p.Start + len(p.Text) }

// Requirement is a PEP 508 string whose specifier and marker are still text.
type Requirement struct {
	Name      Part
	Extras    []Part
	Specifier Part // without its parentheses
	URL       Part
	Marker    Part
	HasMarker bool
	// Head is the string up to its marker, without the ";" and the blanks before that.
	Head string
}

// Split returns the parts, or as many as came before a [*constraints.SyntaxError].
func Split(text string) (Requirement, error) {
	s := splitter{text: text}
	var r Requirement
	var err error
	if r.Name, err = s.name("a package name"); err != nil {
		return r, err
	}
	if rest := text[s.pos:]; strings.HasPrefix(rest, "+") || strings.HasPrefix(rest, "://") {
		return Requirement{}, s.fail(`a URL needs the package's name before it, as in "name @ URL"`)
	}
	if r.Extras, err = s.extras(); err != nil {
		return r, err
	}
	r.Specifier.Start = s.pos
	switch {
	case s.accept('@'):
		if r.URL, err = s.url(); err != nil {
			return r, err
		}
	case s.accept('('):
		if r.Specifier = s.until(");"); !s.accept(')') {
			return r, s.fail(`a ")" is missing`)
		}
	default:
		r.Specifier = s.until(";")
	}
	r.Head = strings.TrimRight(text[:s.pos], " \t")
	if r.HasMarker = s.accept(';'); r.HasMarker {
		r.Marker = s.until("")
	}
	if s.skipBlanks(); s.pos < len(text) {
		return r, s.unexpected(`";" or the end`)
	}
	return r, nil
}

// BothMarkers returns the text of a marker that holds where two others do.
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

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func (s *splitter) skipBlanks() {
	for s.pos < len(s.text) && isBlank(s.text[s.pos]) {
		s.pos++
	}
}

func (s *splitter) accept(c byte) bool {
	start := s.pos
	if s.skipBlanks(); s.pos < len(s.text) && s.text[s.pos] == c {
		s.pos++
		return true
	}
	s.pos = start
	return false
}

// until takes the text before the first of some bytes, without the blanks around it.
func (s *splitter) until(stops string) Part {
	before := s.pos
	s.skipBlanks()
	start := s.pos
	if s.pos = len(s.text); stops != "" {
		if length := strings.IndexAny(s.text[start:], stops); length >= 0 {
			s.pos = start + length
		}
	}
	text := s.text[start:s.pos]
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	if text == "" {
		start = before
	}
	return Part{text, start}
}

func (s *splitter) name(what string) (Part, error) {
	s.skipBlanks()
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
		return Part{}, s.fail(what + " starts and ends with a letter or a digit")
	}
	return Part{name, start}, nil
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
		if extras = append(extras, extra); s.accept(']') {
			return extras, nil
		}
		if !s.accept(',') {
			s.skipBlanks()
			return nil, s.unexpected(`"," or "]"`)
		}
	}
}

func (s *splitter) url() (Part, error) {
	url := s.until(" \t")
	switch rest := strings.TrimLeft(s.text[s.pos:], " \t"); {
	case url.Text == "":
		return url, s.unexpected("a URL")
	case rest != "" && rest[0] != ';' && strings.Contains(url.Text, ";"):
		s.pos = url.Start + strings.LastIndexByte(url.Text, ';')
		return url, s.fail(`after a URL, ";" needs a space before it`)
	}
	return url, nil
}
