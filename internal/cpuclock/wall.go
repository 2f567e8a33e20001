//go:build !linux && !darwin && !freebsd && !windows

package cpuclock

import "time"

// Name says what Now measures.
const Name = "wall"

var start = time.Now()

// Now returns the time since an arbitrary start.
func Now() time.Duration { return time.Since(start) }
