// Package refine solves and reoptimizes networks in the user's own numbers, and
// gives no answer that it has not checked against them.
//
// An integer solver keeps a draft: the network at one scale for costs and one for
// amounts. The draft's answer stands if nothing that it rests on was rounded, or, for
// numbers with the digits of floats, if it is proved to be within 1e-12. Otherwise
// it is only a guess, from which package exact finds the exact answer. So scales
// decide the time, and never the answer.
//
//   - change.go, numbering.go and checkpoint.go keep the network, by slots.
//   - relax.go turns a goal into hubs and arcs, so that the rest meets every supply.
//   - draft.go, pose.go and update.go pose it, at the scales of scales.go, which survey.go chooses.
//   - verdict.go decides whether the draft's answer stands: by price.go for rounded costs, and by anchor.go for rounded amounts.
//   - improve.go tries other scales if it does not, and patience.go lets a refinement end.
//   - read.go and proof.go give flows and proofs, and view.go the network.
package refine

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// DefaultTolerance is some thousand roundings of a float64.
const DefaultTolerance = 1e-12

// Options say what is asked.
type Options struct {
	given.Goal
	Method solvers.Factory // one of netreopt's own

	// Tolerance is the share of each amount that may be noise. Negative is none.
	// Zero is DefaultTolerance if some amount is long and Exact is not set, and otherwise none.
	Tolerance float64

	Exact bool // never round the objective
	Cold  bool // solve afresh each time
}

// A Solver serves one goroutine at a time.
type Solver struct {
	options Options

	// The network that is solved, by slots. It has the hubs and their arcs, and removed nodes and arcs until it is compacted.
	plain       given.Network
	nodes, arcs numbering
	incidence   incidence
	relaxation

	state
	draft *draft // nil until a solve needs one
	edits edits  // that the draft has not had

	// Once so many costs have changed that the draft will take all, the next may be written here with no more ado.
	openCosts []float64

	history
	report report
	priced priced
	stats  solvers.Stats // since the last result
	grace  int           // of the next refinement's patientContext
}

// state is what a rollback restores by copying.
type state struct {
	totals    given.Totals // of the supplies as they were given
	leeway    given.Leeway // that the hubs' arcs have
	shipped   decimal.Number
	removed   int // slots
	liveNodes int
	liveArcs  int

	standing standing
	result   given.Result
	answer   *exact.Answer // if the standing is settled

	guess      exact.Guess // the last exact answer, or the user's
	isFeasible bool        // its flows suit the present amounts
	noise      given.Noise // that they leave out
	isRecent   bool        // it was optimal, and the draft has not pivoted since; so it is the better guess
	anchor     anchor
}

// A standing is what is known of the network as it now is.
type standing uint8

const (
	unsolved  standing = iota
	drafted            // the draft's answer and its proof are exact
	flowsOnly          // the draft's flows are exact, but its potentials may rest on a cost that it holds at a limit
	estimated          // the verdict is proved, and the objective is within its bound
	settled            // package exact has given the answer
	gauged             // the gauge has found that no flow is feasible
)

// New returns a solver for a network in which no node is marked as removed.
// The two share memory, so the caller gives up the network if it makes changes.
func New(n *given.Network, options Options) *Solver {
	s := newSolver(n, options)
	if options.MostFlow {
		s.gauge = newGauge(n, options)
	}
	s.addHubs()
	return s
}

func newSolver(n *given.Network, options Options) *Solver {
	s := &Solver{options: options, plain: *n, nodes: newNumbering(n.Nodes()), arcs: newNumbering(len(n.Ends))}
	s.plain.Supplies, s.supplies = n.Supplies.Clone(), n.Supplies.Clone()
	s.totals, s.liveNodes, s.liveArcs = n.Totals(), n.Nodes(), len(n.Ends)
	return s
}

