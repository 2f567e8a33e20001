//go:build !purego

package cpu

// hasAVX2 asks the processor and the operating system.
func hasAVX2() bool

func prefetch(address uintptr)
