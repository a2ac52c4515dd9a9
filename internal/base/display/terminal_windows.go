package display

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes turns on virtual terminal processing, without which a console prints escape sequences as text.
// It fails on a legacy console.
func enableEscapes(file *os.File) bool {
	console := windows.Handle(file.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(console, &mode); err != nil {
		return false
	}
	mode |= windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	return windows.SetConsoleMode(console, mode) == nil
}
