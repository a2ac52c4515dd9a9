package constraints

import (
	"encoding/binary"
	"strings"
)

// A key encodes a version as bytes, so that one interval algebra serves every dialect.
//
// Invariants:
//   - Within a scheme, keys compare bytewise as their versions do.
//   - Equal versions have equal keys: 1.0 and 1 share one.
//   - No byte that can follow a complete key is below markLow, so appending
//     markLow gives a bound between that version and every newer one.
//
// A PEP 440 key consists of:
//
//	schemePEP440
//	epoch        a number, with no digits for epoch 0
//	release      numbers without trailing zero segments, then markLow
//	stage        a stage byte, then a number for alpha, beta and candidate
//	post         markLow if absent, else markHigh and a number
//	dev          markHigh if absent, else markLow and a number
//	local        labels, if any
//
// For SemVer keys, see semverFields.appendKey.

// The first byte of a key is its scheme. It keeps the versions of one scheme
// out of the bounded ranges of another.
const (
	schemePEP440    = 'P'
	schemeSemVerPre = 'q' // separate, because SemVer ranges contain no pre-releases
	schemeSemVer    = 'r'
	schemeArbitrary = 'z' // an operand of === that is not a version
)

// Marks order the alternatives for one part of a key. They sort below every number and letter.
const (
	markLow = iota + 1
	markMiddle
	markHigh
)

// The stages of one release, oldest first.
const (
	stageDev = iota + 1
	stageAlpha
	stageBeta
	stageCandidate
	stageFinal
	stagePastPosts // not a version: the bound above all post-releases, which ends the key
)

// A number is encoded as its length and then its digits, so that longer numbers sort higher.
const (
	shortNumber = 0x10 // added to the length, if the sum is below longNumber
	longNumber  = 0xff // followed by the length as a big-endian uint32
)

const (
	// epochZeroPrefix starts the key of every PEP 440 version without an epoch.
	epochZeroPrefix = "P\x10"
	// oldestKey is the key of 0.dev0, the oldest possible version.
	oldestKey = epochZeroPrefix + "\x110\x01\x01\x01\x01\x110"
)

// keyBuffer is large enough to keep a typical key on the stack.
type keyBuffer [48]byte

func appendNumber(key []byte, digits string) []byte {
	if len(digits) < longNumber-shortNumber {
		key = append(key, byte(shortNumber+len(digits)))
	} else {
		key = append(key, longNumber)
		key = binary.BigEndian.AppendUint32(key, uint32(len(digits)))
	}
	return append(key, digits...)
}

// appendMarkedNumber appends a mark or a stage, and then a number.
func appendMarkedNumber(key []byte, mark byte, digits string) []byte {
	return appendNumber(append(key, mark), digits)
}

// cutNumber decodes the number at the start of key.
func cutNumber(key string) (digits, rest string) {
	length := int(key[0]) - shortNumber
	rest = key[1:]
	if key[0] == longNumber {
		const uint32Size = 4
		length = int(binary.BigEndian.Uint32([]byte(rest[:uint32Size])))
		rest = rest[uint32Size:]
	}
	return rest[:length], rest[length:]
}

// cutOptionalNumber decodes a mark, and the number after it if the mark is presentMark.
func cutOptionalNumber(key string, presentMark byte) (digits, rest string) {
	if key[0] != presentMark {
		return "", key[1:]
	}
	return cutNumber(key[1:])
}

// appendNumbers encodes release segments. The terminator sorts 1.2 before 1.2.1.
func appendNumbers(key []byte, dotted string) []byte {
	for dotted != "" {
		var digits string
		digits, dotted, _ = strings.Cut(dotted, ".")
		key = appendNumber(key, digits)
	}
	return append(key, markLow)
}

// cutNumbers is the inverse of appendNumbers.
func cutNumbers(key string) (dotted, rest string) {
	var text []byte
	for key[0] != markLow {
		var digits string
		digits, key = cutNumber(key)
		text = append(text, '.')
		text = append(text, digits...)
	}
	return string(text[1:]), key[1:]
}

// appendLabels encodes the dotted labels of a local version or a SemVer pre-release.
// The caller chooses the marks, because PEP 440 sorts words first and SemVer numbers.
func appendLabels(key []byte, labels string, wordMark, numberMark byte) []byte {
	for labels != "" {
		var label string
		label, labels, _ = strings.Cut(labels, ".")
		if isNumber(label) {
			key = appendMarkedNumber(key, numberMark, trimLeadingZeros(label))
		} else {
			key = append(key, wordMark)
			key = append(key, label...)
			key = append(key, markLow)
		}
	}
	return key
}

// decodeLabels is the inverse of appendLabels. It ignores the byte that justAbove adds.
func decodeLabels(key string, numberMark byte) string {
	var labels []string
	for key != "" && key[0] != markLow {
		var label string
		if key[0] == numberMark {
			label, key = cutNumber(key[1:])
		} else {
			label, key, _ = strings.Cut(key[1:], string(rune(markLow)))
		}
		labels = append(labels, label)
	}
	return strings.Join(labels, ".")
}

// justAbove returns the bound between key and every greater key.
func justAbove(key []byte) []byte { return append(key, markLow) }

// appendRelease encodes the part of the key before the stage.
func (f pep440Fields) appendRelease(key []byte) []byte {
	release := f.release
	for strings.HasSuffix(release, ".0") {
		release = strings.TrimSuffix(release, ".0")
	}
	key = append(key, schemePEP440)
	key = appendNumber(key, f.epoch)
	return appendNumbers(key, release)
}

func (f pep440Fields) appendKey(key []byte) []byte {
	key = f.appendRelease(key)
	switch {
	case f.phase == "a":
		key = appendMarkedNumber(key, stageAlpha, f.pre)
	case f.phase == "b":
		key = appendMarkedNumber(key, stageBeta, f.pre)
	case f.phase == "rc":
		key = appendMarkedNumber(key, stageCandidate, f.pre)
	case f.post == "" && f.dev != "": // 1.dev0 is older than 1a0, but 1.post0.dev0 is newer than 1
		key = append(key, stageDev)
	default:
		key = append(key, stageFinal)
	}
	if f.post == "" {
		key = append(key, markLow)
	} else {
		key = appendMarkedNumber(key, markHigh, f.post)
	}
	if f.dev == "" {
		key = append(key, markHigh)
	} else {
		key = appendMarkedNumber(key, markLow, f.dev)
	}
	return appendLabels(key, f.local, markMiddle, markHigh)
}

// point is a decoded PEP 440 bound: a version, or a position just above one.
type point struct {
	pep440Fields
	pastPosts bool // above the release and all its post-releases
	pastSelf  bool // above the version, and below any longer local label
}

func decodePoint(key string) point {
	var p point
	rest := key[1:] // after the scheme
	p.epoch, rest = cutNumber(rest)
	p.release, rest = cutNumbers(rest)
	stage := rest[0]
	rest = rest[1:]
	switch stage {
	case stagePastPosts:
		p.pastPosts = true
		return p
	case stageAlpha:
		p.phase = "a"
	case stageBeta:
		p.phase = "b"
	case stageCandidate:
		p.phase = "rc"
	}
	if p.phase != "" {
		p.pre, rest = cutNumber(rest)
	}
	p.post, rest = cutOptionalNumber(rest, markHigh)
	p.dev, rest = cutOptionalNumber(rest, markLow)
	p.local = decodeLabels(rest, markHigh)

	// A key that is longer than the version's own comes from justAbove.
	var buffer keyBuffer
	p.pastSelf = len(p.appendKey(buffer[:0])) < len(key)
	return p
}
