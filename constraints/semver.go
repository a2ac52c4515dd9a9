package constraints

import "strings"

type semverFields struct{ release, pre string }

func splitSemVer(text string) semverFields {
	text, _, _ = strings.Cut(text, "+")
	release, pre, _ := strings.Cut(text, "-")
	return semverFields{release, pre}
}

func (f semverFields) appendKey(key []byte) []byte {
	if f.pre == "" {
		return append(appendNumbers(append(key, bandSemVer), f.release), stageFinal)
	}
	key = append(appendNumbers(append(key, bandSemVerPre), f.release), stageAlpha)
	return appendLabels(key, f.pre, markHigh, markMiddle)
}

func decodeSemVer(key string) string {
	release, rest := cutNumbers(key[1:])
	if key[0] == bandSemVer {
		return release
	}
	return release + "-" + decodeLabels(rest[1:], markMiddle)
}

func (s *scanner) semver() (Version, error) {
	start := s.pos
	for i := range 3 {
		if i == 0 && !isDigit(s.peek(0)) {
			return Version{}, s.missingVersion()
		}
		if i > 0 && (!s.accept(".") || !isDigit(s.peek(0))) {
			return Version{}, errorAt(s.pos, "a SemVer version has three numbers, as in 1.2.0")
		}
		if err := s.unpadded(s.digits()); err != nil {
			return Version{}, err
		}
	}
	for _, sign := range []string{"-", "+"} {
		for more := s.accept(sign); more; more = s.accept(".") {
			label := s.while(func(c byte) bool { return isAlphanumeric(c) || c == '-' })
			if label == "" {
				return Version{}, errorAt(s.pos, "a label after %q is empty", sign)
			}
			if err := s.unpadded(label); err != nil && sign == "-" {
				return Version{}, err
			}
		}
	}
	if c := s.peek(0); c == '.' || isLetter(c) {
		return Version{}, errorAt(s.pos, `a SemVer version has three numbers, then only a label after "-" or "+"`)
	}
	return Version{text: s.text[start:s.pos], semver: true}, nil
}

// unpadded checks the word that the cursor has just passed.
func (s *scanner) unpadded(word string) error {
	if len(word) > 1 && word[0] == '0' && isNumber(word) {
		return errorAt(s.pos-len(word), "a SemVer number has no leading zero")
	}
	return nil
}

func (c Clause) semverSet() Set {
	f := splitSemVer(c.Version.text)
	key := func(release string) []byte { return semverFields{release: release}.appendKey(nil) }
	// Ranges hold releases only, so a pre-release bound stands just below its release.
	at, above := key(f.release), key(f.release)
	if f.pre == "" {
		above = key(increment(f.release))
	}
	switch c.Op {
	case Caret:
		return between(at, key(resize(c.Cap().text, 3)))
	case GreaterEqual:
		return atLeast(at)
	case Greater:
		return atLeast(above)
	case Less:
		return between(key("0.0.0"), at)
	case LessEqual:
		return between(key("0.0.0"), above)
	}
	if f.pre != "" {
		return only(f.appendKey(nil))
	}
	return between(at, above)
}
