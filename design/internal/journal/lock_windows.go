package journal

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// isLocked locks a byte far past the end, since a lock here also keeps readers out.
func isLocked(file *os.File) bool {
	const how = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), how, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
