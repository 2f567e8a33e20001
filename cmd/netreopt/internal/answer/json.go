package answer

import (
	"encoding/json"
	"io"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// document is the JSON form of a solution, in the file's units and names.
type document struct {
	Status      string            `json:"status"`
	Objective   json.Number       `json:"objective,omitempty"`
	ErrorBound  float64           `json:"error_bound,omitempty"`
	Notes       []string          `json:"notes,omitempty"`
	Explanation string            `json:"explanation,omitempty"`
	Pivots      int64             `json:"pivots"`
	Work        int64             `json:"work"`
	Flows       []flow            `json:"flows,omitempty"`
	Potentials  []potential       `json:"potentials,omitempty"`
	Cut         []json.RawMessage `json:"cut,omitempty"`
	Shortfall   json.Number       `json:"shortfall,omitempty"`
	Cycle       []int32           `json:"cycle,omitempty"`
}

type flow struct {
	From json.RawMessage `json:"from"`
	To   json.RawMessage `json:"to"`
	Flow json.Number     `json:"flow"`
}

type potential struct {
	Node      json.RawMessage `json:"node"`
	Potential json.Number     `json:"potential"`
}

// WriteJSON writes a solution, with the potentials if it has them.
func (q Question) WriteJSON(w io.Writer, s *given.Solution, _ bool) error {
	doc := document{Status: s.Status.String(), ErrorBound: s.ErrorBound, Notes: Notes(s.Result), Explanation: q.Explain(s), Pivots: s.Stats.Pivots, Work: s.Stats.Work}
	nodes := make([]json.RawMessage, q.Nodes())
	for v := range nodes {
		if nodes[v] = []byte(q.Name(v)); q.Named() {
			nodes[v], _ = json.Marshal(q.Name(v)) // every string has a form
		}
	}
	switch s.Status {
	case solvers.Optimal:
		doc.Objective = json.Number(q.Verdict(s.Result))
		for i, ends := range q.Ends[:q.Arcs] {
			doc.Flows = append(doc.Flows, flow{nodes[ends.From], nodes[ends.To], json.Number(s.Flow[i].String())})
		}
		for v, value := range s.Potential {
			doc.Potentials = append(doc.Potentials, potential{nodes[v], json.Number(value.String())})
		}
	case solvers.Infeasible:
		doc.Shortfall = json.Number(s.Shortfall.String())
		for _, v := range s.Cut {
			doc.Cut = append(doc.Cut, nodes[v])
		}
	case solvers.Unbounded:
		for _, arc := range s.Cycle {
			if int(arc) < q.Arcs {
				doc.Cycle = append(doc.Cycle, arc+1)
			}
		}
	}
	return json.NewEncoder(w).Encode(doc)
}
