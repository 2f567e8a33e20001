package netfile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Series reads a series file one step at a time. It may run ahead of the network that the steps are applied to.
type Series struct {
	reader
	steps, taken, headerLine int  // steps is -1 if the header has no count
	unfinished               bool // the file is a recording that was not closed, so what follows its count is void
	stepLine                 int  // of the "t" that has been read, or zero at the end

	changes []given.Change
	arcs    int
	altered map[int]*given.Arc // as they will be
	touched []touch

	nodeRemovals, arcRemovals []int32 // lines
}

type touch struct{ arc, line int }

// OpenSeries reads as far as the first step's "t".
func (f *File) OpenSeries(in io.Reader, name string) (*Series, error) {
	s := &Series{reader: reader{newLines(in, name), f}, arcs: f.Arcs, altered: map[int]*given.Arc{}}
	s.quoting, s.spent = f.Named(), f.footprint()
	if s.readHeader(); s.err == nil && (s.steps > 0 || !s.unfinished) && s.next() {
		if s.tag != 't' {
			s.fail("a change before the first t line")
		}
		s.startStep()
	}
	return s, s.err
}

func (f *File) footprint() int64 { return int64(len(f.Ends))*arcBytes + int64(f.Nodes())*nodeBytes }

func (s *Series) readHeader() {
	const form = "p series NODES ARCS SUBPROBLEMS"
	if !s.next() || s.tag != 'p' || !s.is(0, "series") {
		s.fail(fmt.Sprintf("expected %q before any data", form))
	}
	if s.headerLine, s.steps = s.number, -1; s.err != nil || len(s.fields) != 3 && !s.expect(4, form) {
		return
	}
	if nodes, arcs := s.whole(1, "the count of nodes"), s.whole(2, "the count of arcs"); nodes != s.Declared || arcs != int64(s.Arcs) {
		s.fail(fmt.Sprintf("the series is for %d nodes and %d arcs, but the network has %d and %d", nodes, arcs, s.Declared, s.Arcs))
	}
	if len(s.fields) == 4 {
		s.fields[3], s.unfinished = bytes.CutSuffix(s.fields[3], []byte("+"))
		s.steps = int(s.count(3, "subproblems", MaxSteps))
	}
}

func (s *Series) startStep() {
	s.expect(0, "t")
	s.stepLine = s.number
}

// Next appends a step's changes, which leave the network valid, and returns the line of its "t".
// It reads no further than the next "t". After the last step the error is io.EOF.
func (s *Series) Next(dst []given.Change) (changes []given.Change, line int, err error) {
	if s.changes, line, s.stepLine = dst, s.stepLine, 0; s.unfinished && s.taken == s.steps {
		return dst, 0, io.EOF
	}
	for line != 0 && s.stepLine == 0 && s.next() {
		if s.taken == s.steps {
			s.failAt(line, fmt.Errorf("more subproblems than the %d that line %d announces", s.steps, s.headerLine))
		} else if s.tag == 't' {
			s.startStep()
		} else {
			s.readChange()
		}
	}
	// The last line about an arc is to blame.
	for _, t := range slices.Backward(s.touched) {
		if s.removal(t.arc) == 0 {
			s.checkArc(t.line, t.arc, *s.altered[t.arc])
		}
	}
	s.touched = s.touched[:0]
	// A program that feeds a pipe closes its last step with a "t".
	closing := s.stepLine == 0 && len(s.changes) == len(dst) && (s.steps < 0 || s.taken == s.steps)
	if line == 0 && s.taken < s.steps {
		s.fail(fmt.Sprintf("the file ends after %d subproblems, but line %d announces %d; is it cut off?", s.taken, s.headerLine, s.steps))
	}
	if s.err != nil || line == 0 || closing {
		return dst, 0, cmp.Or(s.err, io.EOF)
	}
	s.taken++
	s.spend(changeBytes)
	return s.changes, line, nil
}

// CaughtUp says that all steps so far have been applied to the network, and are no longer held.
func (s *Series) CaughtUp() {
	if s.spent = s.footprint(); len(s.altered) > 1<<10 {
		s.altered = map[int]*given.Arc{}
	}
}

func (s *Series) add(kind solvers.Kind, index int, value given.Value) {
	s.changes = append(s.changes, given.Change{Kind: kind, Index: index, Value: value})
	if s.spend(changeBytes); kind >= solvers.Supply || s.err != nil {
		return
	}
	a := s.altered[index]
	if a == nil {
		a = new(s.Given(index))
		s.altered[index] = a
	}
	*[...]*given.Value{solvers.Cost: &a.Cost, solvers.Upper: &a.Upper, solvers.Lower: &a.Lower}[kind] = value
	s.touched = append(s.touched, touch{index, s.number})
}

