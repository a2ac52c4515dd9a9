//go:build unix

package fsys_test

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/fsys"
)

func TestReadFileDoesNotBlockOnAPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := (fsys.Disk{}).ReadFile(path, 100); !errors.Is(err, fsys.ErrNotRegular) {
		t.Errorf("got %v, want %v", err, fsys.ErrNotRegular)
	}
}

func TestSymbolicLinkLoop(t *testing.T) {
	path := filepath.Join(t.TempDir(), "loop")
	if err := os.Symlink(path, path); err != nil {
		t.Fatal(err)
	}
	if _, err := (fsys.Disk{}).ReadFile(path, 100); !fsys.IsLoop(err) {
		t.Errorf("got %v, want a loop error", err)
	}
}
