//go:build !windows

package lsp

import (
	"errors"
	"syscall"
)

// isRunning reports whether a process exists, even if it belongs to another user.
func isRunning(pid int) bool {
	const onlyCheck = 0
	return !errors.Is(syscall.Kill(pid, onlyCheck), syscall.ESRCH)
}
