package model

import "unsafe"

// leastPrepared is the size in bytes from which mapping an array is worth a system
// call. A smaller one is likely to reuse pages that are mapped.
const leastPrepared = 128 << 10

// Make is make, for arrays that may be large and will be written all over.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= leastPrepared {
		prepare(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}

// Resize returns a slice of n values, in s's memory if that is enough.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return Make[T](n)
	}
	return s[:n]
}

// Copy makes *dst a copy of src, reusing its memory.
func Copy[T any](dst *[]T, src []T) { *dst = append((*dst)[:0], src...) }

// Permute moves s[order[i]] to s[i]. It overwrites scratch, of the same length.
func Permute[T any](s []T, order, scratch []int32) {
	copy(scratch, order)
	for start := range int32(len(s)) {
		first, at := s[start], start
		for scratch[at] != start && scratch[at] != None {
			from := scratch[at]
			s[at], scratch[at] = s[from], None
			at = from
		}
		if scratch[at] != None {
			s[at], scratch[at] = first, None
		}
	}
}

// Extend returns s cut or grown to n values. It keeps those that it had, and new ones are zero.
func Extend[T any](s []T, n int) []T {
	if n <= len(s) {
		return s[:n]
	} else if cap(s) == 0 {
		return Make[T](n)
	}
	return append(s, make([]T, n-len(s))...)
}

// Recast returns s's memory as values of another type of the same size. Neither may hold a pointer.
func Recast[To, From any](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}
