//go:build linux || darwin || freebsd

// Package cpuclock reads the CPU time of the calling thread, or the wall time
// where the platform has no precise clock for that. Callers lock their
// goroutine to its thread.
package cpuclock

import (
	"time"

	"golang.org/x/sys/unix"
)

// Name says what Now measures.
const Name = "thread-cpu"

// Now returns the time since an arbitrary start.
func Now() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // fails only for an unknown clock
	return time.Duration(now.Nano())
}
