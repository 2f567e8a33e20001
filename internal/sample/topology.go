package sample

// A Topology is a way to join nodes.
type Topology string

const (
	Long      Topology = "long" // a strip a few nodes wide
	Grid      Topology = "grid" // of two or three dimensions
	Sparse    Topology = "sparse"
	Dense     Topology = "dense"
	Bipartite Topology = "bipartite"
	ScaleFree Topology = "scale-free"
	Layered   Topology = "layered"
)

// Topologies lists every topology.
var Topologies = []Topology{Long, Grid, Sparse, Dense, Bipartite, ScaleFree, Layered}

type ends struct{ from, to int }

// A shape is a graph with no numbers.
type shape struct {
	nodes int
	arcs  []ends

	// Supplies stand at nodes below lastSource, and demands from firstSink on.
	lastSource, firstSink int
}

func (t Topology) lay(r random, nodes int) shape {
	s := shape{nodes: nodes, lastSource: nodes, firstSink: 0}
	mostDegree := maxArcs / nodes
	switch t {
	case Long:
		s.lattice(1, r.magnitude(2, 8))
	case Grid:
		if r.IntN(2) == 0 {
			s.lattice(1, root(nodes, 2))
		} else {
			side := root(nodes, 3)
			s.lattice(1, side, side*side)
		}
	case Sparse:
		s.join(r, ends{0, nodes}, ends{0, nodes}, r.magnitude(3, min(16, mostDegree)))
	case Dense:
		s.join(r, ends{0, nodes}, ends{0, nodes}, min(nodes/r.magnitude(1, 8), mostDegree))
	case Bipartite:
		left := nodes - max(nodes/r.magnitude(2, 16), 2)
		s.lastSource, s.firstSink = left, left
		s.join(r, ends{0, left}, ends{left, nodes}, r.magnitude(3, min(2*(nodes-left), mostDegree)))
	case ScaleFree:
		s.attach(r, r.magnitude(1, min(8, mostDegree/2)))
	case Layered:
		width := nodes / r.magnitude(3, root(nodes, 2)*2)
		degree := r.magnitude(2, min(12, mostDegree))
		s.lastSource, s.firstSink = width, nodes-width
		for start := 0; start+width < nodes; start += width {
			s.join(r, ends{start, start + width}, ends{start + width, min(start+2*width, nodes)}, degree)
		}
	}
	return s
}

// root returns the largest number whose power is at most n.
func root(n, power int) int {
	for x := 1; ; x++ {
		next := 1
		for range power {
			next *= x + 1
		}
		if next > n {
			return x
		}
	}
}

func (s *shape) twoWay(v, w int) { s.arcs = append(s.arcs, ends{v, w}, ends{w, v}) }

// lattice joins each node to those that are a stride ahead, but not round the end of a row or plane.
func (s *shape) lattice(strides ...int) {
	for v := range s.nodes {
		for i, stride := range strides {
			atEdge := i+1 < len(strides) && v%strides[i+1]+stride >= strides[i+1]
			if !atEdge && v+stride < s.nodes {
				s.twoWay(v, v+stride)
			}
		}
	}
}

// join gives each of a range of tails arcs to so many of a range of heads, or to all if they are no more.
func (s *shape) join(r random, tails, heads ends, degree int) {
	count := heads.to - heads.from
	for v := tails.from; v < tails.to; v++ {
		for i := range min(degree, count) {
			if degree < count {
				i = r.IntN(count)
			}
			s.arcs = append(s.arcs, ends{v, heads.from + i})
		}
	}
}

// attach joins each node to earlier ones, chosen in proportion to their degrees (Barabási and Albert, 1999).
func (s *shape) attach(r random, links int) {
	s.twoWay(0, 1)
	for v := 2; v < s.nodes; v++ {
		earlier := s.arcs
		for range links {
			s.twoWay(v, oneOf(r, earlier...).from)
		}
	}
}
