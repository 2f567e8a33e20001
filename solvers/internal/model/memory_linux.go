package model

import (
	"syscall"
	"unsafe"
)

// prepare maps an array in one call, and in huge pages where they fit. Page
// faults can be half of a first solve. A refusal costs nothing but speed.
func prepare(memory []byte) {
	const hugePage, populateWrite = 2 << 20, 23
	advise(memory, hugePage, syscall.MADV_HUGEPAGE)
	advise(memory, syscall.Getpagesize(), populateWrite)
}

func advise(memory []byte, page, advice int) {
	memory = memory[min(int(-uintptr(unsafe.Pointer(&memory[0]))%uintptr(page)), len(memory)):]
	if len(memory) >= page {
		_ = syscall.Madvise(memory[:len(memory)/page*page], advice)
	}
}
