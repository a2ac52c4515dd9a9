package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pylint-deps/pylint-deps/internal/app/relock"
	"github.com/pylint-deps/pylint-deps/internal/app/update"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

// writeAndLock writes the changes and has the package managers lock them. If anything fails, nothing stays changed.
func (s *session) writeAndLock(outcome *update.Outcome) {
	commands, err := lockCommands(*outcome)
	isRestored := false
	if err == nil {
		ctx, stop := interruptible()
		defer stop()
		isRestored, err = relock.Run(ctx, outcome.Changes(), commands, func(command project.LockCommand) {
			s.say("Running %q for %s.", command, command.LockPath)
		})
	}
	if err == nil {
		return
	}
	if failure, ok := errors.AsType[*relock.CommandError](err); ok {
		for line := range strings.Lines(failure.Output) {
			s.say("  %s", strings.TrimRight(line, "\r\n"))
		}
	}
	s.fail(err)
	if isRestored {
		s.say("The manifests and lock files were restored.")
	}
	outcome.Discard()
}

// lockCommands returns the command for each lock file that the changes make stale.
func lockCommands(outcome update.Outcome) ([]project.LockCommand, error) {
	var commands []project.LockCommand
	for _, file := range outcome.Files {
		if !file.NeedsLock {
			continue
		}
		command, err := file.Project.Manager.LockCommand(file.Project)
		// A package behind a path is locked as part of the project that uses it. It gets no lock file of its own.
		if _, statErr := os.Stat(command.LockPath); file.IsPathPackage && statErr != nil {
			continue
		}
		if err != nil {
			return nil, cannotLock(file.Project.Path, err)
		}
		isSame := func(other project.LockCommand) bool {
			return fsys.Absolute(other.LockPath) == fsys.Absolute(command.LockPath)
		}
		if !slices.ContainsFunc(commands, isSame) {
			commands = append(commands, command)
		}
	}
	return commands, nil
}

func cannotLock(path string, reason error) error {
	if filepath.Base(path) != project.FileName {
		return fmt.Errorf("cannot lock %s: %w", path, reason)
	}
	return fmt.Errorf(`cannot lock %s: %w; first run "poetry lock", "uv lock" or "pdm lock" there`, path, reason)
}
