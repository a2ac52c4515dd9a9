package constraints

import "strings"

// fields are the parts of a PEP 440 version. Numbers stay decimal text without
// leading zeros, so that none is too large; "" is a part that is absent.
type fields struct {
	epoch, release string
	phase          string // "a", "b" or "rc"
	pre, post, dev string
	local          string
}

func (f fields) unstable() bool { return f.phase != "" || f.dev != "" }

func (f fields) String() string {
	text := f.release
	if f.epoch != "" {
		text = f.epoch + "!" + text
	}
	text += f.phase + f.pre
	if f.post != "" {
		text += ".post" + f.post
	}
	if f.dev != "" {
		text += ".dev" + f.dev
	}
	if f.local != "" {
		text += "+" + f.local
	}
	return text
}

func (f fields) next(segments int) fields {
	return fields{epoch: f.epoch, release: increment(resize(f.release, segments))}
}

// firstDev is the oldest development release of f.
func (f fields) firstDev() fields {
	f.dev, f.local = "0", ""
	return f
}

// successor is the oldest version above f and all its local builds.
func (f fields) successor() fields {
	f.local = ""
	switch {
	case f.dev != "":
		f.dev = increment(f.dev)
	case f.post != "":
		f.post, f.dev = increment(f.post), "0"
	default:
		f.post, f.dev = "0", "0"
	}
	return f
}

// Longer spellings come first, so that "alpha" is not read as "a".
var phaseSpellings = [...]struct{ word, phase string }{
	{"alpha", "a"}, {"a", "a"}, {"beta", "b"}, {"b", "b"}, {"preview", "rc"}, {"pre", "rc"}, {"rc", "rc"}, {"c", "rc"},
}

// pep440 reads the longest version at the cursor.
func (s *scanner) pep440() (fields, bool) {
	var f fields
	start := s.pos
	s.acceptFold("v")
	first := s.pos
	if s.digits() == "" {
		s.pos = start
		return f, false
	}
	if s.peek(0) == '!' && isDigit(s.peek(1)) {
		f.epoch = strings.TrimLeft(s.text[first:s.pos], "0")
		s.pos++
		first = s.pos
		s.digits()
	}
	for s.peek(0) == '.' && isDigit(s.peek(1)) {
		s.pos++
		s.digits()
	}
	f.release = trimLeadingZeros(s.text[first:s.pos])
	if c := s.peek(0); isLetter(c) || isSeparator(c) || c == '+' {
		s.suffixes(&f)
	}
	return f, true
}

func (s *scanner) suffixes(f *fields) {
	for _, spelling := range phaseSpellings {
		if f.pre = s.numbered(spelling.word); f.pre != "" {
			f.phase = spelling.phase
			break
		}
	}
	if s.peek(0) == '-' && isDigit(s.peek(1)) {
		s.pos++
		f.post = trimLeadingZeros(s.digits())
	} else {
		f.post = s.numbered("post", "rev", "r")
	}
	f.dev = s.numbered("dev")
	start := s.pos
	for (s.pos == start && s.peek(0) == '+' || s.pos > start && isSeparator(s.peek(0))) && isAlphanumeric(s.peek(1)) {
		s.pos++
		s.while(isAlphanumeric)
	}
	if s.pos > start {
		f.local = strings.Map(func(r rune) rune {
			if isSeparator(byte(r)) {
				return '.'
			}
			return r
		}, strings.ToLower(s.text[start+1:s.pos]))
	}
}

// numbered reads a suffix such as ".post2" and returns its number, or "" if it is not there.
func (s *scanner) numbered(words ...string) string {
	start := s.pos
	if isSeparator(s.peek(0)) {
		s.pos++
	}
	for _, word := range words {
		if !s.acceptFold(word) {
			continue
		}
		if isSeparator(s.peek(0)) && isDigit(s.peek(1)) {
			s.pos++
		}
		if number := s.digits(); number != "" {
			return trimLeadingZeros(number)
		}
		return "0"
	}
	s.pos = start
	return ""
}

func trimLeadingZeros(numbers string) string {
	padded := func(i int) bool {
		return numbers[i] == '0' && (i == 0 || numbers[i-1] == '.') && i+1 < len(numbers) && numbers[i+1] != '.'
	}
	for i := range len(numbers) {
		if !padded(i) {
			continue
		}
		segments := strings.Split(numbers, ".")
		for j, segment := range segments {
			if segments[j] = strings.TrimLeft(segment, "0"); segments[j] == "" {
				segments[j] = "0"
			}
		}
		return strings.Join(segments, ".")
	}
	return numbers
}
