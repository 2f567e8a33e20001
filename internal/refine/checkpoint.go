package refine

import (
	"slices"
	"sync/atomic"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// history holds the old values that a refused batch or a rollback puts back.
type history struct {
	journal     []entry
	isLogging   bool
	checkpoints []checkpoint
}

type entry struct {
	kind solvers.Kind
	use  use // before a removal
	slot int32
	old  given.Value
}

// statedSupply is the kind of an entry for a supply as it was given.
const statedSupply solvers.Kind = 0

func (s *Solver) log(kind solvers.Kind, slot int) {
	s.journal = append(s.journal, entry{kind: kind, slot: int32(slot), old: s.plain.Column(kind).At(slot)})
}

// A mark is a point in the history.
type mark struct {
	state
	entries             int
	nodes, arcs         int
	nodeSlots, arcSlots int
}

func (s *Solver) mark() mark {
	return mark{s.state, len(s.journal), s.nodes.count, s.arcs.count, s.nodes.slots(), s.arcs.slots()}
}

// undo puts the network and the state back, but not the draft or its edits.
func (s *Solver) undo(m *mark) {
	for _, e := range slices.Backward(s.journal[m.entries:]) {
		switch e.kind {
		case statedSupply:
			s.supplies.Set(int(e.slot), e.old)
		case solvers.NodeRemoval, solvers.ArcRemoval:
			s.numberingOf(e.kind).setUse(int(e.slot), e.use)
		default:
			s.plain.Column(e.kind).Set(int(e.slot), e.old)
		}
	}
	s.journal = s.journal[:m.entries]
	s.incidence.truncate(&s.plain, m.arcSlots)
	s.plain.Truncate(m.nodeSlots, m.arcSlots)
	s.supplies.Truncate(m.nodeSlots)
	s.hubArcs = s.hubArcs[:min(m.nodeSlots, len(s.hubArcs))]
	s.nodes.truncate(m.nodes, m.nodeSlots)
	s.arcs.truncate(m.arcs, m.arcSlots)
	s.state = m.state
}

// A batch is the point before changes that may be refused. They only append to its lists.
type batch struct {
	mark
	edits    edits
	restated []int32
}

func (s *Solver) begin() batch {
	s.isLogging, s.openCosts = true, nil
	return batch{s.mark(), s.edits, s.restated}
}

func (s *Solver) end(before batch, refusal error) {
	if refusal != nil {
		s.undo(&before.mark)
		s.edits, s.restated = before.edits, before.restated
	}
	s.resumeLogging()
}

func (s *Solver) resumeLogging() {
	s.isLogging = len(s.checkpoints) > 0
	if !s.isLogging {
		s.journal = s.journal[:0]
	}
}

// A checkpoint keeps the draft of its time, even if a later solve makes another.
type checkpoint struct {
	mark
	name, ofGauge solvers.Checkpoint

	draft   *draft // nil if the numbers allow none
	posing  posing
	ofDraft solvers.Checkpoint
}

var lastCheckpoint atomic.Uint64

// Checkpoint is that of a [solvers.Backtracker], as are Rollback and Release.
func (s *Solver) Checkpoint() solvers.Checkpoint {
	c := checkpoint{name: solvers.Checkpoint(lastCheckpoint.Add(1))}
	if s.gauge != nil {
		c.ofGauge = s.gauge.Checkpoint()
	}
	s.openCosts = nil
	s.priced = priced{} // the draft is about to take the changes
	s.relax()
	s.compactIfDue()    // since every change may come under a checkpoint
	_ = s.updateDraft() // after an error there is none
	if s.draft != nil {
		c.draft, c.posing, c.ofDraft = s.draft, s.draft.posing, s.draft.solver.Checkpoint()
	}
	c.mark = s.mark()
	s.checkpoints = append(s.checkpoints, c)
	s.resumeLogging()
	return c.name
}

// find returns the place of a checkpoint on the stack, or none.
func (s *Solver) find(name solvers.Checkpoint) int {
	at := len(s.checkpoints) - 1
	for at >= 0 && s.checkpoints[at].name != name {
		at--
	}
	return at
}

func (s *Solver) Rollback(name solvers.Checkpoint) error {
	at := s.find(name)
	if at == none {
		return solvers.ErrStale
	}
	clear(s.checkpoints[at+1:])
	s.checkpoints = s.checkpoints[:at+1]
	c := &s.checkpoints[at]
	s.priced = priced{}
	if s.gauge != nil {
		_ = s.gauge.Rollback(c.ofGauge) // its stack is the same
	}
	if c.draft != nil {
		if c.draft != s.draft || !c.posing.costs.isSame(&s.draft.costs) || c.arcSlots != s.arcs.slots() {
			c.draft.prices.expire()
			s.report.draft = nil
		}
		for _, e := range s.journal[c.entries:] {
			if e.kind == solvers.Cost {
				c.draft.prices.touch(e.slot)
			}
		}
		c.draft.posing = c.posing
		_ = c.draft.solver.Rollback(c.ofDraft) // it is released only with this checkpoint
	}
	s.undo(&c.mark)
	s.draft, s.restated = c.draft, s.restated[:0]
	s.edits.clear()
	return nil
}

func (s *Solver) Release(name solvers.Checkpoint) error {
	at := s.find(name)
	if at == none {
		return solvers.ErrStale
	}
	if s.gauge != nil {
		_ = s.gauge.Release(s.checkpoints[at].ofGauge) // its stack is the same
	}
	for _, c := range slices.Backward(s.checkpoints[at:]) {
		if c.draft != nil {
			_ = c.draft.solver.Release(c.ofDraft) // the later ones have gone first
		}
	}
	clear(s.checkpoints[at:])
	s.checkpoints = s.checkpoints[:at]
	s.resumeLogging()
	return nil
}

// Clone returns a solver in the same state, with no checkpoints. It shares only what never changes.
func (s *Solver) Clone() *Solver {
	clone := &Solver{
		options: s.options, plain: *s.plain.Clone(), nodes: s.nodes.clone(), arcs: s.arcs.clone(),
		relaxation: s.relaxation.clone(), state: s.state, edits: s.edits.clone(), priced: s.priced,
	}
	if s.draft != nil {
		clone.draft = s.draft.clone()
	}
	return clone
}
