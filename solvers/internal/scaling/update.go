package scaling

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

const none = model.None

// buckets queue nodes by rank. A node whose rank falls is entered again, and
// its old entry is skipped.
type buckets struct {
	first   []int32 // by rank: an index in entries
	entries []entry
}

type entry struct{ node, next int32 }

func (b *buckets) init(nodes int) {
	b.first = model.Resize(b.first, nodes+1024)
	for i := range b.first {
		b.first[i] = none
	}
	b.entries = model.Resize(b.entries, 2*nodes)
}

func (b *buckets) insert(v, rank int32) {
	b.entries = append(b.entries, entry{v, b.first[rank]})
	b.first[rank] = int32(len(b.entries) - 1)
}

// updatePotentials lowers each potential by the node's rank, its distance to a
// deficit in epsilons, so that every excess has an admissible path. It reports
// whether each was near enough for that, and whether the potentials are still in range.
func (s *Scaler) updatePotentials() (near, inRange bool) {
	nodes, power := s.nodes, s.power&63
	far, left := int32(len(s.first)), 0
	s.entries = s.entries[:0]
	for v, excess := range s.excess {
		if nodes[v].rank = far; excess < 0 {
			nodes[v].rank = 0
			s.insert(int32(v), 0)
		} else if excess > 0 {
			left++
		}
	}
	rank, highest, work := int32(0), int32(0), 2*len(nodes)
	for left > 0 && rank <= highest {
		if s.first[rank] == none {
			rank++
			continue
		}
		e := s.entries[s.first[rank]]
		if s.first[rank] = e.next; nodes[e.node].rank != rank {
			continue
		}
		if s.excess[e.node] > 0 {
			left--
		}
		own, star := nodes[e.node].potential, s.spokes[s.runs[e.node][stars.Leaving]:s.runs[e.node][stars.Shut]]
		for i := range star {
			spoke := &star[i]
			other := &nodes[spoke.To]
			next := int64(rank) + max((other.potential-spoke.Cost-own)>>power+1, 0)
			if (next-int64(other.rank))&-int64(spoke.Dart&1) < 0 {
				other.rank, highest = int32(next), max(highest, int32(next))
				s.insert(spoke.To, int32(next))
			}
		}
		work += len(star)
	}
	for r := rank; r <= highest; r++ {
		s.first[r] = none
	}
	if left > 0 {
		rank = far - 1
	}
	inRange = true
	for v := range nodes {
		n := &nodes[v]
		n.potential, n.current = n.potential-int64(min(n.rank, rank))<<power, s.runs[v][stars.Leaving]
		inRange = inRange && n.potential > -maxSum
	}
	s.data.Count(int64(work), model.Relabeling)
	return left == 0, inRange
}
