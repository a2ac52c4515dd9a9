// Package ruledoc formats the documentation of the rules, for the terminal and for docs/rules.md.
package ruledoc

import (
	"fmt"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
	"github.com/pylint-deps/pylint-deps/rules"
)

// Level returns the severity of a rule, or "policy" for a rule that is off by default.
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

// wrap refills the paragraphs to fit a terminal, and ends each with a blank line.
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

// description is the part of a rule's page above the examples.
func description(rule rules.Rule) string {
	text := rule.Summary + "\n\n" + rule.Why
	if rule.Policy {
		text += "\n\nThis policy rule is off by default. When selected, it reports warnings."
	}
	if rule.Fix != "" {
		text += "\n\nFix. " + rule.Fix
	}
	return text
}

// Page returns a rule's page as plain text.
func Page(rule rules.Rule) string {
	return fmt.Sprintf("%s (%s)\n\n%sBad:\n\n%s\n\nGood:\n\n%s\n",
		rule.Name, Level(rule), wrap(description(rule)), indent(rule.Bad), indent(rule.Good))
}

// indent indents the lines of an example that are not blank, and drops its final newline.
func indent(example string) string {
	lines := strings.Split(strings.TrimSuffix(example, "\n"), "\n")
	for i, line := range lines {
		if line != "" {
			lines[i] = "    " + line
		}
	}
	return strings.Join(lines, "\n")
}

// MarkdownPage returns a rule's page without its heading.
func MarkdownPage(rule rules.Rule) string {
	text := wrap(escapeMarkdown(description(rule)))
	return fmt.Sprintf("%sBad:\n\n```toml\n%s```\n\nGood:\n\n```toml\n%s```\n", text, rule.Bad, rule.Good)
}

func escapeMarkdown(text string) string {
	return strings.NewReplacer("*", `\*`, "<", `\<`, "~", `\~`, "$", `\$`).Replace(text)
}

// fixKind returns the words that the description of a rule's fix starts with, such as "safe" or "unsafe".
func fixKind(rule rules.Rule) string {
	kind, _, _ := strings.Cut(strings.ToLower(rule.Fix), ":")
	kind, _, _ = strings.Cut(kind, ",")
	return kind
}

// Markdown returns docs/rules.md.
func Markdown() string {
	var index, pages strings.Builder
	for _, rule := range rules.All() {
		summary := display.Markdown(rule.Summary)
		fmt.Fprintf(&index, "| [%s](#%[1]s) | %s | %s | %s |\n", rule.Name, Level(rule), summary, fixKind(rule))
		fmt.Fprintf(&pages, "\n## %s\n\n%s", rule.Name, MarkdownPage(rule))
	}
	return `# Rules

<!-- Generated from the rules: UPDATE_GOLDEN=1 go test ./internal/app/ruledoc -->

A rule's level depends on the consequence of the problem.

- **error**: the package manager rejects the manifest or cannot lock it.
- **warning**: it works, but does something other than what it appears to say.
- **note**: the same meaning could be written better.
- **policy**: a matter of taste. It is off by default, and a warning when selected.

A rule reports only what it can prove. A finding about two entries is reported on the later one
and points to the earlier. Poetry 2 is the reference; if Poetry 1 wrote the lock file, what
only Poetry 2 rejects is a warning. In an example, a line ` + "`-- NAME --`" + ` starts another file.

| Rule | Level | Finds | Fix |
| --- | --- | --- | --- |
` + index.String() + pages.String()
}
