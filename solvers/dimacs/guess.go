package dimacs

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

// ReadGuess reads the flows and potentials of a solution file as a start for p,
// which may have changed since. Flow lines go to the arcs with the same ends,
// in order. What p lacks is skipped, numbers are rounded to p's units, and a
// kind of line that the file lacks gives nil.
func (p *Problem) ReadGuess(in io.Reader, name string) (flows, potentials []int64, err error) {
	l := newLines(in, name)
	value := func(field int, m measure) int64 {
		x, err := strconv.ParseFloat(string(l.fields[field]), 64)
		if err != nil || math.IsNaN(x) {
			l.fail(quote(l.fields[field]) + " is not a number")
		}
		if d, err := parseDecimal(l.fields[field]); err == nil && d.places <= p.places[m] {
			if exact, fits := shiftLeft(d.units, p.places[m]-d.places); fits {
				return exact
			}
		}
		return int64(math.Round(min(max(x*math.Pow10(p.places[m]), -1<<62), 1<<62)))
	}
	nodeOf := make(map[int64]int32, len(p.Network.Supply))
	for v := range int32(len(p.Network.Supply)) {
		nodeOf[int64(p.NodeNumber(v))] = v
	}
	var waiting map[ends][]int
	for l.next() {
		switch {
		case l.tag == 'f' && l.expect(3, "f FROM TO FLOW"):
			if flows == nil {
				flows, waiting = make([]int64, len(p.Network.Arcs)), p.arcsByEnds()
			}
			from, hasFrom := nodeOf[l.whole(0, "node")]
			to, hasTo := nodeOf[l.whole(1, "node")]
			if flow, arcs := value(2, amount), waiting[ends{from, to}]; hasFrom && hasTo && len(arcs) > 0 {
				flows[arcs[0]], waiting[ends{from, to}] = flow, arcs[1:]
			}
		case l.tag == 'd' && l.expect(2, "d NODE POTENTIAL"):
			if potentials == nil {
				potentials = make([]int64, len(p.Network.Supply))
			}
			v, has := nodeOf[l.whole(0, "node")]
			if potential := value(1, money); has {
				potentials[v] = potential
			}
		case l.tag != 's' && l.tag != 'm' && l.tag != 'i' && l.tag != 'y' && l.tag != 'w':
			l.fail(fmt.Sprintf(solutionLines, l.tag))
		}
	}
	if flows != nil {
		p.closeFlow(flows)
	}
	return flows, potentials, l.err
}
