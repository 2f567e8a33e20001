//go:build windows

package cpuclock

import (
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Name says what Now measures.
const Name = "wall"

// Thread times and time.Now both tick too coarsely on Windows for one series.
var (
	kernel    = windows.NewLazySystemDLL("kernel32.dll")
	counter   = kernel.NewProc("QueryPerformanceCounter")
	frequency = query(kernel.NewProc("QueryPerformanceFrequency"))
)

func query(proc *windows.LazyProc) (value int64) {
	_, _, _ = proc.Call(uintptr(unsafe.Pointer(&value))) // documented never to fail
	return value
}

// Now returns the time since an arbitrary start.
func Now() time.Duration {
	ticks := query(counter)
	return time.Duration(ticks/frequency)*time.Second + time.Duration(ticks%frequency*int64(time.Second)/frequency)
}
