// Package cpu says which form of the inner loops to run.
package cpu

// Vectors selects the assembly forms. Each has a pure Go twin that gives the
// same results, and tests clear this to compare them.
var Vectors = hasAVX2()
