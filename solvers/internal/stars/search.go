package stars

import (
	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// A Search walks one run of the stars of some nodes, a batch of nodes at a
// time. Its forms find the same darts and count the same work.
type Search struct {
	stars     *Stars
	potential []int64
	run       Run
	nodes     []int32 // not yet in a batch
	waiting   []int32 // in the batch, but not yet in spokes

	// The spokes from at to end are next. Adding own to one's cost, and taking
	// off the potential at its far end, gives its reduced cost.
	spokes  []Spoke
	at, end int32
	own     int64
}

const batchNodes = 64

// overrun is how far past the end of a run the assembly forms read and write.
const overrun = 12

// longRun is the average length from which runs are read in place. Shorter
// ones are first laid end to end on a tape: a loop over each would mispredict
// its end, and one loop over the tape does not.
const longRun = 24

// Search starts a search of the nodes' Leaving or Arriving runs, and ends the last.
func (s *Stars) Search(nodes []int32, run Run, potential []int64) *Search {
	search := &s.search
	search.stars, search.nodes, search.run, search.potential = s, nodes, run&Arriving, potential
	search.waiting, search.at, search.end, search.own = nil, 0, 0, 0
	return search
}

// Next returns the next dart with room whose reduced cost is below limit, with
// the end that is not the searched node. After the last it returns NoDart.
func (s *Search) Next(limit int64) (d model.Dart, far int32, reduced int64) {
	// Along an arriving dart the reduced cost has the opposite sign.
	sign := 1 - int64(s.run)
	for {
		if s.at < s.end && cpu.Vectors {
			s.at = seekAssembly(&s.spokes[0], s.at, s.end, &s.potential[0], s.own, sign, limit)
		} else if s.at < s.end {
			s.at += seekPlain(s.spokes[s.at:s.end], s.potential, s.own, sign, limit)
		}
		if s.at < s.end {
			found := s.spokes[s.at]
			s.at++
			return found.Dart ^ model.Dart(s.run>>1), found.To, sign * (found.Cost + s.own - s.potential[found.To])
		}
		if len(s.waiting) > 0 {
			v := s.waiting[0]
			runs := &s.stars.Runs[v]
			s.at, s.end, s.own, s.waiting = runs[s.run&2], runs[s.run&2+1], s.potential[v], s.waiting[1:]
		} else if len(s.nodes) > 0 {
			s.nextBatch()
		} else {
			return model.NoDart, 0, 0
		}
	}
}

func (s *Search) nextBatch() {
	st, run := s.stars, s.run&2
	batch := s.nodes[:min(len(s.nodes), batchNodes)]
	s.nodes = s.nodes[len(batch):]
	st.data.Spend(len(batch), model.SearchingNode)
	if cpu.Vectors && len(st.tape) > 0 {
		s.spokes, s.at, s.end = st.tape, 0, fillTape(&st.tape[0], batch, &st.Runs[0][run], &st.Runs[0][run+1], &st.Spokes[0], &s.potential[0])
		st.data.Count(int64(s.end), model.Sifting)
		return
	}
	s.spokes, s.waiting = st.Spokes, batch
	length := int32(0)
	for _, v := range batch {
		length += st.Runs[v][run+1] - st.Runs[v][run]
	}
	if len(st.tape) > 0 {
		st.data.Count(int64(length), model.Sifting)
	} else {
		st.data.Count(int64(length), model.Streaming)
	}
}

// seekPlain returns how many spokes come before the first whose reduced cost,
// times sign, is below limit.
func seekPlain(spokes []Spoke, potential []int64, own, sign, limit int64) int32 {
	for i := range spokes {
		if sign*(spokes[i].Cost+own-potential[spokes[i].To]) < limit {
			return int32(i)
		}
	}
	return int32(len(spokes))
}

// TapeLength is the most spokes that a Tape takes.
const TapeLength = 256

// A Tape is scratch memory for Lay.
type Tape [TapeLength + overrun]Spoke

// Lay puts two runs of each node on a tape, end to end: the first, which is Leaving
// or Inner, and the next. It adds the node's potential to each cost. There must be a node.
func (s *Stars) Lay(tape *Tape, nodes []int32, first Run, potential []int64) []Spoke {
	first &= Inner
	if cpu.Vectors {
		return tape[:fillTape(&tape[0], nodes, &s.Runs[0][first], &s.Runs[0][first+2], &s.Spokes[0], &potential[0])]
	}
	laid := tape[:0]
	for _, v := range nodes {
		for _, spoke := range s.Spokes[s.Runs[v][first]:s.Runs[v][first+2]] {
			spoke.Cost += potential[v]
			laid = append(laid, spoke)
		}
	}
	return laid
}
