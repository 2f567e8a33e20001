package scenario

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// Reduce removes steps, changes and arcs from s for as long as it still fails.
func Reduce(s Scenario, fails func(Scenario) bool) Scenario {
	progress := true
	try := func(smaller Scenario) {
		if smaller.valid() && fails(smaller) {
			s, progress = smaller, true
		}
	}
	for progress {
		progress = false
		for i := len(s.Steps) - 1; i >= 0; i-- {
			try(Scenario{s.Network, without(s.Steps, i)})
		}
		if len(s.Steps) > 0 {
			try(s.startLater())
		}
		for i := range s.Steps {
			for j := len(s.Steps[i]) - 1; j >= 0; j-- {
				steps := slices.Clone(s.Steps)
				steps[i] = without(steps[i], j)
				try(Scenario{s.Network, steps})
			}
		}
		for arc := len(s.Network.Arcs) - 1; arc >= 0; arc-- {
			try(s.withoutArc(arc))
		}
	}
	return s
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

func (s Scenario) valid() bool {
	n, removed := s.Network.Clone(), new(Removed)
	return !slices.ContainsFunc(s.Steps, func(step []solvers.Change) bool { return !removed.Follow(n, step) })
}

// startLater folds the first step into the network.
func (s Scenario) startLater() Scenario {
	n := s.Network.Clone()
	_ = n.Apply(s.Steps[0]...) // s is valid
	return Scenario{n, s.Steps[1:]}
}

func (s Scenario) withoutArc(arc int) Scenario {
	smaller := Scenario{Network: &solvers.Network{Supply: s.Network.Supply, Arcs: without(s.Network.Arcs, arc)}}
	for _, step := range s.Steps {
		var kept []solvers.Change
		for _, c := range step {
			if namesArc(c) && c.Index == arc {
				continue
			}
			if namesArc(c) && c.Index > arc {
				c.Index--
			}
			kept = append(kept, c)
		}
		smaller.Steps = append(smaller.Steps, kept)
	}
	return smaller
}
