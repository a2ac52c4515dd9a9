// Package crash turns a panic into an error, so that a bug that one file triggers does not end the whole run.
package crash

import (
	"fmt"
	"os"
	"path"
	"runtime"
	"strings"
)

// TracebackVariable is the environment variable that lets a panic through, with its stack trace.
const TracebackVariable = "PYLINT_DEPS_TRACEBACK"

// Error is a panic that was caught.
type Error struct {
	// Subject is the file that was being worked on, or "".
	Subject string
	// cause is what was passed to panic, and origin the place in the code where that happened.
	cause, origin string
}

func (e *Error) Error() string {
	text := "internal error"
	if e.Subject != "" {
		text += " on " + e.Subject
	}
	return fmt.Sprintf("%s: %s (%s); this is a bug in pylint-deps, please report it", text, e.cause, e.origin)
}

// Catch returns the error of work, or an [*Error] about subject if work panics.
func Catch(subject string, work func() error) (err error) {
	defer func() {
		if os.Getenv(TracebackVariable) != "" {
			return
		}
		cause := recover()
		if cause == nil {
			return
		}
		caught, isRelayed := cause.(Error)
		if !isRelayed {
			caught = Error{cause: fmt.Sprint(cause), origin: originOfPanic()}
		}
		caught.Subject = subject
		err = &caught
	}()
	return work()
}

// Run is [Catch] for work that has no error of its own.
func Run(subject string, work func()) error {
	return Catch(subject, func() error {
		work()
		return nil
	})
}

// Background starts work that only fills a cache, and ignores its panic.
// Whoever needs the result does the work again, and then meets the same bug.
func Background(work func()) {
	go func() { _ = Run("", work) }()
}

// originOfPanic returns the file and line that started the panic that is under way.
// That is below the deepest panic on the stack, because [sync.OnceValue] catches one and raises it again.
func originOfPanic() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	origin := ""
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case frame.Function == "runtime.gopanic":
			origin = ""
		case origin == "" && !strings.HasPrefix(frame.Function, "runtime."):
			origin = fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
	return origin
}
