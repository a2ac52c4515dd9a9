package constraints

import (
	"bytes"
	"strings"
)

// Dialect selects the syntax and the meaning of versions and constraints.
type Dialect uint8

const (
	// Poetry is the syntax of Poetry's tables, interpreted exactly as Poetry does.
	Poetry Dialect = iota
	// PEP440 is the strict specifier syntax of requirement strings.
	PEP440
	// SemVer is Semantic Versioning 2.0 with carets and comparisons. A bare
	// version is exact, and only an exact version matches a pre-release.
	SemVer
)

// Version is a PEP 440 or a SemVer version. The zero value means "no version".
type Version struct {
	text   string // valid and normalized, so parsing it again cannot fail
	semver bool
}

// ParseVersion parses a SemVer version in the SemVer dialect, and a PEP 440 version in the others.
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
	s.skipSpace()
	if !s.done() {
		return Version{}, s.unexpected("after the version")
	}
	return version, nil
}

// String returns the normalized version, with as many segments as were written.
func (v Version) String() string { return v.text }

// IsZero reports whether v is the zero value.
func (v Version) IsZero() bool { return v.text == "" }

// Compare returns -1, 0 or +1 as v is older than, equal to or newer than other.
func (v Version) Compare(other Version) int {
	var a, b keyBuffer
	// Skip the scheme byte, which would sort all SemVer pre-releases before all SemVer releases.
	return bytes.Compare(v.appendKey(a[:0])[1:], other.appendKey(b[:0])[1:])
}

// IsPrerelease reports whether v is an alpha, beta, candidate or development release.
func (v Version) IsPrerelease() bool {
	if v.semver {
		return splitSemVer(v.text).pre != ""
	}
	return v.fields().isPrerelease()
}

// Local returns the label after "+", or "".
func (v Version) Local() string {
	_, local, _ := strings.Cut(v.text, "+")
	return local
}

// Precision returns the number of release segments that were written: 2 for 1.4rc1.
func (v Version) Precision() int { return countSegments(v.fields().release) }

// Truncate returns the final release made of v's first n segments, padded with zeros.
func (v Version) Truncate(n int) Version {
	f := v.fields()
	truncated := pep440Fields{epoch: f.epoch, release: resize(f.release, n)}
	return Version{text: truncated.String(), semver: v.semver}
}

// Next returns the first final release that differs from v within n segments:
// for 1.4.2 and n = 2, that is 1.5.
func (v Version) Next(n int) Version {
	return Version{text: v.fields().next(n).String(), semver: v.semver}
}

// fields splits v on demand, which keeps Version small and comparable.
// For a SemVer version it returns only the release.
func (v Version) fields() pep440Fields {
	if v.semver {
		return pep440Fields{release: splitSemVer(v.text).release}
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
