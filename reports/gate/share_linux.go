package gate

import (
	"os/exec"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const canShareProcessor = true

// startOnOneProcessor starts the commands bound to the processor that it finds
// itself on. If the system forbids that, they run unbound.
func startOnOneProcessor(commands []*exec.Cmd) []error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, one unix.CPUSet
	var processor uint32
	_, _, errno := unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&processor)), 0, 0)
	one.Set(int(processor))
	// A child inherits the binding of the thread that starts it.
	if errno == 0 && unix.SchedGetaffinity(0, &all) == nil && unix.SchedSetaffinity(0, &one) == nil {
		defer unix.SchedSetaffinity(0, &all)
	}
	return startAll(commands)
}
