package display

import (
	"io"
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether w is a terminal that acts on escape sequences. It makes a Windows console do so.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
}

// PaletteFor decides whether output to w is in color. when is "always", "never" or "auto".
func PaletteFor(w io.Writer, when string) Palette {
	if when != "always" && (when != "auto" || os.Getenv("NO_COLOR") != "") {
		return false
	}
	// IsTerminal comes first, because a console must also be prepared for color that is forced.
	return Palette(IsTerminal(w) || when == "always" || os.Getenv("FORCE_COLOR") != "")
}
