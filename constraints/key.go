package constraints

import (
	"encoding/binary"
	"strings"
)

// A key is a byte string that sorts as its version does, which lets one plain
// interval algebra serve every dialect. Its first byte is a band: versions in
// different bands never fall inside one another's ranges.
const (
	bandPEP440    = 'P'
	bandSemVerPre = 'q'
	bandSemVer    = 'r'
	bandArbitrary = 'z' // the operand of === where it is no version
)

// Marks order the alternatives for one part of a key.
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
	stageBeyond // no version: the point above every post-release
)

// A number is its length and then its digits.
const (
	shortNumber = 0x10
	longNumber  = 0xff
)

// keyBuffer is large enough to keep an ordinary key on the stack.
type keyBuffer [48]byte

func appendNumber(key []byte, digits string) []byte {
	if len(digits) < longNumber-shortNumber {
		key = append(key, byte(shortNumber+len(digits)))
	} else {
		key = binary.BigEndian.AppendUint32(append(key, longNumber), uint32(len(digits)))
	}
	return append(key, digits...)
}

func cutNumber(key string) (digits, rest string) {
	start, length := 1, int(key[0])-shortNumber
	if key[0] == longNumber {
		start, length = 5, int(binary.BigEndian.Uint32([]byte(key[1:5])))
	}
	return key[start : start+length], key[start+length:]
}

func appendNumbers(key []byte, dotted string) []byte {
	for dotted != "" {
		var digits string
		digits, dotted, _ = strings.Cut(dotted, ".")
		key = appendNumber(key, digits)
	}
	return append(key, markLow)
}

func cutNumbers(key string) (dotted, rest string) {
	var text []byte
	for key[0] != markLow {
		var digits string
		digits, key = cutNumber(key)
		text = append(append(text, '.'), digits...)
	}
	return string(text[1:]), key[1:]
}

// appendLabels encodes the dotted labels of a local version or a SemVer pre-release.
// The two marks say whether words or numbers sort first.
func appendLabels(key []byte, labels string, wordMark, numberMark byte) []byte {
	for labels != "" {
		var label string
		label, labels, _ = strings.Cut(labels, ".")
		if isNumber(label) {
			key = appendNumber(append(key, numberMark), trimLeadingZeros(label))
		} else {
			key = append(append(append(key, wordMark), label...), markLow)
		}
	}
	return key
}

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

// justAbove turns a key into the point between it and every greater key.
func justAbove(key []byte) []byte { return append(key, markLow) }

func (f fields) appendRelease(key []byte) []byte {
	release := f.release
	for strings.HasSuffix(release, ".0") {
		release = release[:len(release)-2]
	}
	return appendNumbers(appendNumber(append(key, bandPEP440), f.epoch), release)
}

func (f fields) appendKey(key []byte) []byte {
	key = f.appendRelease(key)
	switch {
	case f.phase == "a":
		key = appendNumber(append(key, stageAlpha), f.pre)
	case f.phase == "b":
		key = appendNumber(append(key, stageBeta), f.pre)
	case f.phase == "rc":
		key = appendNumber(append(key, stageCandidate), f.pre)
	case f.post == "" && f.dev != "":
		key = append(key, stageDev)
	default:
		key = append(key, stageFinal)
	}
	if f.post == "" {
		key = append(key, markLow)
	} else {
		key = appendNumber(append(key, markHigh), f.post)
	}
	if f.dev == "" {
		key = append(key, markHigh)
	} else {
		key = appendNumber(append(key, markLow), f.dev)
	}
	return appendLabels(key, f.local, markMiddle, markHigh)
}

// point is a decoded PEP 440 key: a version, or a place just past one.
type point struct {
	fields
	pastPosts bool // above the release and all its post-releases
	pastSelf  bool // above the version, and below any longer local label
}

func decodePoint(key string) point {
	var p point
	whole := key
	p.epoch, key = cutNumber(key[1:])
	p.release, key = cutNumbers(key)
	stage := key[0]
	key = key[1:]
	switch stage {
	case stageBeyond:
		p.pastPosts = true
		return p
	case stageAlpha, stageBeta, stageCandidate:
		p.phase = [...]string{"a", "b", "rc"}[stage-stageAlpha]
		p.pre, key = cutNumber(key)
	}
	if mark := key[0]; mark == markHigh {
		p.post, key = cutNumber(key[1:])
	} else {
		key = key[1:]
	}
	if mark := key[0]; mark == markLow {
		p.dev, key = cutNumber(key[1:])
	} else {
		key = key[1:]
	}
	p.local = decodeLabels(key, markHigh)
	var buffer keyBuffer
	p.pastSelf = len(p.appendKey(buffer[:0])) < len(whole)
	return p
}