func (s *Series) readChange() {
	switch {
	case s.MaxFlow && s.tag == 'k':
		s.fail("a maximum flow problem has no costs to change")
	case s.MaxFlow && (s.tag == 'n' || s.tag == 'a' || s.tag == 'v' || s.tag == 'z'):
		s.fail("a series can change only the bounds of a maximum flow problem, or remove its arcs; write it as p min")
	case s.tag == 'k' && s.expect(2, "k ARC COST"):
		s.add(solvers.Cost, s.liveArc(0), s.value(1, solvers.Cost))
	case s.tag == 'l' && s.expect(2, "l ARC LOWER"):
		s.add(solvers.Lower, s.liveArc(0), s.value(1, solvers.Lower))
	case s.tag == 'u' && s.expect(2, "u ARC UPPER"):
		s.add(solvers.Upper, s.liveArc(0), upperBound(given.Value{}, s.value(1, solvers.Upper)))
	case s.tag == 'n' && s.expect(2, "n NODE SUPPLY"):
		s.add(solvers.Supply, s.liveNode(0), s.value(1, solvers.Supply))
	case s.tag == 'a' && s.expect(5, "a FROM TO LOWER UPPER COST"):
		s.addArc()
	case s.tag == 'x' && s.expect(1, "x ARC"):
		arc := s.liveArc(0)
		s.add(solvers.ArcRemoval, arc, given.Value{})
		s.arcRemovals = s.noteRemoval(s.arcRemovals, arc)
	case s.tag == 'z' && s.expect(1, "z NODE"):
		node := s.liveNode(0)
		s.add(solvers.NodeRemoval, node, given.Value{})
		s.nodeRemovals = s.noteRemoval(s.nodeRemovals, node)
	case s.tag == 'v' && s.Named() && s.expect(1, "v NAME"):
		s.addName(s.nodeName(0))
		s.add(solvers.NodeAddition, 0, given.Value{})
	case s.tag == 'v' && s.expect(0, "v"):
		s.intern(s.Declared + s.added + s.First)
		s.added++
		s.add(solvers.NodeAddition, 0, given.Value{})
	default:
		s.fail(fmt.Sprintf("after its header a series has only c, t, k, u, l, n, a, x, v and z lines, not %c", s.tag))
	}
}

// addName names a new node. The name of one that was removed is free again.
func (s *Series) addName(name string) {
	if old, taken := s.byName[name]; taken && lineAt(s.nodeRemovals, int(old)) != 0 {
		delete(s.byName, name)
	}
	if _, isNew := s.internName(name); !isNew {
		s.fail("the network already has a node " + quote([]byte(name)))
	}
}

func (s *Series) addArc() {
	from, to, a := s.liveNode(0), s.liveNode(1), s.minCostArc()
	a.From, a.To = int32(from), int32(to)
	s.altered[s.arcs] = &a
	s.add(solvers.ArcAddition, from, given.Whole(int64(to)))
	s.add(solvers.Cost, s.arcs, a.Cost)
	if s.add(solvers.Upper, s.arcs, a.Upper); !a.Lower.IsZero() {
		s.add(solvers.Lower, s.arcs, a.Lower)
	}
	s.arcs++
}

func (s *Series) noteRemoval(lines []int32, index int) []int32 {
	lines = append(lines, make([]int32, max(index+1-len(lines), 0))...)
	lines[index] = int32(min(s.number, 1<<31-1))
	return lines
}

func lineAt(lines []int32, index int) int32 {
	if index < len(lines) {
		return lines[index]
	}
	return 0
}

func (s *Series) liveNode(field int) int {
	node, isNew := s.node(field)
	if isNew {
		s.add(solvers.NodeAddition, 0, given.Value{})
	} else if line := lineAt(s.nodeRemovals, int(node)); line != 0 {
		s.fail(fmt.Sprintf("node %s was removed on line %d", s.Label(int(node)), line))
	}
	return int(node)
}

func (s *Series) liveArc(field int) int {
	arc := s.arcIndex(field, s.arcs)
	if s.err == nil && s.removal(arc) != 0 {
		s.fail(fmt.Sprintf("arc %d was removed on line %d", arc+1, s.removal(arc)))
	}
	return arc
}

// removal returns the line that removed an arc or one of its ends, or zero.
func (s *Series) removal(arc int) int32 {
	if len(s.nodeRemovals) == 0 {
		return lineAt(s.arcRemovals, arc)
	}
	a := s.altered[arc]
	if a == nil {
		a = &given.Arc{Ends: s.Ends[arc]}
	}
	return cmp.Or(lineAt(s.arcRemovals, arc), lineAt(s.nodeRemovals, int(a.From)), lineAt(s.nodeRemovals, int(a.To)))
}

// ReadSeries reads all steps, and the line of each. Unless the series adds nodes of
// its own, the network gains at once those that only the series mentions.
func (f *File) ReadSeries(in io.Reader, name string) (steps [][]given.Change, lines []int, err error) {
	s, err := f.OpenSeries(in, name)
	for err == nil {
		var step []given.Change
		var line int
		if step, line, err = s.Next(nil); err == nil {
			steps, lines = append(steps, step), append(lines, line)
		}
	}
	if err != io.EOF {
		return nil, nil, err
	}
	for i := 0; i < len(steps) && s.added == 0 && !s.Named(); i++ {
		before := len(steps[i])
		steps[i] = slices.DeleteFunc(steps[i], func(c given.Change) bool { return c.Kind == solvers.NodeAddition })
		f.AddNodes(before - len(steps[i]))
	}
	f.added = 0 // the network itself does not have them
	return steps, lines, nil
}
