package changes

import (
	"fmt"
	"io"

	"github.com/pylint-deps/pylint-deps/internal/base/comment"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

const tableHeader = `| Dependency | Group | Change | Before | After | Where |
| --- | --- | --- | --- | --- | --- |
`

// If not all rows fit in a comment, those with the lowest priority are left out.
const (
	respelledPriority = iota
	indirectPriority
	changePriority
	suspiciousPriority
	unreadablePriority
)

// Report is all that has changed since a revision. It is also the JSON output.
type Report struct {
	// Changes and LockChanges are sorted by file.
	Changes     []Change     `json:"changes"`
	LockChanges []LockChange `json:"lock_changes"`
	// Unreadable are the files that could not be compared.
	Unreadable []string `json:"unreadable,omitempty"`
}

// WriteMarkdown writes a table for each manifest, and then one for each lock file.
func (r Report) WriteMarkdown(w io.Writer, revision string) {
	body := comment.Body{Heading: fmt.Sprintf("### Dependency changes since %s\n", display.Code(revision))}
	if len(r.Changes) == 0 && len(r.LockChanges) == 0 && len(r.Unreadable) == 0 {
		body.Heading += "\nNo dependency has changed.\n"
	}
	body.Sections = append(body.Sections, unreadableSection(r.Unreadable))
	body.Sections = append(body.Sections, tables(r.Changes)...)
	for _, ofFile := range project.GroupBy(r.LockChanges, func(c LockChange) string { return c.File }, 1) {
		body.Sections = append(body.Sections, lockTable(ofFile))
	}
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
