package constraints

import "strings"

// semverFields are the parts of a SemVer version that affect its order. Build metadata does not.
type semverFields struct{ release, pre string }

func splitSemVer(text string) semverFields {
	text, _, _ = strings.Cut(text, "+")
	release, pre, _ := strings.Cut(text, "-")
	return semverFields{release: release, pre: pre}
}

// appendKey encodes the scheme, the three numbers, a stage and any pre-release labels.
// The stage sorts a pre-release before its release in Version.Compare, which skips the scheme.
func (f semverFields) appendKey(key []byte) []byte {
	if f.pre == "" {
		key = append(key, schemeSemVer)
		key = appendNumbers(key, f.release)
		return append(key, stageFinal)
	}
	key = append(key, schemeSemVerPre)
	key = appendNumbers(key, f.release)
	key = append(key, stageAlpha)
	return appendLabels(key, f.pre, markHigh, markMiddle)
}

func decodeSemVer(key string) string {
	release, rest := cutNumbers(key[1:])
	if key[0] == schemeSemVer {
		return release
	}
	labels := rest[1:] // after the stage
	return release + "-" + decodeLabels(labels, markMiddle)
}

func (s *scanner) semver() (Version, error) {
	start := s.pos
	if !isDigit(s.peek(0)) {
		return Version{}, s.missingVersion()
	}
	for i := range 3 {
		separated := i == 0 || s.accept(".")
		if !separated || !isDigit(s.peek(0)) {
			return Version{}, errorAt(s.pos, "a SemVer version has three numbers, as in 1.2.0")
		}
		if err := s.checkLeadingZero(s.digits()); err != nil {
			return Version{}, err
		}
	}
	for _, sign := range []string{"-", "+"} {
		if err := s.semverLabels(sign); err != nil {
			return Version{}, err
		}
	}
	if c := s.peek(0); c == '.' || isLetter(c) {
		return Version{}, errorAt(s.pos, `a SemVer version has three numbers, then only a label after "-" or "+"`)
	}
	return Version{text: s.text[start:s.pos], semver: true}, nil
}

// semverLabels consumes the optional pre-release (sign "-") or build metadata (sign "+").
func (s *scanner) semverLabels(sign string) error {
	for more := s.accept(sign); more; more = s.accept(".") {
		label := s.while(func(c byte) bool { return isAlphanumeric(c) || c == '-' })
		if label == "" {
			return errorAt(s.pos, "a label after %q is empty", sign)
		}
		if sign == "+" {
			continue // build metadata may have leading zeros
		}
		if err := s.checkLeadingZero(label); err != nil {
			return err
		}
	}
	return nil
}

// checkLeadingZero rejects a number such as "01". word must end at the cursor.
func (s *scanner) checkLeadingZero(word string) error {
	if len(word) > 1 && word[0] == '0' && isNumber(word) {
		return errorAt(s.pos-len(word), "a SemVer number cannot have a leading zero")
	}
	return nil
}

// semverSet is Set for the SemVer dialect.
func (c Clause) semverSet() Set {
	f := splitSemVer(c.Version.text)
	key := func(release string) []byte { return semverFields{release: release}.appendKey(nil) }
	// at is the first release that is not below the version, and above the first that is above it.
	// Ranges contain only releases, so for a pre-release the two are the same.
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
		return singleKey(f.appendKey(nil))
	}
	return between(at, above)
}
