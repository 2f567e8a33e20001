//go:build !purego

package stars

// fillTape copies a stretch of each node's star to tape, with the node's
// potential added to each cost, and returns the total length. starts and ends
// point at node 0's limits of that stretch.
//
//go:noescape
func fillTape(tape *Spoke, nodes []int32, starts, ends *int32, spokes *Spoke, potential *int64) int32

// seekAssembly is seekPlain. It reads up to three spokes past end.
//
//go:noescape
func seekAssembly(spokes *Spoke, at, end int32, potential *int64, own, sign, limit int64) int32
