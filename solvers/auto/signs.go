package auto

import "github.com/netreopt/netreopt/solvers/internal/model"

// The signs on which choose rests.

func (m *method) size() int64 { return int64(len(m.Links) + len(m.Room)) }

// wrong estimates how many arcs are out of bounds or worth entering.
func (m *method) wrong() int { return len(m.Violated.Items) + m.Candidates.Estimate(&m.Tree) }

// hopeless sizes up the changes, and reports whether they have left too little of the last answer.
func (m *method) hopeless() bool {
	m.violations, m.damage = len(m.Violated.Items), len(m.Violated.Items)+len(m.Candidates.Items)
	if m.repriced {
		m.damage = m.wrong()
	}
	m.remaining = m.damage
	return m.damage > max(len(m.Links)/5, len(m.Room), m.manyViolated) || m.history.loses(m.damage)
}

// gaining reports whether half of the damage has gone since the last look.
func (m *method) gaining() bool {
	before := m.remaining
	m.remaining = m.wrong()
	return 2*m.remaining < before
}

// suitsPaths reports whether only violations are left, in a tree where most arcs
// rest at a bound. One shortest path then does the work of dozens of dual pivots.
func (m *method) suitsPaths() bool {
	if len(m.Violated.Items) == 0 || !m.Candidates.Complete() || m.Candidates.Best(&m.Tree) != model.None {
		return false
	}
	flowing := 0
	for _, room := range m.Room {
		flowing += int(uint64(-room.Up&-room.Down) >> 63)
	}
	m.Count(int64(len(m.Room)), model.Streaming)
	return 4*flowing < len(m.Room)
}

// fewPaths reports whether there are few nodes with supply or little of it, and
// nothing else that calls for flow.
func (m *method) fewPaths() bool {
	terminals := 0
	for _, supply := range m.Supply {
		if supply != 0 {
			terminals++
		}
	}
	few := m.fewTerminals*terminals <= len(m.Supply) || m.Traffic <= int64(len(m.Supply)/10)
	return few && !m.LowerBounds && m.gainful() == 0
}

// manyGainful reports whether it is negative costs, more than supplies, that drive the flow.
func (m *method) manyGainful() bool { return int64(m.gainful()) > m.Traffic }

func (m *method) gainful() (arcs int) {
	for _, l := range m.Links {
		arcs += int(uint64(l.Cost) >> 63)
	}
	return arcs
}
