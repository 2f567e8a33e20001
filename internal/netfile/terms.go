package netfile

import (
	"slices"

	"github.com/netreopt/netreopt/internal/given"
)

// Maximize takes the file's costs as gains. An infinite one still forbids its arc.
func (f *File) Maximize() {
	f.Gains = true
	for arc := range f.Ends {
		if cost := f.Costs.At(arc); !cost.IsInf() {
			f.Costs.Set(arc, cost.Neg())
		}
	}
}

// LetStay adds a node that can take any unit of supply, at a cost in the file's terms. It demands all of
// the supply, so the goal must allow a shortage. Its potential may then be zero in every optimum.
func (f *File) LetStay(cost given.Value) {
	stay := int32(f.Nodes())
	for v := range stay {
		if supply := f.Supply(int(v)); supply.Float() > 0 {
			f.AddArc(given.Arc{Ends: given.Ends{From: v, To: stay}, Upper: supply, Cost: f.Priced(cost)})
		}
	}
	f.Supplies.Append(given.FromNumber(f.Totals().Supply.Neg()))
	f.stay = &stay
	if f.byNumber != nil {
		f.numbers = append(f.numbers, -1) // so that no other node gets its place
	}
}

// IsStay reports whether a node is that of LetStay, which no file mentions.
func (f *Form) IsStay(node int) bool { return f.stay != nil && node == int(*f.stay) }

// fillStays gives the arcs of LetStay what the file's flows leave over.
func (f *File) fillStays(flows []given.Value) {
	if f.stay == nil {
		return
	}
	sent := f.Outflows(flows[:f.Arcs])
	for arc := f.Arcs; arc < len(f.Ends); arc++ {
		source := f.Ends[arc].From
		flows[arc] = given.FromNumber(f.Supply(int(source)).Number().Minus(sent[source]))
	}
}

// DropStay takes the node of LetStay out of a cut, which is then short by no less.
func (f *File) DropStay(s *given.Solution, goal given.Goal) {
	if f.stay != nil && slices.Contains(s.Cut, *f.stay) {
		s.Cut = slices.DeleteFunc(s.Cut, func(v int32) bool { return v == *f.stay })
		s.Shortfall = f.Weigh(f.Mark(s.Cut), goal.Leeway(f.Totals())).Shortfall
	}
}
