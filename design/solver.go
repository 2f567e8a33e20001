package design

import (
	"fmt"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A Solver is a level of the solver factor: a Go solver or another program.
type Solver struct {
	Name string
	New  solvers.Factory

	// Command, used when New is nil, is a program and its first arguments.
	// It is started without a shell and must speak the replay protocol.
	Command []string
}

// Builtin returns netreopt's own primal, dual, kilter or auto.
func Builtin(name string) (Solver, error) {
	factories := map[string]solvers.Factory{"primal": primal.New, "dual": dual.New, "kilter": kilter.New, "auto": auto.New}
	if factories[name] == nil {
		return Solver{}, fmt.Errorf("unknown solver %q; the solvers are auto, primal, dual and kilter", name)
	}
	return Solver{Name: name, New: factories[name]}, nil
}
