package scenario

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// The edits return a new scenario, which may share slices with the old and may not be
// valid. Nodes and arcs that the steps add count too, under the numbers that they get.

func (s Scenario) steps() int     { return len(s.Steps) }
func (s Scenario) firstArcs() int { return len(s.Network.Arcs) }
func (s Scenario) changes() int   { return s.count(func(solvers.Change) bool { return true }) }
func (s Scenario) reshapes() bool { return s.count(altersShape) > 0 }

func (s Scenario) nodes() int {
	return len(s.Network.Supply) + s.count(func(c solvers.Change) bool { return c.Kind == solvers.NodeAddition })
}

func (s Scenario) arcs() int {
	return len(s.Network.Arcs) + s.count(func(c solvers.Change) bool { return c.Kind == solvers.ArcAddition })
}

func (s Scenario) count(matches func(solvers.Change) bool) (count int) {
	for _, step := range s.Steps {
		for _, c := range step {
			if matches(c) {
				count++
			}
		}
	}
	return count
}

// ends returns every arc, for its tail and head.
func (s Scenario) ends() []solvers.Arc {
	arcs := slices.Clone(s.Network.Arcs)
	for _, c := range slices.Concat(s.Steps...) {
		if c.Kind == solvers.ArcAddition {
			arcs = append(arcs, solvers.Arc{From: int32(c.Index), To: int32(c.Value)})
		}
	}
	return arcs
}

// idleNodes marks those that have no arc and never a supply.
func (s Scenario) idleNodes() []bool {
	idle := slices.Repeat([]bool{true}, s.nodes())
	for v, supply := range s.Network.Supply {
		idle[v] = supply == 0
	}
	for _, a := range s.ends() {
		idle[a.From], idle[a.To] = false, false
	}
	for _, c := range slices.Concat(s.Steps...) {
		if c.Kind == solvers.Supply && c.Value != 0 {
			idle[c.Index] = false
		}
	}
	return idle
}

func (s Scenario) valid() bool {
	n, removed := s.Network.Clone(), new(Removed)
	return !slices.ContainsFunc(s.Steps, func(step []solvers.Change) bool { return !removed.Follow(n, step) })
}

// edited returns a copy in which each change, in order, is replaced or left out.
func (s Scenario) edited(edit func(solvers.Change) (_ solvers.Change, keep bool)) Scenario {
	copied := Scenario{s.Network.Clone(), make([][]solvers.Change, len(s.Steps))}
	for i, step := range s.Steps {
		for _, c := range step {
			if c, keep := edit(c); keep {
				copied.Steps[i] = append(copied.Steps[i], c)
			}
		}
	}
	return copied
}

// Magnified multiplies the costs and the amounts.
func (s Scenario) Magnified(cost, amount int64) Scenario {
	s = s.edited(func(c solvers.Change) (solvers.Change, bool) {
		switch {
		case c.Kind == solvers.Cost:
			c.Value *= cost
		case !altersShape(c) && c.Value != solvers.NoBound:
			c.Value *= amount
		}
		return c, true
	})
	for v := range s.Network.Supply {
		s.Network.Supply[v] *= amount
	}
	for i := range s.Network.Arcs {
		a := &s.Network.Arcs[i]
		a.Cost *= cost
		a.Lower *= amount
		if a.Upper != solvers.NoBound {
			a.Upper *= amount
		}
	}
	return s
}

// withoutChanges leaves out a span of the changes, counted through all steps, but for
// additions, on which later numbers rest. Supplies are kept in balance where they can
// be: what a lost change would have moved goes to the step's last change of supply.
func (s Scenario) withoutChanges(part span) Scenario {
	smaller := Scenario{s.Network, make([][]solvers.Change, len(s.Steps))}
	was := make([]int64, s.nodes())
	copy(was, s.Network.Supply)
	now := slices.Clone(was)
	number := 0
	for i, step := range s.Steps {
		var kept []solvers.Change
		var lost int64
		heir := -1
		for _, c := range step {
			isAddition := c.Kind == solvers.NodeAddition || c.Kind == solvers.ArcAddition
			goes := part.has(number) && !isAddition
			number++
			if c.Kind == solvers.Supply {
				moved := c.Value - was[c.Index]
				was[c.Index] = c.Value
				if goes {
					lost += moved
				} else {
					now[c.Index] += moved
					c.Value, heir = now[c.Index], len(kept)
				}
			}
			if !goes {
				kept = append(kept, c)
			}
		}
		if heir >= 0 {
			kept[heir].Value += lost
			now[kept[heir].Index] += lost
		}
		smaller.Steps[i] = kept
	}
	return smaller
}

