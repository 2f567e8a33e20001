package model

import (
	"syscall"
	"unsafe"
)

// prepare maps an array's pages in one call, since a fault for each can be half
// of a first solve. It leaves no setting on the memory, which is the embedder's
// heap. A refusal costs nothing but speed.
func prepare(memory []byte) {
	const populateWrite = 23 // MADV_POPULATE_WRITE, from Linux 5.14
	page := syscall.Getpagesize()
	toBoundary := int(-uintptr(unsafe.Pointer(&memory[0])) % uintptr(page))
	memory = memory[min(toBoundary, len(memory)):]
	if len(memory) >= page {
		_ = syscall.Madvise(memory[:len(memory)/page*page], populateWrite)
	}
}
