package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/pylint-deps/pylint-deps/internal/base/display"
)

const (
	helpWidth  = 80
	helpIndent = "  "
)

var helpInstalled sync.Once

// installHelp replaces the library's help, which does not wrap its lines. The library has only a global for that.
func installHelp() {
	helpInstalled.Do(func() {
		cli.HelpPrinter = func(w io.Writer, _ string, subject any) {
			switch subject := subject.(type) {
			case *cli.App:
				writeAppHelp(w, subject)
			case *cli.Command:
				writeCommandHelp(w, subject)
			}
		}
	})
}

// helpEntry is a command or a flag in a list.
type helpEntry struct{ names, text string }

func writeAppHelp(w io.Writer, app *cli.App) {
	writeIntroduction(w, app.Usage, app.Name+" COMMAND [OPTIONS]", app.Description)
	var commands []helpEntry
	for _, command := range app.VisibleCommands() {
		commands = append(commands, helpEntry{names: strings.Join(command.Names(), ", "), text: command.Usage})
	}
	writeEntries(w, "Commands", commands)
	writeEntries(w, "Options", flagEntries(app.VisibleFlags()))
}

func writeCommandHelp(w io.Writer, command *cli.Command) {
	usage := strings.TrimSpace(programName + " " + command.Name + " [OPTIONS] " + command.ArgsUsage)
	writeIntroduction(w, command.Usage, usage, command.Description)
	writeEntries(w, "Options", flagEntries(command.VisibleFlags()))
}

// writeIntroduction wraps the paragraphs of the description, except for the indented ones, which are examples.
func writeIntroduction(w io.Writer, summary, usage, description string) {
	writeWrapped(w, "", strings.ToUpper(summary[:1])+summary[1:]+".")
	fmt.Fprintln(w)
	writeWrapped(w, "Usage: ", usage)
	if description == "" {
		return
	}
	for paragraph := range strings.SplitSeq(description, "\n\n") {
		fmt.Fprintln(w)
		if strings.HasPrefix(paragraph, " ") {
			fmt.Fprintln(w, paragraph)
		} else {
			writeWrapped(w, "", paragraph)
		}
	}
}

func flagEntries(flags []cli.Flag) []helpEntry {
	var entries []helpEntry
	for _, flag := range flags {
		if documented, ok := flag.(cli.DocGenerationFlag); ok {
			entries = append(entries, flagEntry(documented))
		}
	}
	return entries
}

// flagEntry takes the name of a flag's value from the word between backticks in its usage.
func flagEntry(flag cli.DocGenerationFlag) helpEntry {
	entry := helpEntry{names: strings.Join(spellings(flag), ", "), text: strings.ReplaceAll(flag.GetUsage(), "`", "")}
	if !flag.TakesValue() {
		return entry
	}
	placeholder := "VALUE"
	if parts := strings.Split(flag.GetUsage(), "`"); len(parts) > 2 {
		placeholder = parts[1]
	}
	entry.names += " " + placeholder
	if value := flag.GetDefaultText(); value != "" {
		entry.text += " (default: " + strings.Trim(value, `"`) + ")"
	}
	return entry
}

// writeEntries writes two columns. Names that are too long for the first get a line of their own.
func writeEntries(w io.Writer, heading string, entries []helpEntry) {
	const maxNamesWidth, gap = 22, 2
	width := 0
	for _, entry := range entries {
		width = max(width, min(len(entry.names), maxNamesWidth))
	}
	fmt.Fprintf(w, "\n%s:\n", heading)
	for _, entry := range entries {
		if len(entry.names) > width {
			fmt.Fprintln(w, helpIndent+entry.names)
			entry.names = ""
		}
		writeWrapped(w, fmt.Sprintf("%s%-*s", helpIndent, width+gap, entry.names), entry.text)
	}
}

// writeWrapped writes text after a prefix, and indents the further lines to match.
func writeWrapped(w io.Writer, prefix, text string) {
	for _, line := range display.Wrap(text, helpWidth-len(prefix)) {
		fmt.Fprintln(w, prefix+line)
		prefix = strings.Repeat(" ", len(prefix))
	}
}
