package report

import (
	"bufio"
	"fmt"
	"path/filepath"

	"github.com/pylint-deps/pylint-deps/internal/base/comment"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/rules"
)

func (r Report) writeMarkdown(w *bufio.Writer) {
	table := comment.Section{Head: "\n| Level | Location | Rule | Finding |\n| --- | --- | --- | --- |\n"}
	for f := range r.findings() {
		table.Rows = append(table.Rows, markdownRow(f))
	}
	body := comment.Body{Heading: "### pylint-deps\n\n" + r.summary() + "\n", Sections: []comment.Section{table}}
	body.Write(w)
}

func markdownRow(f *rules.Finding) comment.Row {
	location := display.Code(fmt.Sprintf("%s:%d", filepath.ToSlash(f.File), f.Line))
	text := display.Markdown(f.Message)
	if f.Help != "" {
		text += "<br>Help: " + display.Markdown(f.Help)
	}
	return comment.Row{
		Text:     fmt.Sprintf("| %s | %s | `%s` | %s |\n", f.Severity, location, f.Rule, text),
		Noun:     f.Severity.String(),
		Priority: int(f.Severity),
	}
}
