package auto

import (
	"context"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// On an infeasible network most strategies find the best place for all the flow that fits, and only
// then fail. Leaving the costs aside shows it far sooner. So a solve that is going badly seeks a cut.

// The search gets one part in so many of the effort that the solve has taken.
const cutShare = 4

// cutBuilds times the effort of building an index is the least that gives the search a chance. Tests lower it.
var cutBuilds int64 = 5

// seekCut leaves the flow and the potentials as they are.
func (m *method) seekCut(ctx context.Context) {
	s := &m.solve
	allowed := (m.data.Effort() - s.began) / cutShare
	if s.isFeasible || allowed < cutBuilds*(m.basis.IndexEffort()+m.copyEffort()) {
		return
	}
	m.data.Spend(1, model.Pace(m.copyEffort()))
	m.data.Overhaul()
	if !m.onPaths() {
		m.basis.Refresh()
	}
	m.inside = model.Resize(m.inside, len(m.data.Supply))
	m.data.Oversee(nil, m.data.Effort()+allowed+1)
	s.isFeasible = m.scaler.MarkStuck(ctx, m.data, &m.basis.Stars, m.State.Flow, m.State.Potentials(), m.inside)
	m.data.Oversee(nil, 0)
	if s.isFeasible || !m.provesInfeasible(m.inside) {
		return
	}
	m.dropCut()
	for v, isInside := range m.inside {
		if isInside {
			m.cut = append(m.cut, int32(v))
		}
	}
}

func (m *method) provesInfeasible(inside []bool) bool {
	m.data.Count(m.size(), model.Sifting)
	return m.data.Shortfall(inside) > 0
}

// cutHolds reports whether the last cut still proves the network infeasible, and drops it if not.
// The nodes may have other numbers by now, but any set of them that passes is a proof.
func (m *method) cutHolds() bool {
	if len(m.cut) == 0 {
		return false
	}
	m.inside = model.Resize(m.inside, len(m.data.Supply))
	clear(m.inside)
	m.MarkCut(m.inside)
	if m.provesInfeasible(m.inside) {
		return true
	}
	m.dropCut()
	return false
}

func (m *method) dropCut() {
	for _, v := range m.cut {
		m.data.Log(wasInCut, v, 0, 0)
	}
	m.data.Log(cutReplaced, 0, 0, 0)
	m.cut = m.cut[:0]
}

// MarkCut implements model.Method.
func (m *method) MarkCut(inside []bool) {
	if len(m.cut) == 0 {
		m.State.MarkCut(inside)
	}
	for _, v := range m.cut {
		if int(v) < len(inside) {
			inside[v] = true
		}
	}
}
