// Package cpu says which form of the inner loops to run, and gives hints to the cache.
package cpu

import "unsafe"

// Vectors selects the assembly forms. Each has a pure Go twin that gives the
// same results, and tests clear this to compare them.
var Vectors = hasAVX2()

// Prefetch starts to bring s[i] into the cache, and does not wait for it. Any index is safe.
func Prefetch[T any](s []T, i int32) {
	prefetch(uintptr(unsafe.Pointer(unsafe.SliceData(s))) + uintptr(i)*unsafe.Sizeof(s[0]))
}
