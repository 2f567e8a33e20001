package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/page"
)

func (r *Report) title() string {
	if len(r.stories) == 0 {
		return "Nothing was solved"
	} else if len(r.stories) > 1 {
		return page.Count(len(r.stories), "benchmark") + ", analysed apart"
	}
	s := r.stories[0]
	if s.IsSpeed() {
		return fmt.Sprintf("%s: which %s is fastest?", s.Title, s.Factors[s.Compare].Name)
	}
	return s.Title + " by " + s.Factors[s.Compare].Name
}

// losses names the first few runs that failed or are missing, and counts the rest.
func (r *Report) losses(most int, where string) page.Caution {
	var named page.Caution
	for _, list := range [][]string{r.set.Failures, r.set.Gaps, r.set.Notes} {
		if named = append(named, list[:min(len(list), most)]...); len(list) > most {
			named = append(named, fmt.Sprintf("And %d more like that; %s.", len(list)-most, where))
		}
	}
	return named
}

func (r *Report) summaryPage() page.Page {
	p := page.Page{Title: r.title(), Blocks: r.howRead()}
	for _, s := range r.stories {
		if len(r.stories) == 1 {
			p.Blocks = append(p.Blocks, s.Summary()...)
		} else {
			p.Blocks = append(p.Blocks, page.Part(s.Title+": "+s.Design()), s.Answer(), s.Cautions())
		}
	}
	p.Blocks = append(p.Blocks, r.losses(8, "--full lists them all"))
	p.Blocks = append(p.Blocks, r.advice()...)
	return p
}

// mostIllustrated bounds the benchmarks that get figures, which are most of the time and size.
const mostIllustrated = 20

func (r *Report) fullPage(withFigures bool) page.Page {
	const mostLosses = 3
	p := page.Page{Title: r.title(), Blocks: r.howRead()}
	if len(r.stories) == 0 {
		p.Blocks = append(p.Blocks, r.losses(mostLosses, "a section at the end lists them all"))
	}
	for i, s := range r.stories {
		if len(r.stories) > 1 {
			p.Blocks = append(p.Blocks, page.Part(s.Title))
		}
		p.Blocks = append(p.Blocks, s.Answer())
		if s.Testable() {
			p.Blocks = append(p.Blocks, page.Paragraph("In parentheses are 95% intervals. "+s.Design()))
		}
		if i == 0 {
			p.Blocks = append(p.Blocks, r.losses(mostLosses, "a section at the end lists them all"))
		}
		p.Blocks = append(p.Blocks, s.Cautions())
		for _, block := range s.Sections(withFigures && i < mostIllustrated) {
			if len(r.stories) > 1 {
				block = numberFiles(block, i+1)
			}
			p.Blocks = append(p.Blocks, block)
		}
	}
	if machine := r.machine(); len(machine.Rows) > 0 {
		p.Blocks = append(p.Blocks, page.Heading("Machine and settings"), machine)
	}
	if all := slices.Concat(r.set.Failures, r.set.Gaps, r.set.Notes); max(len(r.set.Failures), len(r.set.Gaps), len(r.set.Notes)) > mostLosses {
		p.Blocks = append(p.Blocks, page.Heading("Failed, missing and left out"), page.List(all))
	}
	p.Blocks = append(p.Blocks, r.advice()...)
	return p
}

func (r *Report) advice() []page.Block {
	if len(r.stories) != 1 {
		return nil
	}
	return r.stories[0].Advice()
}

// numberFiles keeps apart the files of several benchmarks.
func numberFiles(block page.Block, number int) page.Block {
	switch b := block.(type) {
	case page.Table:
		if b.Name != "" {
			b.Name = fmt.Sprint(number, "-", b.Name)
		}
		return b
	case page.Figures:
		for i := range b {
			b[i].Name = fmt.Sprint(number, "-", b[i].Name)
		}
	}
	return block
}

func (r *Report) machine() page.Table {
	t := page.Table{Header: []string{"Setting", "Value"}, TextColumns: 2}
	var keys []string
	for _, setting := range r.set.Settings {
		if !slices.Contains(keys, setting.Key) {
			keys = append(keys, setting.Key)
			t.Add(setting.Key, strings.Join(r.set.Setting(setting.Key), "; "))
		}
	}
	return t
}