// withChangesFolded makes a span of the changes to the network itself. That leaves the
// later subproblems as they are, if the span is the first.
func (s Scenario) withChangesFolded(part span) (_ Scenario, possible bool) {
	if part.from > 0 {
		return s, false
	}
	var folded []solvers.Change
	s = s.edited(func(c solvers.Change) (solvers.Change, bool) {
		goes := len(folded) < part.to
		if goes {
			folded = append(folded, c)
		}
		return c, !goes
	})
	return s, s.Network.Apply(folded...) == nil
}

// withFlowsSent moves the supplies as if some arcs had carried their flows, so that
// the rest of an optimum is still one without those arcs.
func (s Scenario) withFlowsSent(chosen func(arc int) bool, flows []int64) Scenario {
	shift := make([]int64, s.nodes())
	for arc, flow := range flows {
		if a := s.Network.Arcs[arc]; chosen(arc) {
			shift[a.From] -= flow
			shift[a.To] += flow
		}
	}
	s = s.edited(func(c solvers.Change) (solvers.Change, bool) {
		if c.Kind == solvers.Supply {
			c.Value += shift[c.Index]
		}
		return c, true
	})
	for v := range s.Network.Supply {
		s.Network.Supply[v] += shift[v]
	}
	return s
}

// renumbered gives the things that stay the numbers from zero, and the others -1.
func renumbered(count int, goes func(int) bool) []int {
	numbers := make([]int, count)
	next := 0
	for i := range numbers {
		numbers[i] = -1
		if !goes(i) {
			numbers[i] = next
			next++
		}
	}
	return numbers
}

func (s Scenario) withoutArcs(goes func(arc int) bool) Scenario {
	number := renumbered(s.arcs(), goes)
	lastAdded := len(s.Network.Arcs) - 1
	smaller := s.edited(func(c solvers.Change) (solvers.Change, bool) {
		switch {
		case c.Kind == solvers.ArcAddition:
			lastAdded++
			return c, !goes(lastAdded)
		case namesArc(c):
			c.Index = number[c.Index]
			return c, c.Index >= 0
		}
		return c, true
	})
	smaller.Network.Arcs = smaller.Network.Arcs[:0]
	for arc, a := range s.Network.Arcs {
		if !goes(arc) {
			smaller.Network.Arcs = append(smaller.Network.Arcs, a)
		}
	}
	return smaller
}

// withoutNodes drops some that have no arcs. Their supplies go to the first that stays.
func (s Scenario) withoutNodes(goes func(node int) bool) Scenario {
	heir := 0
	for goes(heir) {
		heir++
	}
	return s.regrouped(func(v int) int {
		if goes(v) {
			return heir
		}
		return v
	})
}

// contracted drops a span of arcs, and makes one node of the two ends of each.
func (s Scenario) contracted(part span) Scenario {
	groups := newPartition(s.nodes())
	for _, a := range s.ends()[part.from:part.to] {
		groups.join(a.From, a.To)
	}
	return s.withoutArcs(part.has).regrouped(func(v int) int { return int(groups.lowest(int32(v))) })
}

// regrouped gives the arcs and the supply of each node to its heir. A node stays if it is its own heir.
func (s Scenario) regrouped(heirOf func(node int) int) Scenario {
	goes := func(v int) bool { return heirOf(v) != v }
	number := renumbered(s.nodes(), goes)
	place := func(v int) int { return number[heirOf(v)] }

	own := make([]int64, len(number))
	joint := make([]int64, len(number))
	firstNodes := 0
	for v, supply := range s.Network.Supply {
		own[v] = supply
		joint[place(v)] += supply
		if !goes(v) {
			firstNodes++
		}
	}
	supplies := slices.Clone(joint[:firstNodes])

	lastAdded := len(s.Network.Supply) - 1
	smaller := s.edited(func(c solvers.Change) (solvers.Change, bool) {
		switch c.Kind {
		case solvers.Supply:
			moved := c.Value - own[c.Index]
			own[c.Index] = c.Value
			joint[place(c.Index)] += moved
			return solvers.SetSupply(place(c.Index), joint[place(c.Index)]), moved != 0 || !goes(c.Index)
		case solvers.NodeAddition:
			lastAdded++
			return c, !goes(lastAdded)
		case solvers.NodeRemoval:
			if goes(c.Index) {
				joint[place(c.Index)] -= own[c.Index]
				return solvers.SetSupply(place(c.Index), joint[place(c.Index)]), own[c.Index] != 0
			}
			c.Index = place(c.Index)
		case solvers.ArcAddition:
			c = solvers.NewArc(place(c.Index), place(int(c.Value)))
		}
		return c, true
	})
	smaller.Network.Supply = supplies
	for i := range smaller.Network.Arcs {
		a := &smaller.Network.Arcs[i]
		a.From, a.To = int32(place(int(a.From))), int32(place(int(a.To)))
	}
	return smaller
}
