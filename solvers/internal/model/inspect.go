package model

import (
	"cmp"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// find returns the index for a number, if there is an optimum to read.
func (s *solver) find(table *numbers, noun string, number int) (int32, error) {
	index := table.index(number)
	if index == None {
		return None, table.missing(noun, number)
	} else if s.last.Status != solvers.Optimal {
		return None, solvers.ErrUnsolved
	}
	return index, nil
}

func (s *solver) Flow(arc int) (int64, error) {
	index, err := s.find(&s.data.arcs, "arc", arc)
	if err != nil {
		return 0, err
	}
	return s.method.Flow(index), nil
}

func (s *solver) Potential(node int) (int64, error) {
	index, err := s.find(&s.data.nodes, "node", node)
	if err != nil {
		return 0, err
	}
	potential := s.method.Potentials()
	return potential[index] - potential[s.data.Root], nil
}

func (s *solver) ReducedCost(arc int) (int64, error) {
	index, err := s.find(&s.data.arcs, "arc", arc)
	if err != nil {
		return 0, err
	}
	l, potential := s.data.Links[index], s.method.Potentials()
	return l.Cost + potential[l.Tail] - potential[l.Head], nil
}

// support lists the arcs with flow, as of the last look. It is a record of what
// the user has been told, so no snapshot or rollback touches it.
type support struct {
	flows   []solvers.ArcFlow
	indexes []int32 // parallel to flows
	place   []int32 // by index: one more than its place in flows, or zero

	// By number, for each arc whose flow has changed, the one last reported.
	// It is nil until AppendChanged is called.
	reported map[int]int64
	largest  int

	moved      []int32 // numbers, since AppendMoved was called
	knowsMoved bool
}

// look brings the support up to date from the arcs that may have moved.
func (s *solver) look() error {
	if s.last.Status != solvers.Optimal {
		return solvers.ErrUnsolved
	}
	d, u := s.data, &s.support
	if missing := len(d.Links) - len(u.place); missing > 0 {
		u.place = append(u.place, make([]int32, missing)...)
	}
	if !d.Watching || d.allMoved {
		d.Watching, d.allMoved = true, false
		d.moved.Init(len(d.Links))
		u.dropAll()
		u.knowsMoved = false
		s.star = s.method.AppendFlowing(s.star[:0])
		for _, arc := range s.star {
			u.add(arc, s.number(arc), s.method.Flow(arc))
		}
		return nil
	}
	// A number may have moved from one index to another, so drop before adding.
	for _, arc := range d.moved.Items {
		u.drop(arc)
	}
	for _, arc := range d.moved.Items {
		u.add(arc, s.number(arc), s.method.Flow(arc))
		if u.knowsMoved && s.number(arc) != None {
			u.moved = append(u.moved, int32(s.number(arc)))
		}
	}
	u.knowsMoved = u.knowsMoved && len(u.moved) <= len(d.Links)
	d.moved.Clear()
	return nil
}

// AppendMoved is a cheaper AppendChanged, for callers that keep sums over the flows. It
// appends the live arcs whose flow may differ from that at the previous call, unless that may be any.
func (s *solver) AppendMoved(dst []int32) (moved []int32, isKnown bool) {
	u := &s.support
	if s.look() != nil {
		return dst, false
	}
	isKnown = u.knowsMoved
	if isKnown {
		dst = append(dst, u.moved...)
	}
	u.moved, u.knowsMoved = u.moved[:0], true
	return dst, isKnown
}

func (u *support) dropAll() {
	for len(u.flows) > 0 {
		u.drop(u.indexes[len(u.flows)-1])
	}
}

func (u *support) drop(arc int32) {
	at, end := u.place[arc]-1, len(u.flows)-1
	if at < 0 {
		return
	}
	u.note(u.flows[at].Arc, u.flows[at].Flow, 0)
	u.flows[at], u.indexes[at] = u.flows[end], u.indexes[end]
	u.place[u.indexes[at]] = at + 1
	u.flows, u.indexes, u.place[arc] = u.flows[:end], u.indexes[:end], 0
}

func (u *support) add(arc int32, number int, flow int64) {
	if flow != 0 {
		u.note(number, 0, flow)
		u.flows, u.indexes = append(u.flows, solvers.ArcFlow{Arc: number, Flow: flow}), append(u.indexes, arc)
		u.place[arc] = int32(len(u.flows))
	}
}

func (u *support) note(number int, old, flow int64) {
	if u.reported == nil {
		return
	}
	if reported, differs := u.reported[number]; !differs {
		u.reported[number] = old
	} else if reported == flow {
		delete(u.reported, number)
	}
}

func (s *solver) AppendFlows(dst []solvers.ArcFlow) ([]solvers.ArcFlow, error) {
	if err := s.look(); err != nil {
		return dst, err
	}
	return append(dst, s.support.flows...), nil
}

func (s *solver) AppendChanged(dst []solvers.ArcFlow) ([]solvers.ArcFlow, error) {
	if err := s.look(); err != nil {
		return dst, err
	}
	start, u := len(dst), &s.support
	if u.reported == nil {
		dst, u.reported = append(dst, u.flows...), map[int]int64{}
	}
	for number := range u.reported {
		flow := int64(0)
		if arc := s.data.arcs.index(number); arc != None {
			flow = s.method.Flow(arc)
		}
		dst = append(dst, solvers.ArcFlow{Arc: number, Flow: flow})
	}
	// A map is as slow to walk as it has ever been large.
	if u.largest = max(u.largest, len(u.reported)); u.largest > 256+16*len(u.reported) {
		u.reported, u.largest = map[int]int64{}, 0
	}
	clear(u.reported)
	slices.SortFunc(dst[start:], func(a, b solvers.ArcFlow) int { return cmp.Compare(a.Arc, b.Arc) })
	return dst, nil
}
