//go:build !(linux || darwin || freebsd || netbsd || openbsd || windows)

package journal

import "os"

// isLocked cannot tell on this platform.
func isLocked(*os.File) bool { return false }
