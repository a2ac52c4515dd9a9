package changes

import (
	"fmt"
	"io"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

const tableHeader = `| Dependency | Group | Change | Before | After | Where |
| --- | --- | --- | --- | --- | --- |
`

// WriteMarkdown writes the changes since a revision as a table for each file. They must be sorted by file.
// unreadable are the files that could not be compared.
func WriteMarkdown(w io.Writer, revision string, changes []Change, unreadable ...string) {
	fmt.Fprintf(w, "### Dependency changes since %s\n", display.Code(revision))
	if len(changes) == 0 && len(unreadable) == 0 {
		fmt.Fprintln(w, "\nNo dependency has changed.")
	}
	for _, file := range unreadable {
		fmt.Fprintf(w, "\n%s could not be compared, so its changes are unknown.\n", display.Code(file))
	}
	for i, c := range changes {
		if i == 0 || c.File != changes[i-1].File {
			fmt.Fprintf(w, "\n%s\n\n%s", display.Code(c.File), tableHeader)
		}
		fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %s |\n",
			codeCell(c.Dependency), display.Markdown(c.Group), c.Kind,
			codeCell(c.From), codeCell(c.To), display.Markdown(c.Where))
	}
}

func codeCell(text string) string {
	if text == "" {
		return ""
	}
	return display.Code(text)
}
