package report

import (
	"slices"

	"github.com/pylint-deps/pylint-deps/internal/model/trait"
	"github.com/pylint-deps/pylint-deps/internal/parse/redact"
	"github.com/pylint-deps/pylint-deps/rules"
)

// shownEdits returns the edits of a finding's fix, unless they would show a secret.
func shownEdits(f *rules.Finding) []rules.Edit {
	if f.Fix == nil || slices.ContainsFunc(f.Fix.Edits, func(e rules.Edit) bool { return redact.MaskSource(e.Text) != e.Text }) {
		return nil
	}
	return f.Fix.Edits
}

// textEdits is for formats that place edits by line and column, which a change of encoding has not.
func textEdits(f *rules.Finding) []rules.Edit {
	if rule, err := rules.Lookup(f.Rule); err == nil && trait.Of(rule).FixesEncoding {
		return nil
	}
	return shownEdits(f)
}
