package constraints

import "strings"

// Op is the operator of a clause, as it was written.
type Op string

// The operators. Poetry reads Diamond as Equal.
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

// Clause is one operator with its version. "*" is a wildcard with no version.
type Clause struct {
	Op       Op
	Version  Version
	Wildcard bool // the version ends in ".*"
	// Start and End are the clause's bytes in the text that was parsed.
	Start, End int

	dialect Dialect
	// verbatim is the operand where its spelling matters: after ===, and where
	// Poetry meets a suffix in capitals.
	verbatim string
}

// String returns the clause in its normal spelling.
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

// Cap returns the first release that a ^, ~ or ~= clause leaves out, and no version for the others.
func (c Clause) Cap() Version {
	if segments := c.fixedSegments(c.Version.fields()); segments > 0 {
		return c.Version.Next(segments)
	}
	return Version{}
}

// fixedSegments counts the leading segments that a ^, ~ or ~= clause holds still.
func (c Clause) fixedSegments(f fields) int {
	precision := strings.Count(f.release, ".") + 1
	switch c.Op {
	case Caret:
		fixed := 1
		for fixed < min(precision, 3) && strings.HasPrefix(f.release, "0.0."[:2*fixed]) {
			fixed++
		}
		return fixed
	case Tilde:
		return min(precision, 2)
	case Compatible:
		if c.dialect == Poetry && precision != 2 {
			return 2
		}
		return precision - 1
	}
	return 0
}

// Set returns the versions that the clause allows.
func (c Clause) Set() Set {
	switch {
	case c.Op == Arbitrary && c.Version.IsZero():
		return only(append([]byte{bandArbitrary}, strings.ToLower(c.verbatim)...))
	case c.Version.IsZero():
		return Any()
	case c.Version.semver:
		return c.semverSet()
	case c.Op != Arbitrary && c.verbatim != "":
		return c.miscasedSet()
	}
	var low, high keyBuffer
	f := c.Version.fields()
	switch c.Op {
	case Caret, Tilde, Compatible:
		return between(f.appendKey(low[:0]), f.next(c.fixedSegments(f)).firstDev().appendKey(high[:0]))
	case GreaterEqual:
		return atLeast(f.appendKey(low[:0]))
	case Greater:
		return atLeast(f.appendAbovePosts(low[:0]))
	case LessEqual:
		return between(nil, f.appendAbove(high[:0]))
	case Less:
		if !f.unstable() && f.local == "" {
			f = f.firstDev() // <2 leaves out the pre-releases of 2
		}
		return between(nil, f.appendKey(high[:0]))
	case Arbitrary:
		return only(f.appendKey(nil))
	}
	var matched Set
	if c.Wildcard {
		matched = f.wildcard()
	} else {
		matched = f.exactly()
	}
	if c.Op == NotEqual {
		return matched.Complement()
	}
	return matched
}

// miscasedSet follows Poetry, which takes "RC" or "POST" for a stage of its own.
// No release is at that stage, and it sorts below all the real ones of its kind.
func (c Clause) miscasedSet() Set {
	f := c.Version.fields().firstDev()
	suffix := strings.TrimLeft(c.verbatim, "vV0123456789!.-_")
	switch phase := suffix[:strings.IndexAny(suffix+"0", "0123456789.-_")]; {
	case f.phase != "" && phase != strings.ToLower(phase):
		f.phase, f.pre, f.post = "a", "0", ""
	case f.post != "" && strings.ContainsAny(suffix, "PR"):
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

// appendAbove encodes the point above f and, unless it names one, its local builds.
func (f fields) appendAbove(key []byte) []byte {
	if f.local != "" {
		return justAbove(f.appendKey(key))
	}
	return f.successor().appendKey(key)
}

// appendAbovePosts encodes where ">f" starts, which is past the post-releases of f.
func (f fields) appendAbovePosts(key []byte) []byte {
	switch {
	case f.local != "" || f.post != "" || f.dev != "":
		return f.appendAbove(key)
	case f.phase != "":
		f.pre = increment(f.pre)
		return f.firstDev().appendKey(key)
	}
	return append(f.appendRelease(key), stageBeyond)
}

func (f fields) exactly() Set {
	var low, high keyBuffer
	return between(f.appendKey(low[:0]), f.appendAbove(high[:0]))
}

func (f fields) wildcard() Set {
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
