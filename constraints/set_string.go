package constraints

import "strings"

// String writes the set with comparisons, such as ">=1.2,<2,!=1.5 || ==3".
// All versions are "*" and none is "<0". The one bound that no operator spells,
// the upper end of the complement of ">1.2", is written "<=1.2.post*".
func (s Set) String() string {
	if s.IsEmpty() {
		return "<0"
	}
	var alternatives, exclusions []string
	var first, last string
	started := false
	flush := func() {
		alternatives = append(alternatives, spellRange(first, last, exclusions))
	}
	for low, high := range s.intervals() {
		if started {
			if hole := spellSingle(last, low); hole != "" && low[0] == bandPEP440 {
				exclusions, last = append(exclusions, "!="+hole), high
				continue
			}
			flush()
		}
		first, last, exclusions, started = low, high, nil, true
	}
	flush()
	return strings.Join(alternatives, " || ")
}

func spellRange(low, high string, exclusions []string) string {
	if single := spellSingle(low, high); single != "" && exclusions == nil {
		if low[0] == bandPEP440 {
			return "==" + single
		}
		return single
	}
	var clauses []string
	if low != "" {
		clauses = append(clauses, spellLower(low))
	}
	if high != "" {
		clauses = append(clauses, spellUpper(high))
	}
	if clauses = append(clauses, exclusions...); clauses == nil {
		return "*"
	}
	return strings.Join(clauses, ",")
}

// spellSingle names the one version or wildcard that fills an interval, or returns "".
func spellSingle(low, high string) string {
	if low == "" || high == "" || low[0] != high[0] {
		return ""
	}
	interval := between([]byte(low), []byte(high))
	switch low[0] {
	case bandArbitrary:
		return "===" + low[1:]
	case bandSemVer, bandSemVerPre:
		if version := (Version{decodeSemVer(low), true}); (Clause{Version: version}).Set() == interval {
			return version.text
		}
		return ""
	}
	p := decodePoint(low)
	if !p.pastPosts && p.exactly() == interval {
		return p.String()
	}
	if top := decodePoint(high); p.dev == "0" {
		prefix := fields{epoch: p.epoch, release: resize(p.release, strings.Count(top.release, ".")+1)}
		if prefix.wildcard() == interval {
			return prefix.String() + ".*"
		}
	}
	return ""
}

func spellLower(key string) string {
	if key[0] != bandPEP440 {
		return ">=" + spellForeign(key)
	}
	p := decodePoint(key)
	switch {
	case p.pastPosts, p.pastSelf && p.local != "":
		return ">" + p.String()
	case p.pastSelf:
		return ">" + p.String() + "+*"
	case p.dev == "0" && p.local == "" && p.post != "" && p.post != "0":
		return ">" + p.predecessor().String()
	case p.dev == "0" && p.local == "" && p.post == "" && p.phase != "" && p.pre != "0":
		p.pre, p.dev = decrement(p.pre), ""
		return ">" + p.String()
	}
	return ">=" + p.String()
}

func spellUpper(key string) string {
	if key[0] != bandPEP440 {
		return "<" + spellForeign(key)
	}
	p := decodePoint(key)
	switch {
	case p.pastPosts:
		return "<=" + p.String() + ".post*"
	case p.pastSelf:
		return "<=" + p.String()
	case p.local != "":
		return "<" + p.String()
	case p.dev == "0" && p.post != "":
		return "<=" + p.predecessor().String()
	case p.dev == "0" && p.phase == "":
		p.dev = ""
		return "<" + p.String()
	case p.unstable():
		return "<" + p.String()
	}
	return "<=" + p.String() + ",!=" + p.String()
}

func spellForeign(key string) string {
	if key[0] == bandArbitrary {
		return strings.TrimSuffix(key[1:], string(rune(markLow)))
	}
	return decodeSemVer(key)
}

// predecessor undoes successor for the first development release of a post-release.
func (f fields) predecessor() fields {
	if f.dev = ""; f.post == "0" {
		f.post = ""
	} else {
		f.post = decrement(f.post)
	}
	return f
}

func decrement(number string) string {
	stem := strings.TrimRight(number, "0")
	last := len(stem) - 1
	return trimLeadingZeros(stem[:last] + string(stem[last]-1) + strings.Repeat("9", len(number)-len(stem)))
}
