//go:build !purego

package stars

// fillTape copies one run of each node's star to tape, with the node's
// potential added to each cost, and returns the total length. limits points at
// node 0's first limit of that run.
//
//go:noescape
func fillTape(tape *Spoke, nodes []int32, limits *int32, spokes *Spoke, potential *int64) int32

// seekAssembly is seekPlain. It reads up to three spokes past end.
//
//go:noescape
func seekAssembly(spokes *Spoke, at, end int32, potential *int64, own, sign, limit int64) int32
