package changes

import (
	"fmt"
	"io"

	"github.com/pylint-deps/pylint-deps/internal/base/comment"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

const tableHeader = `| Dependency | Group | Change | Before | After | Where |
| --- | --- | --- | --- | --- | --- |
`

// If not all rows fit in a comment, those with the lowest priority are left out.
const (
	respelledPriority = iota
	changePriority
	unreadablePriority
)

// WriteMarkdown writes the changes since a revision as a table for each file. They must be sorted by file.
// unreadable are the files that could not be compared.
func WriteMarkdown(w io.Writer, revision string, changes []Change, unreadable ...string) {
	body := comment.Body{Heading: fmt.Sprintf("### Dependency changes since %s\n", display.Code(revision))}
	if len(changes) == 0 && len(unreadable) == 0 {
		body.Heading += "\nNo dependency has changed.\n"
	}
	body.Sections = append(body.Sections, unreadableSection(unreadable))
	body.Sections = append(body.Sections, tables(changes)...)
	body.Write(w)
}

func unreadableSection(files []string) comment.Section {
	var section comment.Section
	for _, file := range files {
		text := fmt.Sprintf("\n%s could not be compared, so its changes are unknown.\n", display.Code(file))
		row := comment.Row{Text: text, Noun: "unreadable file", Priority: unreadablePriority}
		section.Rows = append(section.Rows, row)
	}
	return section
}

func tables(changes []Change) []comment.Section {
	var sections []comment.Section
	for i, c := range changes {
		if i == 0 || c.File != changes[i-1].File {
			sections = append(sections, comment.Section{Head: "\n" + display.Code(c.File) + "\n\n" + tableHeader})
		}
		table := &sections[len(sections)-1]
		table.Rows = append(table.Rows, c.row())
	}
	return sections
}

func (c Change) row() comment.Row {
	text := fmt.Sprintf("| %s | %s | %s | %s | %s | %s |\n",
		codeCell(c.Dependency), display.Markdown(c.Group), c.Kind,
		codeCell(c.From), codeCell(c.To), display.Markdown(c.Where))
	if c.Kind == Respelled {
		return comment.Row{Text: text, Noun: "respelling", Priority: respelledPriority}
	}
	return comment.Row{Text: text, Noun: "change", Priority: changePriority}
}

func codeCell(text string) string {
	if text == "" {
		return ""
	}
	return display.Code(text)
}
