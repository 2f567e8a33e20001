package gate

import (
	"os/exec"
	"runtime"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

const canShareProcessor = true

// bind ties the calling thread to a set of processors, if the system allows it, until release is called.
func bind(set *unix.CPUSet) (release func()) {
	runtime.LockOSThread()
	var all unix.CPUSet
	bound := unix.SchedGetaffinity(0, &all) == nil && unix.SchedSetaffinity(0, set) == nil
	return func() {
		if bound {
			unix.SchedSetaffinity(0, &all)
		}
		runtime.UnlockOSThread()
	}
}

// runOnOneProcessor runs two commands on the processor that it finds itself on.
// With standIn, a busy loop takes the place of the first to end, so that the
// other has half of the processor from start to finish.
func runOnOneProcessor(commands []*exec.Cmd, standIn bool) []error {
	var one unix.CPUSet
	var processor uint32
	unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&processor)), 0, 0)
	one.Set(int(processor))
	errs := make([]error, len(commands))
	// A child inherits the binding of the thread that starts it.
	release := bind(&one)
	for i, cmd := range commands {
		errs[i] = cmd.Start()
	}
	release()
	var running atomic.Int32
	running.Store(int32(len(commands)))
	ended := make(chan struct{}, len(commands))
	for i, cmd := range commands {
		go func() {
			if errs[i] == nil {
				errs[i] = cmd.Wait()
			}
			running.Add(-1)
			ended <- struct{}{}
		}()
	}
	if <-ended; standIn {
		defer bind(&one)()
		for running.Load() > 0 {
		}
	}
	<-ended
	return errs
}