// Start makes the next Solve begin from flows and potentials, by number. They may be wrong, or of the wrong length.
func (s *Solver) Start(flows, potentials []given.Value) {
	var guess exact.Guess
	for number, flow := range flows {
		if slot := s.arcs.slot(number); slot != none && !flow.IsZero() && given.IsOrdinary(flow.Float()) {
			guess.Flows = append(guess.Flows, exact.Flow{Arc: int32(slot), Amount: flow.Number()})
		}
	}
	if len(potentials) > 0 {
		guess.Potentials = make([]decimal.Number, s.plain.Nodes())
	}
	for number, potential := range potentials {
		if slot := s.nodes.slot(number); slot != none && given.IsOrdinary(potential.Float()) {
			guess.Potentials[slot] = potential.Number()
		}
	}
	if len(flows)+len(potentials) > 0 {
		s.guess, s.isFeasible, s.draft, s.standing = s.withHubFlows(guess), false, nil, unsolved
		s.priced = priced{}
	}
}

// mostDrafts bounds the scales that one solve tries. More than two are needed only where sizes have several wide gaps.
const mostDrafts = 4

// Solve optimizes. After the context's error, another call carries on.
func (s *Solver) Solve(ctx context.Context) (given.Result, error) {
	if s.options.Cold {
		s.standing, s.draft, s.guess, s.isFeasible = unsolved, nil, exact.Guess{}, false
	}
	if s.standing == unsolved {
		if err := s.solve(ctx); err != nil {
			return given.Result{}, err
		}
	} else if err := ctx.Err(); err != nil {
		return given.Result{}, err
	}
	result := s.result
	result.Stats, s.stats = s.stats, solvers.Stats{}
	return result, nil
}

func (s *Solver) solve(ctx context.Context) error {
	s.openCosts, s.priced = nil, priced{}
	s.relax()
	if s.gauge != nil {
		if err := s.measureMostFlow(ctx); err != nil || s.standing == gauged {
			return err
		}
	}
	s.compactIfDue()
	if !s.anchor.isSet && !s.isBalanced() {
		s.standing, s.answer, s.result = settled, imbalanced, given.Result{Status: solvers.Infeasible}
		return ctx.Err()
	}
	for drafts := 1; ; drafts++ {
		err := s.solveDraft(ctx)
		if err != nil && !errors.Is(err, solvers.ErrRange) {
			return err
		}
		if s.draft == nil {
			break
		} else if s.acceptDraft() {
			return nil
		} else if drafts == mostDrafts || !s.improveDraft() {
			break
		}
	}
	return s.settleResult(ctx)
}

// solveDraft leaves the draft with a verdict. After ErrRange it has none, or there is no draft.
func (s *Solver) solveDraft(ctx context.Context) error {
	if err := s.updateDraft(); err != nil {
		return err
	}
	result, err := s.draft.solver.Solve(ctx)
	s.draft.status = result.Status
	s.isRecent = s.isRecent && result.Stats.Pivots == 0
	s.count(result.Stats)
	return err
}

// updateDraft hands the edits to the draft, or makes a new one if it cannot take them.
func (s *Solver) updateDraft() (err error) {
	if s.draft != nil && !s.draft.apply(s) {
		s.dropDraft()
	}
	if s.draft == nil {
		s.anchor, s.isRecent = anchor{}, false
		use := s.usage()
		s.draft, err = newDraft(s, s.surveyCosts(use), s.surveyAmounts(use))
	}
	s.edits.clear()
	return err
}

// dropDraft keeps the draft's optimum as a guess.
func (s *Solver) dropDraft() {
	if s.draft != nil && s.draft.status == solvers.Optimal {
		s.guess, s.isFeasible = s.draft.guess(&s.plain), false
	}
	s.draft = nil
}

func (s *Solver) count(stats solvers.Stats) {
	s.stats.Pivots += stats.Pivots
	s.stats.Work += stats.Work
}

func (s *Solver) isBalanced() bool {
	return s.net().IsZero() || exact.IsBalanced(s.totals, s.tolerance())
}

func (s *Solver) tolerance() decimal.Number {
	share := s.options.Tolerance
	if share == 0 && !s.options.Exact && (s.supplies.Shows((*given.Census).HasLong) || s.plain.HasLongBounds()) {
		share = DefaultTolerance
	}
	return decimal.FromFloat(max(share, 0))
}
