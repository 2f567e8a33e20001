package refine

import (
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
)

// leastWaste is the fewest removed slots that are worth a new draft. Tests lower it.
var leastWaste = 1024

// compactIfDue drops the removed slots once they are the most, so that neither
// passes nor memory grow with a series. A checkpoint puts that off, since it holds slots.
func (s *Solver) compactIfDue() {
	if s.removed < leastWaste || 2*s.removed <= s.nodes.slots()+s.arcs.slots() || len(s.checkpoints) > 0 {
		return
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
}

func compactGuess(guess exact.Guess, nodePlaces, arcPlaces []int32) exact.Guess {
	var flows []exact.Flow
	for _, f := range guess.Flows {
		if arcPlaces[f.Arc] != none {
			flows = append(flows, exact.Flow{Arc: arcPlaces[f.Arc], Amount: f.Amount})
		}
	}
	var potentials []decimal.Number
	for node, potential := range guess.Potentials {
		if nodePlaces[node] != none {
			potentials = append(potentials, potential)
		}
	}
	return exact.Guess{Flows: flows, Potentials: potentials, Blur: guess.Blur}
}
