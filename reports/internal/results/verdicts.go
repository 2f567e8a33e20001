package results

import (
	"slices"
	"strings"
)

// A verifier answers true or false, and has solved its problem either way.

// truths returns the parts that say true and false, perhaps with a remark, if the column's name leaves their sense open.
func (s status) truths() (trues, falses []int) {
	if (successNames + " " + failureNames + " " + timeoutNames).inName(s.name) {
		return nil, nil
	}
	for part, cell := range s.values() {
		word, _, _ := strings.Cut(strings.ToLower(cell), "(")
		switch strings.TrimSpace(word) {
		case "true":
			trues = append(trues, part)
		case "false":
			falses = append(falses, part)
		}
	}
	if len(trues) == 0 || len(falses) == 0 {
		return nil, nil
	}
	return trues, falses
}

// acceptVerdicts takes both for success, if failures have other words and the levels nearly always agree.
func (r *reading) acceptVerdicts() {
	const seldom = 10
	for _, s := range r.statuses {
		trues, falses := s.truths()
		if trues == nil || len(trues)+len(falses) == s.count || r.options.Failed != nil {
			continue
		}
		saysTrue, saysFalse := make([]bool, r.grid.cases.count), make([]bool, r.grid.cases.count)
		for row, own := range r.grid.cases.of {
			saysTrue[own] = saysTrue[own] || slices.Contains(trues, int(s.of[row]))
			saysFalse[own] = saysFalse[own] || slices.Contains(falses, int(s.of[row]))
		}
		disputed := only(r.grid.cases.parts(), func(own int) bool { return saysTrue[own] && saysFalse[own] })
		if seldom*len(disputed) > r.grid.cases.count {
			continue
		}
		for _, part := range slices.Concat(trues, falses) {
			s.outcomes[part] = solved
		}
	}
}
