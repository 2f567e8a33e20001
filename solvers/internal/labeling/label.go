package labeling

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

const none = model.None

// labels is the scratch state of one labelling. Changes of potential are held
// back as distances, so a labelling is a shortest-path search from both ends.
type labels struct {
	fronts [2]front

	// bridge is the shortest known route between the fronts' origins: it
	// passes through this node and has this length.
	bridge int32
	length int64

	ignoreCosts bool
	path        []model.Dart
	tape        *stars.Tape
}

func (l *labels) fit(nodes int) {
	if l.tape == nil {
		l.tape = new(stars.Tape)
	}
	for w := range l.fronts {
		l.fronts[w].fit(nodes)
	}
}

// A way is the direction in which labels spread.
type way uint8

const (
	downstream way = iota // along darts that start at a labelled node
	upstream              // against darts that end at one
)

// sign is that of the excess at the way's origin.
func (w way) sign() int64 { return 1 - 2*int64(w) }

// firstRun returns the first of the two runs of a star that have room in this way.
func (w way) firstRun() stars.Run { return stars.Run(w & 1) }

// spokes returns those along which v passes its label on.
func (e *Engine) spokes(w way, v int32) []stars.Spoke {
	runs := &e.stars.Runs[v]
	return e.stars.Spokes[runs[w.firstRun()]:runs[w.firstRun()+2]]
}

// begin starts a labelling that looks for a route shorter than limit.
func (l *labels) begin(source, sink int32, limit int64) {
	l.fronts[downstream].begin(source)
	l.fronts[upstream].begin(sink)
	l.bridge, l.length = none, limit
	if source == sink {
		l.bridge, l.length = source, 0
	}
}

// An outcome is why labelling paused.
type outcome uint8

const (
	met      outcome = iota // the radii add up to the length of the bridge, or to the limit
	terminal                // the front's next node wants the flow, or has some to give
	stuck                   // the front has labelled all that it can reach
)

// A goal says which routes a labelling looks for.
type goal uint8

const (
	betweenOrigins goal = iota
	toAnyTerminal       // also from one origin to any node whose excess it could use
)

// The fronts take turns so that they do equal work. A node counts before it is
// scanned, so a front waits at a hub while the other may still finish sooner.
const (
	nodeWork = 12  // a node's own, in spokes
	turnWork = 128 // how far a front may get ahead of the other
)

// spread labels nodes until one of the fronts has an outcome, and returns that front.
func (e *Engine) spread(g goal) (outcome, way) {
	for {
		w := downstream
		if e.fronts[upstream].due < e.fronts[downstream].due {
			w = upstream
		}
		f, other := &e.fronts[w], &e.fronts[1-w]
		reach := e.length - other.radius
		if f.radius >= reach {
			return met, w
		}
		if f.scanned == len(f.labelled) {
			v, distance := f.nearest(reach)
			if v == none && e.length == unreached {
				return stuck, w
			}
			if v == none {
				f.radius = reach
				return met, w
			}
			f.radius, f.labelled = distance, append(f.labelled, v)
		}
		if e.isTerminal(f.labelled[f.scanned], w, g) {
			return terminal, w
		}
		if batch := e.nextBatch(w, g); len(batch) > 0 {
			f.scanned += len(batch)
			e.scan(w, batch)
		}
	}
}

func (e *Engine) isTerminal(v int32, w way, g goal) bool {
	return g == toAnyTerminal && w.sign()*e.excess[v] < 0
}

// nextBatch returns the labelled nodes that a front scans next. It stops before a
// terminal, at the end of the front's turn, and where a tape would be too short.
func (e *Engine) nextBatch(w way, g goal) []int32 {
	f := &e.fronts[w]
	pending, turnEnd := f.labelled[f.scanned:], e.fronts[1-w].due+turnWork
	work, due, spokes, count := f.work, f.due, int64(0), 0
	for _, v := range pending {
		runs := &e.stars.Runs[v]
		degree := int64(runs[w.firstRun()+2] - runs[w.firstRun()])
		due, spokes = work+nodeWork+degree, spokes+degree
		tapeIsFull := count > 0 && spokes > stars.TapeLength
		if due > turnEnd || tapeIsFull || e.isTerminal(v, w, g) {
			break
		}
		work = due
		count++
	}
	f.work, f.due = work, due
	return pending[:count]
}

// appendRoute adds to e.path the darts between v and a front's origin.
func (e *Engine) appendRoute(w way, v int32) {
	for f := &e.fronts[w]; f.via[v] != model.NoDart; {
		d := f.via[v]
		e.path = append(e.path, d)
		from, to, _ := e.Along(d)
		if v = from; w == upstream {
			v = to
		}
	}
}
