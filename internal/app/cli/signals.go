package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/pylint-deps/pylint-deps/fixer"
)

var (
	errInterrupted  = errors.New("interrupted; nothing was written")
	errStoppedWrite = errors.New("interrupted; no more files were written")
)

// stopSignals returns the signals that end a run in an orderly way.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if signal.Ignored(syscall.SIGHUP) { // to handle it would undo nohup
		return signals
	}
	return append(signals, syscall.SIGHUP)
}

func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), stopSignals()...)
}

// writeUninterrupted holds back signals while it writes, so that a manifest is never changed without its lock file.
// After a signal, later calls write nothing.
func (s *session) writeUninterrupted(changes []fixer.Change) error {
	if s.interrupted {
		return errStoppedWrite
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, stopSignals()...)
	err := fixer.Write(changes...)
	signal.Stop(signals)
	s.interrupted = len(signals) > 0
	return err
}
