package refine

import (
	"cmp"
	"context"
	"slices"

	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// leastWaste is the fewest removed slots that are worth a new draft. Tests lower it.
var leastWaste = 1024

// compactIfDue drops the removed slots once they are the most, so that neither passes nor memory grow with
// a series. A checkpoint puts that off, since it holds slots. The plain network has had all the supplies.
func (s *Solver) compactIfDue() {
	isWasteful := s.removed >= leastWaste && 2*s.removed > s.nodes.slots()+s.arcs.slots()
	if isWasteful && len(s.checkpoints) == 0 {
		s.compact()
	}
}

func (s *Solver) compact() {
	if s.detachAnswer() != nil {
		return // the next read reports that
	}
	s.dropDraft()
	nodePlaces, arcPlaces := s.nodes.compact(), s.arcs.compact()
	var plain given.Network
	var supplies given.Column
	var hubArcs []int32
	for node, place := range nodePlaces {
		if place == none {
			continue
		}
		plain.Supplies.Append(s.plain.Supply(node))
		supplies.Append(s.supplies.At(node))
		if len(s.hubs) > 0 && s.nodes.use(int(place)) == live {
			hubArcs = append(hubArcs, make([]int32, int(place)-len(hubArcs))...)
			hubArcs = append(hubArcs, arcPlaces[s.hubArcs[node]])
		}
	}
	for arc, place := range arcPlaces {
		if place != none {
			a := s.plain.Given(arc)
			a.From, a.To = nodePlaces[a.From], nodePlaces[a.To]
			plain.AddArc(a)
		}
	}
	for i, hub := range s.hubs {
		s.hubs[i] = nodePlaces[hub]
	}
	s.plain, s.supplies, s.hubArcs = plain, supplies, hubArcs
	s.incidence, s.edits, s.removed = incidence{}, edits{}, 0
	s.guess = compactGuess(s.guess, nodePlaces, arcPlaces)
	if s.standing == settled {
		s.answer = compactAnswer(*s.answer, nodePlaces, arcPlaces)
	}
}

// detachAnswer makes what can be read independent of the draft, and leaves it as it was.
func (s *Solver) detachAnswer() error {
	if s.standing == unsolved || s.standing == gauged {
		return nil
	}
	if err := s.prepare(context.Background(), Proof); err != nil || s.standing == settled {
		return err
	}
	answer := &exact.Answer{Status: s.result.Status}
	switch answer.Status {
	case solvers.Infeasible:
		answer.Inside = s.draftCut()
	case solvers.Unbounded:
		answer, _ = s.draft.unbounded(&s.plain)
	default:
		answer.Guess = s.draft.guess(&s.plain)
		slices.SortFunc(answer.Flows, func(f, g exact.Flow) int { return cmp.Compare(f.Arc, g.Arc) })
	}
	s.standing, s.answer = settled, answer
	return nil
}

func compactAnswer(answer exact.Answer, nodePlaces, arcPlaces []int32) *exact.Answer {
	answer.Guess = compactGuess(answer.Guess, nodePlaces, arcPlaces)
	answer.Inside = keptNodes(answer.Inside, nodePlaces)
	answer.Cycle = slices.Clone(answer.Cycle)
	for i, arc := range answer.Cycle {
		answer.Cycle[i] = arcPlaces[arc]
	}
	return &answer
}

func keptNodes[T any](byNode []T, places []int32) (kept []T) {
	for node, value := range byNode {
		if places[node] != none {
			kept = append(kept, value)
		}
	}
	return kept
}

func compactGuess(guess exact.Guess, nodePlaces, arcPlaces []int32) exact.Guess {
	var flows []exact.Flow
	for _, f := range guess.Flows {
		if arcPlaces[f.Arc] != none {
			flows = append(flows, exact.Flow{Arc: arcPlaces[f.Arc], Amount: f.Amount})
		}
	}
	return exact.Guess{Flows: flows, Potentials: keptNodes(guess.Potentials, nodePlaces), Blur: guess.Blur}
}
