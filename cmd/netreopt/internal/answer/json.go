package answer

import (
	"encoding/json"
	"io"

	"github.com/netreopt/netreopt/solvers"
)

// document is the JSON form of a solution, in the file's units and numbering.
type document struct {
	Status      string      `json:"status"`
	Objective   json.Number `json:"objective,omitempty"`
	Explanation string      `json:"explanation,omitempty"`
	Pivots      int64       `json:"pivots"`
	Work        int64       `json:"work"`
	Flows       []flow      `json:"flows,omitempty"`
	Potentials  []potential `json:"potentials,omitempty"`
	Cut         []int       `json:"cut,omitempty"`
	Shortfall   json.Number `json:"shortfall,omitempty"`
	Cycle       []int32     `json:"cycle,omitempty"`
}

type flow struct {
	From int         `json:"from"`
	To   int         `json:"to"`
	Flow json.Number `json:"flow"`
}

type potential struct {
	Node      int         `json:"node"`
	Potential json.Number `json:"potential"`
}

// WriteJSON writes a solution, with the potentials if duals is set.
func (q Question) WriteJSON(w io.Writer, s *solvers.Solution, duals bool) error {
	doc := document{Status: s.Status.String(), Explanation: q.Explain(s), Pivots: s.Stats.Pivots, Work: s.Stats.Work}
	switch s.Status {
	case solvers.Optimal:
		doc.Objective = json.Number(q.FormatResult(s.Result))
		for i, a := range q.Network.Arcs[:q.FileArcs()] {
			doc.Flows = append(doc.Flows, flow{q.NodeNumber(a.From), q.NodeNumber(a.To), json.Number(q.FormatAmount(s.Flow[i]))})
		}
		for v := 0; duals && v < len(q.Network.Supply); v++ {
			doc.Potentials = append(doc.Potentials, potential{q.NodeNumber(int32(v)), json.Number(q.FormatCost(s.Potential[v]))})
		}
	case solvers.Infeasible:
		doc.Shortfall = json.Number(q.FormatAmount(s.Shortfall))
		for _, v := range s.Cut {
			doc.Cut = append(doc.Cut, q.NodeNumber(v))
		}
	case solvers.Unbounded:
		for _, arc := range s.Cycle {
			if int(arc) < q.FileArcs() {
				doc.Cycle = append(doc.Cycle, arc+1)
			}
		}
	}
	return json.NewEncoder(w).Encode(doc)
}
