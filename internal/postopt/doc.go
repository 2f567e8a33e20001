// Package postopt is post-optimality analysis. It answers a planner's questions, exactly and in the user's own numbers.
//
//   - ranges.go finds how far each cost can move. It asks distances.go for shortest paths in the graph of residual.go,
//     of which forest.go joins the nodes that are no distance apart.
//   - paths.go takes a flow apart into paths and cycles.
//   - curve.go traces the optimum between two networks. blend.go poses each point on the way, and probe.go solves it by narrow.go or wide.go.
//
// Packages solvers/whatif and solvers/floats offer these to Go programs, and the commands solve and curve to files.
package postopt
