package model

import (
	"syscall"
	"unsafe"
)

// adviseHugePages spares a large array most of its page faults and address
// translations. A refusal costs nothing but speed.
func adviseHugePages(memory []byte) {
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%hugePage:]
	_ = syscall.Madvise(memory[:len(memory)&^(hugePage-1)], syscall.MADV_HUGEPAGE)
}
