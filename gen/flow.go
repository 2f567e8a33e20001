package gen

import "github.com/netreopt/netreopt/solvers"

// A flow stays within its network's bounds, and is repaired by augmenting
// paths whenever a change leaves nodes out of balance. It uses none of the
// solvers, so that none of them shapes the problems that it is tested on.
type flow struct {
	*solvers.Network
	on     []int64 // by arc
	excess []int64 // supply not yet sent

	// By end: the nodes that may have a surplus, and a deficit.
	pending [2][]int32

	first   []int32 // by node: where its entries start in star
	star    []int32 // an arc that leaves the node, or the complement of one that enters
	fronts  [2]front
	search  uint64
	journal []entry
}

// An entry is a value to put back if a repair fails.
type entry struct {
	target *int64
	old    int64
}

// A front is a breadth-first search from a surplus, or back from a deficit.
type front struct {
	queue []int32
	done  int
	seen  []uint64 // the search that last reached the node
	via   []int32  // as in star, pointing the way that flow would go
}

// newFlow returns a feasible flow for its own copy of n, or nil if there is none.
func newFlow(n *solvers.Network) *flow {
	nodes := len(n.Supply)
	f := &flow{Network: n.Clone(), on: make([]int64, len(n.Arcs)), excess: make([]int64, nodes)}
	f.first, f.star = make([]int32, nodes+1), make([]int32, 2*len(n.Arcs))
	copy(f.excess, n.Supply)
	for i, a := range n.Arcs {
		f.first[a.From]++
		f.first[a.To]++
		f.on[i] = a.Lower
		f.excess[a.From] -= a.Lower
		f.excess[a.To] += a.Lower
	}
	for v := range int32(nodes) {
		f.first[v+1] += f.first[v]
		f.addExcess(v, 0)
	}
	for i, a := range n.Arcs {
		f.first[a.From]--
		f.star[f.first[a.From]] = int32(i)
		f.first[a.To]--
		f.star[f.first[a.To]] = ^int32(i)
	}
	for end := range f.fronts {
		f.fronts[end] = front{seen: make([]uint64, nodes), via: make([]int32, nodes)}
	}
	if !f.repair() {
		return nil
	}
	return f
}

func (f *flow) set(target *int64, value int64) {
	f.journal = append(f.journal, entry{target, *target})
	*target = value
}

func (f *flow) addExcess(v int32, amount int64) {
	if f.set(&f.excess[v], f.excess[v]+amount); f.excess[v] > 0 {
		f.pending[0] = append(f.pending[0], v)
	} else if f.excess[v] < 0 {
		f.pending[1] = append(f.pending[1], v)
	}
}

// try makes changes if the network stays feasible, and reports whether it did.
func (f *flow) try(changes ...solvers.Change) bool {
	for _, c := range changes {
		if c.Kind == solvers.Supply {
			f.addExcess(int32(c.Index), c.Value-f.Supply[c.Index])
			f.set(&f.Supply[c.Index], c.Value)
			continue
		}
		a := &f.Arcs[c.Index]
		switch c.Kind {
		case solvers.Cost:
			f.set(&a.Cost, c.Value)
		case solvers.Upper:
			f.set(&a.Upper, c.Value)
		case solvers.Lower:
			f.set(&a.Lower, c.Value)
		}
		if moved := min(max(f.on[c.Index], a.Lower), a.Upper) - f.on[c.Index]; moved != 0 {
			f.set(&f.on[c.Index], f.on[c.Index]+moved)
			f.addExcess(a.From, -moved)
			f.addExcess(a.To, moved)
		}
	}
	return f.repair()
}

// repair balances every node, or else undoes the journal.
func (f *flow) repair() (feasible bool) {
	for {
		origins := [2]int32{f.unbalanced(0), f.unbalanced(1)}
		if feasible = origins[0] < 0 && origins[1] < 0; min(origins[0], origins[1]) < 0 || !f.augment(origins) {
			break
		}
	}
	for i := len(f.journal) - 1; i >= 0 && !feasible; i-- {
		*f.journal[i].target = f.journal[i].old
	}
	f.journal = f.journal[:0]
	return feasible
}

// wants returns a node's surplus for end 0, and its deficit for end 1.
func (f *flow) wants(end int, v int32) int64 { return f.excess[v] * int64(1-2*end) }

func (f *flow) unbalanced(end int) int32 {
	for list := &f.pending[end]; len(*list) > 0; *list = (*list)[:len(*list)-1] {
		if v := (*list)[len(*list)-1]; f.wants(end, v) > 0 {
			return v
		}
	}
	return -1
}

// along returns the ends of a step, as in star, and how much more it can carry.
func (f *flow) along(step int32) (ends [2]int32, room int64) {
	if step < 0 {
		a := &f.Arcs[^step]
		return [2]int32{a.To, a.From}, f.on[^step] - a.Lower
	}
	a := &f.Arcs[step]
	return [2]int32{a.From, a.To}, min(a.Upper, 4*solvers.MaxForcedFlow) - f.on[step]
}

// augment searches from both origins until the fronts meet, or one reaches any
// node that could end its path. It fails if a front is walled in.
func (f *flow) augment(origins [2]int32) bool {
	f.search++
	for end, v := range origins {
		own := &f.fronts[end]
		own.queue, own.done, own.seen[v] = append(own.queue[:0], v), 0, f.search
	}
	for {
		end := 0
		if f.fronts[1].done < f.fronts[0].done {
			end = 1
		}
		own := &f.fronts[end]
		if own.done == len(own.queue) {
			return false
		}
		v := own.queue[own.done]
		own.done++
		for _, step := range f.star[f.first[v]:f.first[v+1]] {
			step ^= -int32(end)
			ends, room := f.along(step)
			next := ends[1-end]
			if room == 0 || own.seen[next] == f.search {
				continue
			}
			own.queue, own.seen[next], own.via[next] = append(own.queue, next), f.search, step
			if f.wants(1-end, next) > 0 {
				origins[1-end] = next
			} else if f.fronts[1-end].seen[next] != f.search {
				continue
			}
			f.push(origins, next)
			return true
		}
	}
}

// push sends all it can from one origin to the other through a node.
func (f *flow) push(origins [2]int32, middle int32) {
	walk := func(visit func(step int32, room int64)) {
		for end, origin := range origins {
			for v := middle; v != origin; {
				step := f.fronts[end].via[v]
				ends, room := f.along(step)
				visit(step, room)
				v = ends[end]
			}
		}
	}
	amount := min(f.wants(0, origins[0]), f.wants(1, origins[1]))
	walk(func(_ int32, room int64) { amount = min(amount, room) })
	walk(func(step int32, _ int64) {
		if step < 0 {
			f.set(&f.on[^step], f.on[^step]-amount)
		} else {
			f.set(&f.on[step], f.on[step]+amount)
		}
	})
	f.set(&f.excess[origins[0]], f.excess[origins[0]]-amount)
	f.set(&f.excess[origins[1]], f.excess[origins[1]]+amount)
}
