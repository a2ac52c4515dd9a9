package report

import (
	"bufio"
	"fmt"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

func (r Report) writeMarkdown(w *bufio.Writer) {
	fmt.Fprintf(w, "### pylint-deps\n\n%s\n", r.summary())
	header := "\n| Level | Place | Rule | Finding |\n| --- | --- | --- | --- |\n"
	for f := range r.findings() {
		text := display.Markdown(f.Message)
		if f.Help != "" {
			text += "<br>Help: " + display.Markdown(f.Help)
		}
		fmt.Fprintf(w, "%s| %s | %s | `%s` | %s |\n", header, f.Severity, display.Code(fmt.Sprintf("%s:%d", slashed(f.File), f.Line)), f.Rule, text)
		header = ""
	}
}
