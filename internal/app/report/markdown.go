package report

import (
	"bufio"
	"fmt"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

func (r Report) writeMarkdown(w *bufio.Writer) {
	fmt.Fprintf(w, "### pylint-deps\n\n%s\n", r.summary())
	hasHeader := false
	for f := range r.findings() {
		if !hasHeader {
			w.WriteString("\n| Level | Location | Rule | Finding |\n| --- | --- | --- | --- |\n")
			hasHeader = true
		}
		location := display.Code(fmt.Sprintf("%s:%d", filepath.ToSlash(f.File), f.Line))
		text := display.Markdown(f.Message)
		if f.Help != "" {
			text += "<br>Help: " + display.Markdown(f.Help)
		}
		fmt.Fprintf(w, "| %s | %s | `%s` | %s |\n", f.Severity, location, f.Rule, text)
	}
}
