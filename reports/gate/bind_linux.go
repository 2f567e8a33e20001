package gate

import (
	"os/exec"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const canBind = true

// currentProcessor is the one that the kernel has found free for this thread.
func currentProcessor() int {
	var processor uint32
	unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&processor)), 0, 0)
	return int(processor)
}

// startOn binds a command to a processor, if the system allows it. A child
// inherits the binding of the thread that starts it.
func startOn(processor int, cmd *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, one unix.CPUSet
	one.Set(processor)
	if unix.SchedGetaffinity(0, &all) == nil && unix.SchedSetaffinity(0, &one) == nil {
		defer unix.SchedSetaffinity(0, &all)
	}
	return cmd.Start()
}
