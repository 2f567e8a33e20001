package story

import (
	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/stats"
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

type groupJSON struct {
	Level   string      `json:"level"`
	N       int         `json:"n"`
	Mean    page.Number `json:"mean"`
	Letters string      `json:"letters"`
}

type pairJSON struct {
	A    string      `json:"a"`
	B    string      `json:"b"`
	Diff page.Number `json:"diff"`
	Low  page.Number `json:"low"`
	High page.Number `json:"high"`
	P    page.Number `json:"p"`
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

func newPair(a, b string, d stats.Difference) pairJSON {
	return pairJSON{a, b, page.Number(d.Diff), page.Number(d.Low), page.Number(d.High), page.Number(d.P)}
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
	for _, slice := range s.Slices {
		one, order := sliceJSON{Slice: slice.Name, Pairs: []pairJSON{}}, s.Alphabetical(slice)
		for at, i := range order {
			g := slice.Groups[i]
			one.Groups = append(one.Groups, groupJSON{s.Compared(g.Level), len(g.Members), page.Number(g.Mean), g.Letters})
			for _, other := range order[at+1:] {
				one.Pairs = append(one.Pairs, newPair(s.Compared(g.Level), s.Compared(slice.Groups[other].Level), slice.Difference(i, other)))
			}
		}
		j.Slices = append(j.Slices, one)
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
