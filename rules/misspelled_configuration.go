package rules

import (
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/model/owntable"
)

// reportMisspelledConfiguration is the part of misplaced-table that is about this tool's own table.
// It has no fix, because the table may have settings that change what the same run should fix.
func reportMisspelledConfiguration(p *pass) {
	table, name := owntable.Misspelled(p.Document.Root)
	if table == nil {
		return
	}
	p.report(table.Place(), nil, Finding{
		Severity: Warning,
		Message:  fmt.Sprintf("pylint-deps does not read [%s], so its settings have no effect", name),
		Help:     fmt.Sprintf("move them to [tool.%s]", owntable.Key),
	})
}
