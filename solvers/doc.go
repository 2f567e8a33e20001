// Package solvers defines minimum-cost flow problems, the interface of a
// warm-start solver, and an independent check of any solver's answer.
//
// The methods live in sub-packages: auto (the one to embed), primal, dual and
// kilter. Each has a New function that takes a [Network] and returns a
// [Solver]. Change the problem with Apply, call Solve again, and the solver
// starts from its last answer, whether that was optimal, infeasible or
// unbounded. [Extend] gives what branch and bound and schedulers need besides:
// single flows, checkpoints, cutoffs, new arcs and nodes, clones and guesses.
//
// All arithmetic is exact. Data outside the range that [MaxPathCost] and
// [MaxForcedFlow] describe is refused with [ErrRange].
package solvers
