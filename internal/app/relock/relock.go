// Package relock changes manifests and has their package managers lock them
// again, as one step: if any part fails, every file is put back.
package relock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/pylint-deps/pylint-deps/fixer"
	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
	"github.com/pylint-deps/pylint-deps/internal/model/lockfile"
	"github.com/pylint-deps/pylint-deps/internal/model/poetryhost"
	"github.com/pylint-deps/pylint-deps/internal/model/project"
)

const (
	// gracePeriod is how long an interrupted package manager may take to stop before it is killed.
	gracePeriod = 5 * time.Second
	// keptOutput is how many bytes from the end of a package manager's output are kept for an error.
	keptOutput = 4 << 10
)

// CommandError says that a package manager failed or was interrupted.
type CommandError struct {
	Command project.LockCommand
	Err     error
	// Output is the end of what it printed. It has not been checked for secrets.
	Output string
}

func (e *CommandError) Error() string {
	return fmt.Sprintf("%q failed for %s: %v", e.Command, e.Command.LockPath, e.Err)
}

// Run writes the changes and runs the commands in turn, telling starting of each.
// It reports whether a command failed and all files were put back.
func Run(
	ctx context.Context, changes []fixer.Change, commands []project.LockCommand, starting func(project.LockCommand),
) (restored bool, err error) {
	host, err := poetryhost.Find(project.SystemEnvironment())
	if err != nil {
		return false, err
	}
	snapshots := make([]snapshot, len(commands))
	for i, command := range commands {
		program := host.Redirect(command.Arguments)[0]
		if _, err := exec.LookPath(program); err != nil {
			return false, fmt.Errorf("--lock needs %s, which is not on the PATH", program)
		}
		snapshots[i], err = takeSnapshot(command.LockPath)
		if err != nil {
			return false, err
		}
	}
	// Otherwise a message to a closed pipe, as after "| head", would end the program with only the manifests written.
	brokenPipe := make(chan os.Signal, 1)
	signal.Notify(brokenPipe, syscall.SIGPIPE)
	defer signal.Stop(brokenPipe)
	if err := fixer.Write(changes...); err != nil {
		return false, err
	}
	for _, command := range commands {
		starting(command)
		if err := run(ctx, host, command); err != nil {
			failed := restore(changes, snapshots)
			return failed == nil, errors.Join(err, failed)
		}
	}
	return false, nil
}

func run(ctx context.Context, host *poetryhost.Host, command project.LockCommand) error {
	arguments := host.Redirect(command.Arguments)
	process := exec.CommandContext(ctx, arguments[0], arguments[1:]...)
	process.Dir = filepath.Dir(command.LockPath)
	process.Env = slices.DeleteFunc(process.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(command.Unset, name)
	})
	output := &tail{}
	process.Stdout = output
	process.Stderr = output
	process.WaitDelay = gracePeriod
	process.Cancel = func() error {
		if err := process.Process.Signal(os.Interrupt); err != nil { // Windows has no such signal
			return process.Process.Kill()
		}
		return nil
	}
	err := process.Run()
	if ctx.Err() != nil {
		return &CommandError{Command: command, Err: errors.New("it was interrupted")}
	}
	// A process that the package manager left behind, such as a keyring agent, can keep the output open.
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return &CommandError{Command: command, Err: err, Output: output.String()}
	}
	return nil
}

// tail keeps the last whole lines of what is written to it.
type tail struct {
	text  []byte
	isCut bool
}

func (t *tail) Write(p []byte) (int, error) {
	t.text = append(t.text, p...)
	if extra := len(t.text) - keptOutput; extra > 0 {
		t.text = t.text[extra:]
		t.isCut = true
	}
	return len(p), nil
}

// String drops a line that is cut, because a password in it would no longer be recognized.
func (t *tail) String() string {
	text := string(t.text)
	if t.isCut {
		_, text, _ = strings.Cut(text, "\n")
	}
	return strings.TrimSpace(text)
}

// snapshot is a lock file as it was before any command ran.
type snapshot struct {
	path    string
	existed bool
	content string
	mode    fs.FileMode
}

func takeSnapshot(path string) (snapshot, error) {
	info, err := os.Stat(path)
	if fsys.Absent(err) {
		return snapshot{path: path}, nil
	}
	var data []byte
	if err == nil {
		data, err = fsys.Disk{}.ReadFile(path, lockfile.MaxSize)
	}
	if err != nil {
		return snapshot{}, fmt.Errorf("cannot read %s: %w", path, fsys.Cause(err))
	}
	return snapshot{path: path, existed: true, content: string(data), mode: info.Mode()}, nil
}

// restore puts back each file by itself, so that one that cannot be written does not stop the others.
func restore(changes []fixer.Change, snapshots []snapshot) error {
	var failures []error
	for _, change := range changes {
		failures = append(
			failures,
			fixer.Write(fixer.Change{Path: change.Path, Before: change.After, After: change.Before}),
		)
	}
	for _, s := range snapshots {
		if err := s.restore(); err != nil {
			failures = append(failures, fmt.Errorf("cannot restore %s: %w", s.path, fsys.Cause(err)))
		}
	}
	return errors.Join(failures...)
}

func (s snapshot) restore() error {
	now, err := takeSnapshot(s.path)
	switch {
	case err != nil:
		return err
	case now.existed == s.existed && now.content == s.content:
		return nil
	case !s.existed:
		return os.Remove(s.path)
	case !now.existed:
		return os.WriteFile(s.path, []byte(s.content), s.mode)
	}
	return fixer.Write(fixer.Change{Path: s.path, Before: now.content, After: s.content})
}
