package auto

import (
	"maps"
	"math/bits"
	"slices"
	"sync"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// LeastStint lets the external tests bring looks into small networks.
var LeastStint, CutBuilds = &leastStint, &cutBuilds

var names = [strategyCount]string{
	mixedPivots: "mixedPivots", dualPivots: "dualPivots", primalPivots: "primalPivots", bigM: "bigM",
	shortestPaths: "shortestPaths", costScaling: "costScaling", freshStart: "freshStart",
}

// Switches records which strategies have taken over from which.
type Switches struct {
	mutex sync.Mutex
	seen  map[string]bool
}

func (s *Switches) Seen() []string { return slices.Sorted(maps.Keys(s.seen)) }

// AllSwitches lists what Switches can see.
func AllSwitches() (all []string) {
	for _, to := range names {
		all = append(all, "start "+to)
	}
	for _, from := range names[:freshStart] {
		for _, to := range names[:freshStart] {
			all = append(all, from+" "+to)
		}
	}
	slices.Sort(all)
	return all
}

// Restless is a factory of solvers that choose at random half of the time, and often give way for no reason.
func (s *Switches) Restless(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m := newMethod(data)
		m.meddler = restless{m, s}
		return m
	})
}

type restless struct {
	*method
	switches *Switches
}

// chance follows from the effort, so that a snapshot repeats its choices.
func (r restless) chance(options uint64) uint64 {
	return uint64(r.data.Effort()) * 0x9E3779B97F4A7C15 >> 40 % options
}

func (r restless) replace(choice strategy, options strategy) strategy {
	if other := strategy(r.chance(2 * uint64(options))); other < options {
		choice = other
	}
	from := "start"
	if r.solve.stage == running && r.solve.tried != 0 {
		from = names[r.solve.doing]
	}
	r.switches.mutex.Lock()
	defer r.switches.mutex.Unlock()
	if r.switches.seen == nil {
		r.switches.seen = map[string]bool{}
	}
	r.switches.seen[from+" "+names[choice]] = true
	return choice
}

func (r restless) interferes() bool {
	return bits.OnesCount8(uint8(r.solve.tried)) < 4 && r.chance(3) == 0
}

// Always returns a factory of solvers that open every solve with one strategy, by its name.
func Always(name string) solvers.Factory {
	return func(n *solvers.Network) (solvers.Solver, error) {
		return model.New(n, func(data *model.Data) model.Method {
			m := newMethod(data)
			m.meddler = firstPick{m, strategy(slices.Index(names[:], name))}
			return m
		})
	}
}

// A firstPick forces the first strategy of each solve, and leaves the rest to the choice.
type firstPick struct {
	*method
	pick strategy
}

func (f firstPick) replace(choice, _ strategy) strategy {
	if f.solve.stage == running && f.solve.tried != 0 {
		return choice
	}
	return f.pick
}

func (firstPick) interferes() bool { return false }
