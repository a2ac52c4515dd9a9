package report

import "github.com/pylint-deps/pylint-deps/rules"

// fixMark is Ruff's sign for what --fix fixes.
const fixMark = "[*]"

// tally counts findings, and those of them that have a fix.
type tally struct{ total, safe, unsafe int }

func (t *tally) add(f *rules.Finding) {
	t.total++
	switch {
	case f.Fix != nil && f.Fix.Safe:
		t.safe++
	case f.Fix != nil:
		t.unsafe++
	}
}

func tallyOf(f *rules.Finding) (t tally) {
	t.add(f)
	return t
}

// mark says whether --fix fixes all of the findings or some. It is "" for none.
func (t tally) mark(withUnsafe bool) string {
	fixed := t.safe
	if withUnsafe {
		fixed += t.unsafe
	}
	switch fixed {
	case 0:
		return ""
	case t.total:
		return fixMark
	}
	return "[-]"
}
