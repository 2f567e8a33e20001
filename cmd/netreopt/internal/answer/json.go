package answer

import (
	"encoding/json"
	"io"
	"strconv"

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
	Ranges      []costRange       `json:"ranges,omitempty"`
	Paths       []path            `json:"paths,omitempty"`
	Cycles      []path            `json:"cycles,omitempty"`
}

// A costRange has the strings "-inf" and "inf" for open ends, which JSON has no numbers for.
type costRange struct {
	Arc  int             `json:"arc"`
	Low  json.RawMessage `json:"low"`
	High json.RawMessage `json:"high"`
}

func end(x given.Value) json.RawMessage {
	if x.IsInf() {
		return strconv.AppendQuote(nil, x.String())
	}
	return x.Append(nil)
}

type path struct {
	Amount json.Number       `json:"amount"`
	Nodes  []json.RawMessage `json:"nodes"`
	Arcs   []int32           `json:"arcs"`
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

// nodesInJSON returns each node's number, or its name as a string.
func (q Question) nodesInJSON(name func(int) string) []json.RawMessage {
	nodes := make([]json.RawMessage, q.Nodes())
	for v := range nodes {
		if nodes[v] = []byte(name(v)); q.Named() {
			nodes[v], _ = json.Marshal(name(v)) // every string has a form
		}
	}
	return nodes
}

// WriteJSON writes a reply as one object.
func (q Question) WriteJSON(w io.Writer, r Reply) error {
	s := r.Solution
	doc := document{Status: s.Status.String(), ErrorBound: s.ErrorBound, Notes: Notes(s.Result), Explanation: q.Explain(s), Pivots: s.Stats.Pivots, Work: s.Stats.Work}
	nodes, asEnds := q.nodesInJSON(q.Name), q.nodesInJSON(q.EndName)
	for arc, span := range r.ranges {
		doc.Ranges = append(doc.Ranges, costRange{arc + 1, end(span.Low), end(span.High)})
	}
	for _, p := range r.paths {
		written := path{Amount: json.Number(p.Amount.String())}
		for _, v := range p.Nodes {
			written.Nodes = append(written.Nodes, asEnds[v])
		}
		for _, arc := range p.Arcs {
			written.Arcs = append(written.Arcs, arc+1)
		}
		if p.IsCycle() {
			doc.Cycles = append(doc.Cycles, written)
		} else {
			doc.Paths = append(doc.Paths, written)
		}
	}
	switch s.Status {
	case solvers.Optimal:
		doc.Objective = json.Number(q.Verdict(s.Result))
		for i, ends := range q.Ends[:q.Arcs] {
			doc.Flows = append(doc.Flows, flow{asEnds[ends.From], asEnds[ends.To], json.Number(s.Flow[i].String())})
		}
		for v, value := range s.Potential {
			if r.Proof && !q.IsStay(v) {
				doc.Potentials = append(doc.Potentials, potential{nodes[v], json.Number(q.Priced(value).String())})
			}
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
