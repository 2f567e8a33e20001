package story

import (
	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
)

// JSON is a story as report.json has it.
type JSON struct {
	Benchmark    string            `json:"benchmark"`
	Response     string            `json:"response"`
	Scale        string            `json:"scale"`
	Model        string            `json:"model"`
	Compare      string            `json:"compare"`
	Unit         string            `json:"unit,omitempty"`
	Factors      []analysis.Factor `json:"factors"`
	Observations int               `json:"observations"`
	Answer       []string          `json:"answer"`
	Cautions     []string          `json:"cautions"`
	Detectable   page.Number       `json:"detectable"`
	ANOVA        []rowJSON         `json:"anova"`
	Slices       []sliceJSON       `json:"slices"`
	Better       string            `json:"better"`
	Headline     []sliceJSON       `json:"headline"` // with the intervals that the answer states
	Shift        page.Number       `json:"shift,omitempty"`
	Limit        page.Number       `json:"limit,omitempty"`
	Solved       []tallyJSON       `json:"solved"`
	Disputed     []string          `json:"disputed,omitempty"`
	Advice       string            `json:"advice,omitempty"`
	Conclusions  []conclusionJSON  `json:"conclusions,omitempty"`
}

type rowJSON struct {
	Stratum string      `json:"stratum"`
	Term    string      `json:"term"`
	DF      int         `json:"df"`
	SS      page.Number `json:"ss"`
	MS      page.Number `json:"ms"`
	F       page.Number `json:"f"`
	P       page.Number `json:"p"`
	Share   page.Number `json:"eta2"`
	Partial page.Number `json:"partial_eta2"`
}

type sliceJSON struct {
	Slice  string      `json:"slice"`
	Groups []groupJSON `json:"groups"`
	Pairs  []pairJSON  `json:"pairs"`
}

type tallyJSON struct {
	Level    string      `json:"level"`
	Solved   int         `json:"solved"`
	Of       int         `json:"of"`
	Failed   int         `json:"failed"`
	TimedOut int         `json:"timed_out"`
	Shifted  page.Number `json:"shifted_geometric_mean"`
	Covered  int         `json:"shifted_cases,omitempty"`
}

type groupJSON struct {
	Level   string      `json:"level"`
	N       int         `json:"n"`
	Mean    page.Number `json:"mean"`
	Letters string      `json:"letters"`
}

type pairJSON struct {
	A      string      `json:"a"`
	B      string      `json:"b"`
	Diff   page.Number `json:"diff"`
	Low    page.Number `json:"low"`
	High   page.Number `json:"high"`
	P      page.Number `json:"p"`
	Shared int         `json:"shared"`
}

type conclusionJSON struct {
	Name      string      `json:"name"`
	Statement string      `json:"statement"`
	Verdict   string      `json:"verdict"`
	Claims    []claimJSON `json:"claims"`
}

type claimJSON struct {
	Slice   string    `json:"slice"`
	Claim   string    `json:"claim"`
	Verdict string    `json:"verdict"`
	Pair    *pairJSON `json:"pair,omitempty"`
}

func newPair(a, b string, d analysis.Pair) pairJSON {
	return pairJSON{a, b, page.Number(d.Diff), page.Number(d.Low), page.Number(d.High), page.Number(d.P), d.Shared}
}

// JSON returns the story for a program to read.
func (s *Story) JSON() JSON {
	detectable, _ := s.Detectable(s.Others())
	j := JSON{
		Benchmark: s.Title, Response: s.Response, Scale: s.Scale(), Model: s.Model(), Compare: s.Factors[s.Compare].Name, Unit: s.Unit.Name,
		Factors: s.Factors, Observations: len(s.Observations), Answer: s.Answer(), Cautions: append([]string{}, s.Cautions()...),
		Detectable: page.Number(detectable),
	}
	for _, row := range s.Rows {
		share, partial := s.Shares(row)
		j.ANOVA = append(j.ANOVA, rowJSON{row.Stratum.String(), s.TermName(row.Term), row.DF,
			page.Number(row.SS), page.Number(row.MS), page.Number(row.F), page.Number(row.P), page.Number(share), page.Number(partial)})
	}
	j.Slices, j.Headline = s.slicesJSON(s.Slices), s.slicesJSON(s.headline())
	if j.Better, j.Shift, j.Limit = "lower", page.Number(s.Shift), page.Number(s.Limit); s.Higher {
		j.Better = "higher"
	}
	for _, t := range s.Tallies(s.Slices[0]) {
		j.Solved = append(j.Solved, tallyJSON{s.Compared(t.Level), t.Solved, t.Made, t.Failed, t.TimedOut, page.Number(t.Shifted), t.Covered})
	}
	for _, d := range s.Disputes {
		j.Disputed = append(j.Disputed, d.Case)
	}
	if s.isOfRecordings() {
		j.Advice = s.recommendation()
	}
	for _, c := range s.Conclusions {
		one := conclusionJSON{Name: c.Name, Statement: c.Statement, Verdict: c.Verdict.String()}
		for _, claim := range c.Claims {
			described := claimJSON{Slice: claim.Slice, Claim: claim.Says, Verdict: claim.Verdict.String()}
			if claim.Rival != "" {
				described.Pair = new(newPair(claim.Rival, claim.Solver, claim.Lead))
			}
			one.Claims = append(one.Claims, described)
		}
		j.Conclusions = append(j.Conclusions, one)
	}
	return j
}

func (s *Story) slicesJSON(list []*analysis.Slice) (described []sliceJSON) {
	for _, slice := range list {
		one, order := sliceJSON{Slice: slice.Name, Pairs: []pairJSON{}}, s.Alphabetical(slice)
		for at, i := range order {
			g := slice.Groups[i]
			one.Groups = append(one.Groups, groupJSON{s.Compared(g.Level), len(g.Members), page.Number(g.Mean), g.Letters})
			for _, other := range order[at+1:] {
				one.Pairs = append(one.Pairs, newPair(s.Compared(g.Level), s.level(slice, other), slice.Pair(i, other)))
			}
		}
		described = append(described, one)
	}
	return described
}
