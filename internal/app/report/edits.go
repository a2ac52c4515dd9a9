package report

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/rules"
)

// shownEdits returns the edits of a finding's fix, or nil if they would show a secret.
func shownEdits(f *rules.Finding) []rules.Edit {
	hasSecret := func(e rules.Edit) bool { return redact.MaskSource(e.Text) != e.Text }
	if f.Fix == nil || slices.ContainsFunc(f.Fix.Edits, hasSecret) {
		return nil
	}
	return f.Fix.Edits
}

// textEdits is shownEdits for formats that locate edits by line and column, which cannot express a change of encoding.
func textEdits(f *rules.Finding) []rules.Edit {
	if rule, err := rules.Lookup(f.Rule); err == nil && trait.Of(rule).FixesEncoding {
		return nil
	}
	return shownEdits(f)
}
