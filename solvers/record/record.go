// Package record writes down the subproblems that an application solves, for netreopt study --series.
package record

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Solver records, and passes every call on. It is a [solvers.Extended] if the one that it
// wraps is, and then a [solvers.Viewer] likewise.
type Solver interface {
	solvers.Solver

	// Close ends the recording, and reports any fault in writing it. Solving goes on after either.
	io.Closer
}

// New makes a solver for n, and writes the network to stem.min. Each solve that follows a change then adds
// a subproblem to stem.chg, which is usable at every moment. Files that exist are refused. Going back to
// a snapshot or checkpoint is written as changes, and an arc that gets an upper bound of -1 as a new arc. Clones are not recorded.
func New(stem string, factory solvers.Factory, n *solvers.Network) (Solver, error) {
	inner, err := factory(n)
	if err != nil {
		return nil, err
	}
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	r := &recorder{Solver: inner, mirror: newMirror(n)}
	if r.file, err = os.OpenFile(stem+".chg", flags, 0o666); err != nil {
		return nil, err
	}
	r.writer = netfile.SeriesWriter{Form: &netfile.Form{Declared: int64(len(n.Supply)), Arcs: len(n.Arcs), First: 1}, NodeCount: len(n.Supply), ArcCount: len(n.Arcs)}
	network, err := os.OpenFile(stem+".min", flags, 0o666)
	if err == nil {
		_, err = r.file.WriteString(r.header("+"))
		err = cmp.Or(err, dimacs.WriteNetwork(network, n), network.Close())
	}
	if err != nil {
		r.file.Close()
		os.Remove(stem + ".chg")
		return nil, err
	}
	if full, is := inner.(solvers.Extended); is {
		e := &extended{recorder: r, Inspector: full, Starter: full, Cloner: full, inner: full}
		if viewer, is := inner.(solvers.Viewer); is {
			return &viewable{e, viewer}, nil
		}
		return e, nil
	}
	return r, nil
}

type recorder struct {
	solvers.Solver
	*mirror
	file   *os.File
	writer netfile.SeriesWriter
	text   bytes.Buffer
	steps  int
	err    error
	marks  []mark // nested, the oldest first
}

// header has a fixed length. A plus after the count says that what follows those steps may be cut off.
func (r *recorder) header(mark string) string {
	return fmt.Sprintf("p series %d %d %-12s\n", r.writer.Declared, r.writer.Arcs, fmt.Sprint(r.steps, mark))
}

// flush writes the step before the solve, so that one which crashes or hangs is kept.
func (r *recorder) flush() {
	step := r.takeStep()
	if len(step) == 0 || r.err != nil || r.file == nil {
		return
	}
	r.text.Reset()
	if r.err = r.writer.WriteStep(&r.text, step); r.err == nil {
		_, r.err = r.file.Write(r.text.Bytes())
	}
	if r.err == nil {
		r.steps++
		_, r.err = r.file.WriteAt([]byte(r.header("+")), 0)
	}
}

func (r *recorder) Close() error {
	if r.file == nil {
		return r.err
	}
	if r.err == nil {
		_, r.err = r.file.WriteAt([]byte(r.header("")), 0)
	}
	r.err, r.file = cmp.Or(r.err, r.file.Close()), nil
	return r.err
}

func (r *recorder) Apply(changes ...solvers.Change) error {
	err := r.Solver.Apply(changes...)
	if err == nil {
		r.follow(changes...)
	}
	return err
}

func (r *recorder) Solve(ctx context.Context) (solvers.Result, error) {
	r.flush()
	return r.Solver.Solve(ctx)
}

func (r *recorder) Snapshot() solvers.Snapshot { return &snapshot{r, r.Solver.Snapshot(), r.save()} }

type snapshot struct {
	owner *recorder
	inner solvers.Snapshot
	saved state
}

func (s *snapshot) Restore() {
	s.inner.Restore()
	s.owner.restore(s.saved)
	s.owner.marks = s.owner.marks[:0]
}

func (s *snapshot) Retake() {
	s.inner.Retake()
	s.saved = s.owner.save()
}

type extended struct {
	*recorder
	solvers.Inspector
	solvers.Starter
	solvers.Cloner
	inner solvers.Extended
}

type viewable struct {
	*extended
	solvers.Viewer
}

type mark struct {
	solvers.Checkpoint
	position
}

func (e *extended) SolveWithin(ctx context.Context, limits solvers.Limits) (solvers.Outcome, error) {
	e.flush()
	return e.inner.SolveWithin(ctx, limits)
}

func (e *extended) AddNode(supply int64) (int, error) {
	node, err := e.inner.AddNode(supply)
	if err == nil {
		e.follow(solvers.NewNode(), solvers.SetSupply(node, supply))
	}
	return node, err
}

func (e *extended) AddArc(a solvers.Arc) (int, error) {
	arc, err := e.inner.AddArc(a)
	if err == nil {
		e.follow(solvers.AppendArc(nil, arc, a)...)
	}
	return arc, err
}

func (e *extended) Checkpoint() solvers.Checkpoint {
	e.marks = append(e.marks, mark{e.inner.Checkpoint(), e.mark()})
	return e.marks[len(e.marks)-1].Checkpoint
}

// last drops the marks after a good checkpoint's, and returns its place.
func (e *extended) last(c solvers.Checkpoint) int {
	for e.marks[len(e.marks)-1].Checkpoint != c {
		e.marks = e.marks[:len(e.marks)-1]
	}
	return len(e.marks) - 1
}

func (e *extended) Rollback(c solvers.Checkpoint) error {
	err := e.inner.Rollback(c)
	if err == nil {
		at := e.last(c)
		e.rollBack(e.marks[at].position)
	}
	return err
}

func (e *extended) Release(c solvers.Checkpoint) error {
	err := e.inner.Release(c)
	if err == nil {
		at := e.last(c)
		e.marks = e.marks[:at]
	}
	if len(e.marks) == 0 {
		e.dropLog()
	}
	return err
}
