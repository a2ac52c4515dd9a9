package constraints

import "strings"

// Op is the operator of a clause, as it was written.
type Op string

// The operators. Poetry interprets Diamond as Equal.
const (
	Bare         Op = ""
	Assign       Op = "="
	Equal        Op = "=="
	Arbitrary    Op = "==="
	NotEqual     Op = "!="
	Diamond      Op = "<>"
	Less         Op = "<"
	LessEqual    Op = "<="
	Greater      Op = ">"
	GreaterEqual Op = ">="
	Caret        Op = "^"
	Tilde        Op = "~"
	Compatible   Op = "~="
)

// hasCap reports whether op implies an upper bound; see [Clause.Cap].
func (op Op) hasCap() bool { return op == Caret || op == Tilde || op == Compatible }

// isEquality reports whether op is "==" or "!=".
func (op Op) isEquality() bool { return op == Equal || op == NotEqual }

// Clause is one operator with its version. "*" is a wildcard with no version.
type Clause struct {
	Op       Op
	Version  Version
	Wildcard bool // the version ends in ".*"
	// Start and End are the byte offsets of the clause in the parsed text.
	Start, End int

	// verbatim is the operand as written. It is set only where normalizing would change
	// the meaning: after "===", and for an uppercase suffix in the Poetry dialect.
	verbatim string
}

// String returns the normalized clause.
func (c Clause) String() string {
	switch {
	case c.verbatim != "":
		return string(c.Op) + c.verbatim
	case c.Version.IsZero():
		return "*"
	case c.Wildcard:
		return string(c.Op) + c.Version.text + ".*"
	}
	return string(c.Op) + c.Version.text
}

// Cap returns the exclusive upper bound of a ^, ~ or ~= clause, and the zero Version for other clauses.
func (c Clause) Cap() Version {
	if segments := c.fixedSegments(c.Version.fields()); segments > 0 {
		return c.Version.Next(segments)
	}
	return Version{}
}

// fixedSegments returns how many leading segments a ^, ~ or ~= clause pins, and 0 for other clauses.
func (c Clause) fixedSegments(f pep440Fields) int {
	precision := countSegments(f.release)
	switch c.Op {
	case Caret: // up to the first segment that is not zero, and at most three
		switch {
		case strings.HasPrefix(f.release, "0.0."):
			return 3
		case strings.HasPrefix(f.release, "0."):
			return 2
		}
		return 1
	case Tilde:
		return min(precision, 2)
	case Compatible:
		return max(precision-1, 1) // only Poetry accepts "~=1"
	}
	return 0
}

// Set returns the versions that the clause allows.
func (c Clause) Set() Set {
	switch {
	case c.Op == Arbitrary && c.Version.IsZero():
		return singleKey(append([]byte{schemeArbitrary}, strings.ToLower(c.verbatim)...))
	case c.Version.IsZero():
		return Any()
	case c.Version.semver:
		return c.semverSet()
	case c.Op != Arbitrary && c.verbatim != "":
		return c.uppercaseSuffixSet()
	}
	var low, high keyBuffer
	f := c.Version.fields()
	switch c.Op {
	case Caret, Tilde, Compatible:
		limit := f.next(c.fixedSegments(f)).firstDev()
		return between(f.appendKey(low[:0]), limit.appendKey(high[:0]))
	case GreaterEqual:
		return atLeast(f.appendKey(low[:0]))
	case Greater:
		return atLeast(f.appendAbovePosts(low[:0]))
	case LessEqual:
		return between(nil, f.appendAbove(high[:0]))
	case Less:
		if !f.isPrerelease() && f.local == "" {
			f = f.firstDev() // <2 excludes the pre-releases of 2
		}
		return between(nil, f.appendKey(high[:0]))
	case Arbitrary:
		return singleKey(f.appendKey(nil))
	}
	var matched Set
	if c.Wildcard {
		matched = f.wildcardSet()
	} else {
		matched = f.exactSet()
	}
	if c.Op == NotEqual {
		return matched.Complement()
	}
	return matched
}

// uppercaseSuffixSet imitates Poetry, which treats "RC" or "POST" as a separate phase.
// No real release has that phase, and it sorts below all the lowercase phases of its kind.
func (c Clause) uppercaseSuffixSet() Set {
	f := c.Version.fields().firstDev()
	suffix := strings.TrimLeft(c.verbatim, "vV0123456789!.-_")
	phase := suffix
	if end := strings.IndexAny(suffix, "0123456789.-_"); end >= 0 {
		phase = suffix[:end]
	}
	switch {
	case f.phase != "" && phase != strings.ToLower(phase):
		f.phase = "a"
		f.pre = "0"
		f.post = ""
	case f.post != "" && strings.ContainsAny(suffix, "PR"): // POST, REV or R
		f.post = "0"
	}
	key := f.appendKey(nil)
	switch c.Op {
	case Caret, Tilde, Compatible:
		return between(key, c.Cap().fields().firstDev().appendKey(nil))
	case Greater, GreaterEqual:
		return atLeast(key)
	case Less, LessEqual:
		return between(nil, key)
	case NotEqual:
		return Any()
	}
	return Set{}
}

// appendAbove encodes the bound just above the versions that "==f" matches.
// Those include the local versions of f, unless f is itself a local version.
func (f pep440Fields) appendAbove(key []byte) []byte {
	if f.local != "" {
		return justAbove(f.appendKey(key))
	}
	return f.successor().appendKey(key)
}

// appendAbovePosts encodes the lower bound of ">f". PEP 440 excludes the
// post-releases of f from it, unless f is itself a post-release.
func (f pep440Fields) appendAbovePosts(key []byte) []byte {
	switch {
	case f.local != "" || f.post != "" || f.dev != "":
		return f.appendAbove(key)
	case f.phase != "":
		f.pre = increment(f.pre)
		return f.firstDev().appendKey(key)
	}
	return append(f.appendRelease(key), stagePastPosts)
}

// exactSet returns the versions that "==f" matches.
func (f pep440Fields) exactSet() Set {
	var low, high keyBuffer
	return between(f.appendKey(low[:0]), f.appendAbove(high[:0]))
}

// wildcardSet returns the versions that "==f.*" matches.
func (f pep440Fields) wildcardSet() Set {
	next := f.firstDev()
	switch {
	case f.post != "":
		next.post = increment(f.post)
	case f.phase != "":
		next.pre = increment(f.pre)
	case f.dev != "":
		next.dev = increment(f.dev)
	default:
		next.release = increment(f.release)
	}
	var low, high keyBuffer
	return between(f.firstDev().appendKey(low[:0]), next.appendKey(high[:0]))
}
