package constraints

import (
	"bytes"
	"strings"
)

// Version is a PEP 440 or a SemVer version. The zero value stands for no version.
type Version struct {
	text   string // the normal spelling
	semver bool
}

// ParseVersion reads a SemVer version in that dialect, and a PEP 440 version in the others.
func ParseVersion(text string, dialect Dialect) (Version, error) {
	if err := checkLength(text); err != nil {
		return Version{}, err
	}
	s := scanner{text: text}
	s.skipSpace()
	version, err := s.version(dialect)
	if err != nil {
		return Version{}, err
	}
	if s.skipSpace(); !s.done() {
		return Version{}, s.unexpected("after the version")
	}
	return version, nil
}

// String returns the normal spelling, with as many segments as were written.
func (v Version) String() string { return v.text }

// IsZero reports whether v stands for no version.
func (v Version) IsZero() bool { return v.text == "" }

// Compare returns -1, 0 or +1 as v is older than, equal to or newer than other.
func (v Version) Compare(other Version) int {
	var a, b keyBuffer
	// The first byte only picks the band that a set files the version under.
	return bytes.Compare(v.appendKey(a[:0])[1:], other.appendKey(b[:0])[1:])
}

// IsPrerelease reports whether v is an alpha, beta, candidate or development release.
func (v Version) IsPrerelease() bool {
	if v.semver {
		return splitSemVer(v.text).pre != ""
	}
	return v.fields().unstable()
}

// Local returns the label after "+", or "".
func (v Version) Local() string {
	_, local, _ := strings.Cut(v.text, "+")
	return local
}

// Precision returns the number of release segments that were written: 2 for 1.4rc1.
func (v Version) Precision() int { return strings.Count(v.fields().release, ".") + 1 }

// Truncate returns the final release made of v's first n segments, padded with zeros.
func (v Version) Truncate(n int) Version {
	f := v.fields()
	return Version{text: fields{epoch: f.epoch, release: resize(f.release, n)}.String(), semver: v.semver}
}

// Next returns the first final release that differs from v within n segments:
// for 1.4.2 and n = 2, that is 1.5.
func (v Version) Next(n int) Version {
	return Version{text: v.fields().next(n).String(), semver: v.semver}
}

func (v Version) fields() fields {
	if v.semver {
		return fields{release: splitSemVer(v.text).release}
	}
	s := scanner{text: v.text}
	f, _ := s.pep440()
	return f
}

func (v Version) appendKey(key []byte) []byte {
	if v.semver {
		return splitSemVer(v.text).appendKey(key)
	}
	return v.fields().appendKey(key)
}

// resize cuts or pads dotted numbers to n segments.
func resize(release string, n int) string {
	segments := 1
	for i := range len(release) {
		if release[i] == '.' {
			if segments >= n {
				return release[:i]
			}
			segments++
		}
	}
	return release + strings.Repeat(".0", max(n-segments, 0))
}

// increment adds one to the last of some dotted numbers, which may have any length.
func increment(numbers string) string {
	digits := []byte(numbers)
	i := len(digits) - 1
	for ; i >= 0 && digits[i] == '9'; i-- {
		digits[i] = '0'
	}
	if i < 0 || digits[i] == '.' {
		return string(digits[:i+1]) + "1" + string(digits[i+1:])
	}
	digits[i]++
	return string(digits)
}
