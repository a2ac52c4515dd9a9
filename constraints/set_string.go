package constraints

import "strings"

// String formats the set as comparisons, such as ">=1.2,<2,!=1.5 || ==3".
// The set of all versions is "*" and the empty set is "<0". No operator can express
// the upper bound of the complement of ">1.2", so it is written "<=1.2.post*".
func (s Set) String() string {
	if s.IsEmpty() {
		return "<0"
	}
	var alternatives []string
	var current versionRange
	started := false
	for low, high := range s.intervals() {
		if started {
			// A gap of one version or wildcard reads better as "!=" than as "||".
			if gap := formatSingle(current.high, low); gap != "" && low[0] == schemePEP440 {
				current.exclusions = append(current.exclusions, "!="+gap)
				current.high = high
				continue
			}
			alternatives = append(alternatives, current.String())
		}
		current = versionRange{low: low, high: high}
		started = true
	}
	alternatives = append(alternatives, current.String())
	return strings.Join(alternatives, " || ")
}

// versionRange is one alternative of a formatted set.
type versionRange struct {
	low, high  string   // keys; empty if unbounded
	exclusions []string // "!=" clauses
}

func (r versionRange) String() string {
	if single := formatSingle(r.low, r.high); single != "" && r.exclusions == nil {
		if r.low[0] == schemePEP440 {
			return "==" + single
		}
		return single
	}
	var clauses []string
	if r.low != "" {
		clauses = append(clauses, formatLower(r.low))
	}
	if r.high != "" {
		clauses = append(clauses, formatUpper(r.high))
	}
	clauses = append(clauses, r.exclusions...)
	if clauses == nil {
		return "*"
	}
	return strings.Join(clauses, ",")
}

// formatSingle returns the version or wildcard that matches exactly this interval, or "" if there is none.
func formatSingle(low, high string) string {
	if low == "" || high == "" || low[0] != high[0] {
		return ""
	}
	interval := between([]byte(low), []byte(high))
	switch low[0] {
	case schemeArbitrary:
		return "===" + low[1:]
	case schemeSemVer, schemeSemVerPre:
		exact := Clause{Version: Version{text: decodeSemVer(low), semver: true}}
		if exact.Set() == interval {
			return exact.Version.text
		}
		return ""
	}
	start := decodePoint(low)
	if !start.pastPosts && start.exactSet() == interval {
		return start.String()
	}
	if start.dev == "0" {
		// Keys drop trailing zeros, so only the upper bound tells 1.0.* from 1.*.
		segments := countSegments(decodePoint(high).release)
		prefix := pep440Fields{epoch: start.epoch, release: resize(start.release, segments)}
		if prefix.wildcardSet() == interval {
			return prefix.String() + ".*"
		}
	}
	return ""
}

// formatLower returns the clause that has key as its lower bound. It is the inverse of Clause.Set.
func formatLower(key string) string {
	if key[0] != schemePEP440 {
		return ">=" + formatOtherScheme(key)
	}
	p := decodePoint(key)
	isFirstDev := p.dev == "0" && p.local == ""
	followsPostRelease := isFirstDev && p.post != "" && p.post != "0"
	followsPrerelease := isFirstDev && p.post == "" && p.phase != "" && p.pre != "0"
	switch {
	case p.pastPosts, p.pastSelf && p.local != "":
		return ">" + p.String()
	case p.pastSelf:
		return ">" + p.String() + "+*"
	case followsPostRelease: // >=1.post2.dev0 is >1.post1
		return ">" + p.predecessor().String()
	case followsPrerelease: // >=1a2.dev0 is >1a1
		p.pre = decrement(p.pre)
		p.dev = ""
		return ">" + p.String()
	}
	return ">=" + p.String()
}

// formatUpper returns the clauses that have key as their upper bound.
func formatUpper(key string) string {
	if key[0] != schemePEP440 {
		return "<" + formatOtherScheme(key)
	}
	p := decodePoint(key)
	switch {
	case p.pastPosts:
		return "<=" + p.String() + ".post*"
	case p.pastSelf:
		return "<=" + p.String()
	case p.local != "":
		return "<" + p.String()
	case p.dev == "0" && p.post != "": // <1.post0.dev0 is <=1
		return "<=" + p.predecessor().String()
	case p.dev == "0" && p.phase == "": // <2.dev0 is <2
		p.dev = ""
		return "<" + p.String()
	case p.isPrerelease():
		return "<" + p.String()
	}
	// The set includes the pre-releases of p, which "<" would exclude.
	return "<=" + p.String() + ",!=" + p.String()
}

// formatOtherScheme returns the version in a key that is not a PEP 440 key.
func formatOtherScheme(key string) string {
	if key[0] == schemeArbitrary {
		return strings.TrimSuffix(key[1:], string(rune(markLow)))
	}
	return decodeSemVer(key)
}
