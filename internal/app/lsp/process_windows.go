package lsp

import (
	"errors"
	"syscall"
)

// isRunning reports whether a process exists, even if it belongs to another user.
func isRunning(pid int) bool {
	process, err := syscall.OpenProcess(syscall.SYNCHRONIZE, false, uint32(pid))
	if err != nil {
		return errors.Is(err, syscall.ERROR_ACCESS_DENIED)
	}
	defer func() { _ = syscall.CloseHandle(process) }()
	// A process that has ended can still be opened while another one has a handle to it.
	event, _ := syscall.WaitForSingleObject(process, 0)
	return event != syscall.WAIT_OBJECT_0
}
