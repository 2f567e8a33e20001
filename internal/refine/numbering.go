package refine

import (
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

const none = -1

// A numbering maps the user's numbers for nodes, or arcs, to slots. Both go in the same order.
type numbering struct {
	count int // of the numbers given out
	own   int // numbers below this are their own slots

	// For each later slot: its number, or for one that has none the next number to be given out.
	numbers []int32
	recent  int // where among those the last search ended

	uses []use // by slot, as far as any is not live
}

// A use is what a slot holds.
type use uint8

const (
	live   use = iota
	hidden     // a hub, or one of its arcs
	removed
)

func newNumbering(count int) numbering { return numbering{count: count, own: count} }

func (n *numbering) slots() int { return n.own + len(n.numbers) }

func (n *numbering) use(slot int) use {
	if slot < len(n.uses) {
		return n.uses[slot]
	}
	return live
}

func (n *numbering) setUse(slot int, u use) {
	n.uses = append(n.uses, make([]use, max(slot+1-len(n.uses), 0))...)
	n.uses[slot] = u
}

// slot returns none for a number that is not in use.
func (n *numbering) slot(number int) int {
	if uint(number) < uint(n.own) && len(n.uses) <= number {
		return number
	}
	return n.search(number)
}

func (n *numbering) search(number int) int {
	if uint(number) >= uint(n.count) {
		return none
	}
	slot := number
	if number >= n.own {
		// Numbers often come in order.
		at := n.recent + 1
		if at >= len(n.numbers) || int(n.numbers[at]) != number || n.use(n.own+at) != live {
			at, _ = slices.BinarySearch(n.numbers, int32(number+1))
			at--
		}
		if at < 0 || int(n.numbers[at]) != number {
			return none
		}
		slot, n.recent = n.own+at, at
	}
	if n.use(slot) != live {
		return none
	}
	return slot
}

// number returns that of a slot which is not hidden.
func (n *numbering) number(slot int) int {
	if slot < n.own {
		return slot
	}
	return int(n.numbers[slot-n.own])
}

// add takes the next slot, and if it is live the next number.
func (n *numbering) add(u use) (slot int) {
	slot = n.slots()
	if u == live && n.own == slot && n.count == slot {
		n.own++
	} else {
		n.numbers = append(n.numbers, int32(n.count))
	}
	if u == live {
		n.count++
	} else {
		n.setUse(slot, u)
	}
	return slot
}

// truncate goes back to an earlier count of numbers and of slots.
func (n *numbering) truncate(count, slots int) {
	n.count, n.own = count, min(n.own, slots)
	n.numbers = n.numbers[:slots-n.own]
	n.uses = n.uses[:min(slots, len(n.uses))]
}

// compact drops the removed slots, and returns the new place of each slot, or none.
func (n *numbering) compact() (places []int32) {
	places = slices.Repeat([]int32{none}, n.slots())
	packed := numbering{count: n.count}
	for slot := range places {
		if n.use(slot) == removed {
			continue
		}
		places[slot] = int32(len(packed.numbers))
		packed.numbers = append(packed.numbers, int32(n.number(slot)))
		if n.use(slot) == hidden {
			packed.setUse(int(places[slot]), hidden)
		}
	}
	*n = packed
	return places
}

func (n numbering) clone() numbering {
	n.numbers, n.uses = slices.Clone(n.numbers), slices.Clone(n.uses)
	return n
}

func (n *numbering) missing(noun string, number int) error {
	if uint(number) < uint(n.count) {
		return fmt.Errorf("%w: %s %d has been removed", solvers.ErrInvalid, noun, number)
	}
	return fmt.Errorf("%w: there is no %s %d", solvers.ErrInvalid, noun, number)
}

// An incidence lists the arcs at each node, once a node has been removed.
// An end is twice an arc's slot, plus one for its head.
type incidence struct {
	latest []int32 // by node
	before []int32 // by end
}

// extend takes in the nodes and arcs that are new.
func (c *incidence) extend(n *given.Network) {
	for len(c.latest) < n.Nodes() {
		c.latest = append(c.latest, none)
	}
	for _, ends := range n.Ends[len(c.before)/2:] {
		for _, v := range [...]int32{ends.From, ends.To} {
			c.before = append(c.before, c.latest[v])
			c.latest[v] = int32(len(c.before) - 1)
		}
	}
}

// truncate forgets the arcs from a slot on, which the network still has.
func (c *incidence) truncate(n *given.Network, arcs int) {
	for arc := len(c.before)/2 - 1; arc >= arcs; arc-- {
		c.latest[n.Ends[arc].To] = c.before[2*arc+1]
		c.latest[n.Ends[arc].From] = c.before[2*arc]
		c.before = c.before[:2*arc]
	}
}
