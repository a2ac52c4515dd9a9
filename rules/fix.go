package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/constraints/marker"
	"github.com/pylint-deps/pylint-deps/internal/model/edit"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
	"github.com/pylint-deps/pylint-deps/manifest"
)

func safeFix(description string, edits ...Edit) *Fix {
	return &Fix{Safe: true, Description: description, Edits: edits}
}

// unsafeFix returns a fix that may change what is installed. One without edits is never offered.
func unsafeFix(description string, edits ...Edit) *Fix {
	return &Fix{Description: description, Edits: edits}
}

func fixFrom(remedy *project.Remedy) *Fix {
	if remedy == nil {
		return nil
	}
	return unsafeFix(remedy.Description, remedy.Edits...)
}

// rewrite returns the unsafe fix that replaces a value.
func rewrite(p *pass, text manifest.Text, value string) *Fix {
	return fixFrom(p.edit.Rewrite(text, value))
}

// replaceMarkerValue returns the unsafe fix that replaces the value in one comparison.
func replaceMarkerValue(p *pass, r manifest.Restriction, c marker.Comparison, value string) *Fix {
	change := p.edit.ReplaceRange(r.Text, c.ValueStart, c.ValueStart+len(c.Value), value)
	return unsafeFix(edit.DescribeReplacement(c.Value, value), change)
}

// makeExclusive gives the environments that two entries of one list share to the
// later entry, or to the earlier one if that would otherwise never apply.
func makeExclusive(p *pass, earlier, later *manifest.Entry) *Fix {
	if fix := giveWay(p, earlier, later); fix != nil {
		return fix
	}
	return giveWay(p, later, earlier)
}

// giveWay restricts an entry to where another one does not apply, or returns nil.
func giveWay(p *pass, e, other *manifest.Entry) *Fix {
	rest := e.When.Without(other.When)
	if _, stillApplies := p.Realistic(rest).Witness(); !stillApplies {
		return nil
	}
	change, ok := p.edit.Restrict(e, rest)
	if !ok {
		return nil
	}
	description := fmt.Sprintf("make the entries exclusive: for example, set %s on line %d",
		change.Summary, p.locate(e.Span).Line)
	return unsafeFix(description, change.Edits...)
}
