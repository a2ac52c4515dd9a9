package constraints

import "strings"

// pep440Fields are the parts of a PEP 440 version. Numbers are decimal text without
// leading zeros, so they cannot overflow. An absent part, and epoch 0, is "".
type pep440Fields struct {
	epoch, release string
	phase          string // "a", "b" or "rc"
	pre, post, dev string
	local          string
}

func (f pep440Fields) isPrerelease() bool { return f.phase != "" || f.dev != "" }

func (f pep440Fields) String() string {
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

// next returns the first final release that differs from f within this many segments.
func (f pep440Fields) next(segments int) pep440Fields {
	return pep440Fields{epoch: f.epoch, release: increment(resize(f.release, segments))}
}

// firstDev returns the oldest development release of f.
func (f pep440Fields) firstDev() pep440Fields {
	f.dev = "0"
	f.local = ""
	return f
}

// successor returns the oldest version above f and all its local versions.
func (f pep440Fields) successor() pep440Fields {
	f.local = ""
	switch {
	case f.dev != "":
		f.dev = increment(f.dev)
	case f.post != "":
		f.post = increment(f.post)
		f.dev = "0"
	default:
		f.post = "0"
		f.dev = "0"
	}
	return f
}

// predecessor is the inverse of successor for a version of the form X.postN.dev0.
func (f pep440Fields) predecessor() pep440Fields {
	f.dev = ""
	if f.post == "0" {
		f.post = ""
	} else {
		f.post = decrement(f.post)
	}
	return f
}

// phaseAliases lists each word before its prefixes, so that "alpha" is not read as "a".
var phaseAliases = [...]struct{ word, phase string }{
	{word: "alpha", phase: "a"},
	{word: "a", phase: "a"},
	{word: "beta", phase: "b"},
	{word: "b", phase: "b"},
	{word: "preview", phase: "rc"},
	{word: "pre", phase: "rc"},
	{word: "rc", phase: "rc"},
	{word: "c", phase: "rc"},
}

// pep440 consumes the longest version at the cursor. If there is none, the cursor does not move.
func (s *scanner) pep440() (pep440Fields, bool) {
	var f pep440Fields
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

// suffixes consumes the pre-release, post-release, development and local parts into f.
func (s *scanner) suffixes(f *pep440Fields) {
	for _, alias := range phaseAliases {
		f.pre = s.numberedSuffix(alias.word)
		if f.pre != "" {
			f.phase = alias.phase
			break
		}
	}
	if s.peek(0) == '-' && isDigit(s.peek(1)) { // 1.0-2 means 1.0.post2
		s.pos++
		f.post = trimLeadingZeros(s.digits())
	} else {
		f.post = s.numberedSuffix("post", "rev", "r")
	}
	f.dev = s.numberedSuffix("dev")
	f.local = s.localVersion()
}

// localVersion consumes a suffix such as "+Ubuntu-1" and returns it normalized, as "ubuntu.1".
func (s *scanner) localVersion() string {
	if s.peek(0) != '+' || !isAlphanumeric(s.peek(1)) {
		return ""
	}
	s.pos++
	start := s.pos
	s.while(isAlphanumeric)
	for isSeparator(s.peek(0)) && isAlphanumeric(s.peek(1)) {
		s.pos++
		s.while(isAlphanumeric)
	}
	separatorToDot := func(r rune) rune {
		if isSeparator(byte(r)) {
			return '.'
		}
		return r
	}
	return strings.Map(separatorToDot, strings.ToLower(s.text[start:s.pos]))
}

// numberedSuffix consumes a suffix such as ".post2" and returns its number, which
// defaults to "0". It returns "" if none of the words is at the cursor.
func (s *scanner) numberedSuffix(words ...string) string {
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
