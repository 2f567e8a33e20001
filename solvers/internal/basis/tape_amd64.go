//go:build !purego

package basis

var useVectors = hasAVX2()

// hasAVX2 asks the processor and the operating system.
func hasAVX2() bool

// fillTape copies one run of each node's star to t, and returns the total
// length. limits points at node 0's first limit of that run.
//
//go:noescape
func fillTape(t *tape, nodes []int32, limits *int32, spokes *spoke, potential *int64) int32

// seekTape returns the first position from at where sign times the cost less
// the far potential is below limit, or end. It needs at to be below end.
//
//go:noescape
func seekTape(tape *spoke, at, end int32, potential *int64, sign, limit int32) int32
