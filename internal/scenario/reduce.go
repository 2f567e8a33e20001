package scenario

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// Reduce removes steps, changes, arcs and nodes from s, and makes its numbers small, for as long as it still fails.
func Reduce(s Scenario, fails func(Scenario) bool) Scenario {
	progress := true
	try := func(smaller Scenario) bool {
		// Nodes that are left alone may go, or be the point.
		for i, option := range []Scenario{smaller.withoutIdleNodes(), smaller} {
			if (i > 0 || option.Network != smaller.Network) && option.valid() && fails(option) {
				s, progress = option, true
				return true
			}
		}
		return false
	}
	for progress {
		progress = false
		for len(s.Steps) > 1 && try(Scenario{s.Network, s.Steps[:len(s.Steps)/2]}) {
		}
		for len(s.Steps) > 0 && try(s.startLater()) {
		}
		for i := len(s.Steps) - 1; i >= 0; i-- {
			if !try(Scenario{s.Network, without(s.Steps, i)}) && i > 0 {
				try(Scenario{s.Network, slices.Concat(s.Steps[:i-1], [][]solvers.Change{slices.Concat(s.Steps[i-1], s.Steps[i])}, s.Steps[i+1:])})
			}
		}
		for i := range s.Steps {
			for j := len(s.Steps[i]) - 1; j >= 0; j-- {
				// Supplies change in pairs.
				for width := 1; width <= 2 && j+width <= len(s.Steps[i]); width++ {
					steps := slices.Clone(s.Steps)
					if steps[i] = slices.Concat(steps[i][:j], steps[i][j+width:]); try(Scenario{s.Network, steps}) {
						break
					}
				}
			}
		}
		for width := max(len(s.Network.Arcs)/2, 1); width > 0; width /= 2 {
			for end := len(s.Network.Arcs); end >= width; end -= width {
				flows, bare := s.baseFlows(), s
				settled := s
				for arc := end - 1; arc >= end-width; arc-- {
					bare, settled = bare.withoutArc(arc), settled.shifted(s.Network.Arcs[arc], flows[arc]).withoutArc(arc)
				}
				_ = try(settled) || !slices.Equal(bare.Network.Supply, settled.Network.Supply) && try(bare) ||
					width == 1 && !s.reshapes() && s.Network.Arcs[end-1].From != s.Network.Arcs[end-1].To && try(bare.merged(s.Network.Arcs[end-1]))
			}
		}
		if idle := s.withoutIdleNodes(); idle.Network != s.Network {
			try(idle)
		}
		for arc := 0; arc < len(s.Network.Arcs) && !progress; arc++ {
			for _, simpler := range simplerChanges(arc, s.Network.Arcs[arc]) {
				if n := s.Network.Clone(); n.Apply(simpler) == nil && n.Arcs[arc].Upper != -1 && try(Scenario{n, s.Steps}) {
					break
				}
			}
		}
	}
	return s
}

func simplerChanges(arc int, a solvers.Arc) (changes []solvers.Change) {
	if a.Lower != 0 {
		changes = append(changes, solvers.SetLower(arc, 0))
	}
	if a.Upper == solvers.NoBound {
		changes = append(changes, solvers.SetUpper(arc, 99))
	}
	if a.Cost != 0 && a.Cost != 1 {
		changes = append(changes, solvers.SetCost(arc, 1))
	}
	return changes
}

// baseFlows are those of an optimum, or else zeros.
func (s Scenario) baseFlows() []int64 {
	if solutions, err := (Scenario{Network: s.Network}).Prove(); err == nil && solutions[0].Status == solvers.Optimal {
		return solutions[0].Flow
	}
	return make([]int64, len(s.Network.Arcs))
}

func (s Scenario) reshapes() bool {
	return slices.ContainsFunc(slices.Concat(s.Steps...), func(c solvers.Change) bool { return c.Kind > solvers.Supply })
}

// edited returns a copy with each change of supply replaced.
func (s Scenario) edited(edit func(solvers.Change) solvers.Change) Scenario {
	copied := Scenario{s.Network.Clone(), slices.Clone(s.Steps)}
	for i := range copied.Steps {
		copied.Steps[i] = slices.Clone(copied.Steps[i])
		for j, c := range copied.Steps[i] {
			if c.Kind == solvers.Supply {
				copied.Steps[i][j] = edit(c)
			}
		}
	}
	return copied
}

// shifted moves the supplies as if a flow had been sent along an arc.
func (s Scenario) shifted(a solvers.Arc, flow int64) Scenario {
	shift := map[int]int64{int(a.From): -flow}
	shift[int(a.To)] += flow
	s = s.edited(func(c solvers.Change) solvers.Change { return solvers.SetSupply(c.Index, c.Value+shift[c.Index]) })
	s.Network.Supply[a.From] -= flow
	s.Network.Supply[a.To] += flow
	return s
}

// merged gives an arc's tail the supply and the arcs of its head.
func (s Scenario) merged(a solvers.Arc) Scenario {
	supply := slices.Clone(s.Network.Supply)
	s = s.edited(func(c solvers.Change) solvers.Change {
		if supply[c.Index] = c.Value; c.Index == int(a.From) || c.Index == int(a.To) {
			return solvers.SetSupply(int(a.From), supply[a.From]+supply[a.To])
		}
		return c
	})
	s.Network.Supply[a.From], s.Network.Supply[a.To] = s.Network.Supply[a.From]+s.Network.Supply[a.To], 0
	s.renameNodes(func(v int32) int32 { return map[bool]int32{false: v, true: a.From}[v == a.To] })
	return s
}

func (s Scenario) renameNodes(rename func(int32) int32) {
	for i := range s.Network.Arcs {
		a := &s.Network.Arcs[i]
		a.From, a.To = rename(a.From), rename(a.To)
	}
}

// withoutIdleNodes drops those that have no arc and never a supply. If there are none, it returns s itself.
func (s Scenario) withoutIdleNodes() Scenario {
	if s.reshapes() {
		return s
	}
	busy := make([]bool, len(s.Network.Supply))
	for _, a := range s.Network.Arcs {
		busy[a.From], busy[a.To] = true, true
	}
	s.edited(func(c solvers.Change) solvers.Change { busy[c.Index] = true; return c })
	var supplies []int64
	number := make([]int32, len(busy))
	for v, supply := range s.Network.Supply {
		if number[v] = int32(len(supplies)); busy[v] || supply != 0 {
			supplies = append(supplies, supply)
		}
	}
	if len(supplies) == len(busy) || len(supplies) == 0 {
		return s
	}
	s = s.edited(func(c solvers.Change) solvers.Change { return solvers.SetSupply(int(number[c.Index]), c.Value) })
	s.Network.Supply = supplies
	s.renameNodes(func(v int32) int32 { return number[v] })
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
