// Package ruledoc lays out the text of the rules, for the terminal and for docs/rules.md.
package ruledoc

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Level says at what level a rule reports, and whether it is off by default.
func Level(rule rules.Rule) string {
	if rule.Policy {
		return "policy"
	}
	return rule.Severity.String()
}

// Unwrapped joins the lines of each paragraph.
func Unwrapped(text string) string {
	paragraphs := strings.Split(text, "\n\n")
	for i, paragraph := range paragraphs {
		paragraphs[i] = strings.ReplaceAll(paragraph, "\n", " ")
	}
	return strings.Join(paragraphs, "\n\n")
}

func wrap(text string) string {
	const width = 79
	var wrapped strings.Builder
	for paragraph := range strings.SplitSeq(Unwrapped(text), "\n\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && len(line)+len(word) >= width {
				wrapped.WriteString(line + "\n")
				line = ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		wrapped.WriteString(line + "\n\n")
	}
	return wrapped.String()
}

func prose(rule rules.Rule) string {
	text := rule.Summary + "\n\n" + rule.Why
	if rule.Policy {
		text += "\n\nThis policy is off until selected, and then reports warnings."
	}
	if rule.Fix != "" {
		text += "\n\nFix. " + rule.Fix
	}
	return text
}

// Page returns a rule's page as plain text.
func Page(rule rules.Rule) string {
	indent := func(example string) string {
		return strings.ReplaceAll("    "+strings.ReplaceAll(strings.TrimSuffix(example, "\n"), "\n", "\n    "), "\n    \n", "\n\n")
	}
	return fmt.Sprintf("%s (%s)\n\n%sBad:\n\n%s\n\nGood:\n\n%s\n", rule.Name, Level(rule), wrap(prose(rule)), indent(rule.Bad), indent(rule.Good))
}

// MarkdownPage returns a rule's page without its heading.
func MarkdownPage(rule rules.Rule) string {
	return fmt.Sprintf("%sBad:\n\n```toml\n%s```\n\nGood:\n\n```toml\n%s```\n", wrap(escape(prose(rule))), rule.Bad, rule.Good)
}

func escape(text string) string {
	return strings.NewReplacer("*", `\*`, "<", `\<`, "~", `\~`, "$", `\$`).Replace(text)
}

// Markdown returns docs/rules.md.
func Markdown() string {
	var index, pages strings.Builder
	for _, rule := range rules.All() {
		fix, _, _ := strings.Cut(strings.ToLower(rule.Fix), ":")
		fix, _, _ = strings.Cut(fix, ",")
		fmt.Fprintf(&index, "| [%s](#%[1]s) | %s | %s | %s |\n", rule.Name, Level(rule), display.Markdown(rule.Summary), fix)
		fmt.Fprintf(&pages, "\n## %s\n\n%s", rule.Name, MarkdownPage(rule))
	}
	return `# Rules

<!-- Generated from the rules: UPDATE_GOLDEN=1 go test ./internal/app/ruledoc -->

The level follows the consequence.

- **error**: the package manager refuses the manifest or cannot lock it.
- **warning**: it works, but does something other than what it appears to say.
- **note**: the same meaning could be written better.
- **policy**: a matter of taste, off until selected, and then a warning.

A rule that cannot prove its claim stays silent. A finding about two entries sits on the later one
and points at the earlier. Poetry 2 is the reference; where the lock was written by Poetry 1, what
only Poetry 2 refuses is a warning. In an example, a line ` + "`-- NAME --`" + ` starts another file.

| Rule | Level | Finds | Fix |
| --- | --- | --- | --- |
` + index.String() + pages.String()
}
