package changes

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/comment"
	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

const lockTableHeader = `| Package | Change | Before | After | Needed by |
| --- | --- | --- | --- | --- |
`

// lockTable takes the changes of one lock file.
func lockTable(changes []LockChange) comment.Section {
	head := fmt.Sprintf("\n%s: %s\n\n", display.Code(changes[0].File), countKinds(changes))
	section := comment.Section{Head: head + lockTableHeader}
	for _, c := range changes {
		section.Rows = append(section.Rows, c.row())
	}
	return section
}

// countKinds puts first what a reviewer must not miss.
func countKinds(changes []LockChange) string {
	counts := map[Kind]int{}
	for _, c := range changes {
		counts[c.Kind]++
	}
	var parts []string
	for _, kind := range [...]Kind{HashChanged, SourceChanged, FilesAdded, Added, Removed, Upgraded, Downgraded} {
		if counts[kind] > 0 {
			parts = append(parts, kind.emphasize(fmt.Sprintf("%d %s", counts[kind], kind.afterCount())))
		}
	}
	return strings.Join(parts, ", ")
}

func (k Kind) inWords() string { return strings.ReplaceAll(string(k), "-", " ") }

func (k Kind) afterCount() string {
	switch k {
	case HashChanged:
		return "with a changed hash"
	case SourceChanged:
		return "with a changed source"
	case FilesAdded:
		return "with more files"
	}
	return string(k)
}

// isSuspicious reports whether the same name now stands for other code, although no version shows that.
func (k Kind) isSuspicious() bool { return k == HashChanged || k == SourceChanged }

func (k Kind) emphasize(text string) string {
	if k.isSuspicious() {
		return "**" + text + "**"
	}
	return text
}

func (c LockChange) row() comment.Row {
	row := comment.Row{Noun: "lock file change", Priority: indirectPriority}
	neededBy := codeCell(c.Via)
	if c.Direct {
		neededBy = "direct"
		row.Priority = changePriority
	}
	if c.Kind.isSuspicious() {
		row.Priority = suspiciousPriority
	}
	row.Text = fmt.Sprintf("| %s | %s | %s | %s | %s |\n",
		codeCell(c.Package), c.Kind.emphasize(c.Kind.inWords()), codeCell(c.From), codeCell(c.To), neededBy)
	return row
}
