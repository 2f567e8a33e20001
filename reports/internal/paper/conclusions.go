package paper

import (
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
)

// A Verdict is what data say of a claim, from the least telling to the most.
type Verdict uint8

const (
	Holds Verdict = iota
	Undecided
	Resolved // the paper found no difference, and there is one
	Reversed // the other solver wins
)

func (v Verdict) String() string { return [...]string{"holds", "undecided", "resolved", "reversed"}[v] }

// TieMargin is the ratio within which an interval must lie for a tie to hold.
// Finding no difference is not enough, since a small study never finds one.
const TieMargin = 1.25

// A Conclusion is one of the paper's A to G. It holds if all its claims do, and
// otherwise has the most telling of their verdicts.
type Conclusion struct {
	Name, Statement string
	Verdict         Verdict
	Claims          []Claim
}

// A Claim is the part of a conclusion about one slice.
type Claim struct {
	Slice, Says string
	Verdict     Verdict

	// Lead is how far Solver is ahead of Rival. Rival is empty if the study lacks the slice.
	Solver, Rival string
	Lead          analysis.Pair
}

const tie = ""

// Applies reports whether an analysis has the paper's solvers and kinds of change.
func Applies(a *analysis.Analysis) bool {
	compared := a.Factors[a.Compare]
	has := func(solver string) bool { return slices.Contains(compared.Levels, solver) }
	return compared.Name == "solver" && has("primal") && has("dual") && has("kilter") && a.Factor("change") >= 0 && a.Testable()
}

// Judge weighs the conclusions among the paper's three solvers, whatever others the study has.
func Judge(a *analysis.Analysis) []Conclusion {
	// claims crosses the levels, and says for each slice that winner is fastest, or that there is a tie.
	claims := func(winner, classes, sizes, changes string) (list []Claim) {
		for class := range strings.SplitSeq(classes, " ") {
			for size := range strings.SplitSeq(sizes, " ") {
				for change := range strings.SplitSeq(changes, " ") {
					list = append(list, judgeClaim(a, winner, class, size, change))
				}
			}
		}
		return list
	}
	const both, larger = "transportation transshipment", "medium large"
	conclusions := []Conclusion{
		{Name: "A", Statement: "Overall, primal is fastest after cost changes, and dual after bound and rhs changes.",
			Claims: slices.Concat(claims("primal", "", "", "cost"), claims("dual", "", "", "bound rhs"))},
		{Name: "B", Statement: "The same is true of transportation problems.",
			Claims: slices.Concat(claims("primal", "transportation", "", "cost"), claims("dual", "transportation", "", "bound rhs"))},
		{Name: "C", Statement: "On transshipment problems primal is fastest after cost changes, and otherwise ties with dual.",
			Claims: slices.Concat(claims("primal", "transshipment", "", "cost"), claims(tie, "transshipment", "", "bound rhs"))},
		{Name: "D", Statement: "On small problems primal and dual tie.", Claims: claims(tie, both, "small", "cost bound rhs")},
		{Name: "E", Statement: "On medium and large problems primal is fastest after cost changes.", Claims: claims("primal", both, larger, "cost")},
		{Name: "F", Statement: "There, after bound and rhs changes, dual is fastest on transportation and ties with primal on transshipment.",
			Claims: slices.Concat(claims("dual", "transportation", larger, "bound rhs"), claims(tie, "transshipment", larger, "bound rhs"))},
		{Name: "G", Statement: "Out-of-kilter is never the fastest.", Claims: []Claim{judgeKilter(a)}},
	}
	for i := range conclusions {
		for _, claim := range conclusions[i].Claims {
			conclusions[i].Verdict = max(conclusions[i].Verdict, claim.Verdict)
		}
	}
	return conclusions
}

func judgeClaim(a *analysis.Analysis, winner, class, size, change string) Claim {
	levels, parts := map[string]string{}, []string{}
	for _, label := range [][2]string{{"class", class}, {"size", size}, {"change", change}} {
		if label[1] != "" {
			levels[label[0]], parts = label[1], append(parts, label[1])
		}
	}
	s := a.Sound(a.Slice(levels))
	c := Claim{Slice: strings.Join(parts, ", "), Says: winner + " is fastest", Solver: winner, Verdict: Undecided}
	rivals := slices.DeleteFunc(slices.Clone(solverOrder[:]), func(solver string) bool { return solver == winner })
	if winner == tie {
		c.Says, c.Solver, rivals = "primal and dual tie", "primal", []string{"dual"}
	}
	if !c.measure(a, s, rivals) {
		return c
	}
	switch significant := c.Lead.Significant(); {
	case winner == tie && significant:
		c.Verdict = Resolved
	case significant && c.Lead.Diff < 0:
		c.Verdict = Reversed
	case significant, winner == tie && (a.Raw || max(c.Lead.High, -c.Lead.Low) <= math.Log(TieMargin)):
		c.Verdict = Holds
	}
	return c
}

// measure sets the lead over the strongest rival, if the slice has them all.
func (c *Claim) measure(a *analysis.Analysis, s *analysis.Slice, rivals []string) bool {
	own := group(a, s, c.Solver)
	if own < 0 || slices.ContainsFunc(rivals, func(rival string) bool { return group(a, s, rival) < 0 || !s.Pair(own, group(a, s, rival)).Estimable() }) {
		return false
	}
	for _, rival := range rivals {
		if lead := a.Lead(s, own, group(a, s, rival)); c.Rival == "" || lead.Diff < c.Lead.Diff {
			c.Rival, c.Lead = rival, lead
		}
	}
	return true
}

// judgeKilter looks at the finest slice in which kilter does best.
func judgeKilter(a *analysis.Analysis) Claim {
	closest := Claim{Says: "kilter is not fastest", Solver: "kilter", Verdict: Undecided}
	for _, s := range a.SlicesOf(a.Others()) {
		c := Claim{Slice: "its best: " + strings.Join(a.Values(s), ", "), Says: closest.Says, Solver: "kilter"}
		if !c.measure(a, s, []string{"primal", "dual"}) {
			continue
		}
		if c.Lead.Diff > 0 && c.Lead.Significant() {
			c.Verdict = Reversed
		} else if c.Lead.Diff > 0 {
			c.Verdict = Undecided
		}
		if closest.Rival == "" || c.Verdict > closest.Verdict || c.Verdict == closest.Verdict && c.Lead.Diff > closest.Lead.Diff {
			closest = c
		}
	}
	return closest
}
