package reports

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// otherFlags are those that the user gave, and that have no part in reading a table.
func (o Options) otherFlags() (flags []string) {
	if o.Better != AsNamed {
		flags = append(flags, "--better", [...]string{LowerIsBetter: "lower", HigherIsBetter: "higher"}[o.Better])
	}
	if o.Shift > 0 {
		flags = append(flags, "--shift", strconv.FormatFloat(o.Shift, 'g', -1, 64))
	}
	if o.Raw {
		flags = append(flags, "--scale", "raw")
	}
	if o.Pooled {
		flags = append(flags, "--model", "pooled")
	}
	return flags
}

// command returns one that reads some tables in a given way.
func (o Options) command(reading results.Reading) string {
	words := slices.Concat([]string{"netreopt", "report"}, reading.Flags, o.otherFlags())
	for _, file := range reading.Files {
		if file == text.StandardInput {
			file = "-"
		} else if strings.HasPrefix(file, "-") {
			file = "./" + file
		}
		words = append(words, file)
	}
	return text.ShellWords(words)
}

// howRead begins a report on tables.
func (r *Report) howRead() (blocks []page.Block) {
	for _, reading := range r.set.Readings {
		line := page.Command("Read as: " + text.ShellWords(slices.Concat(reading.Flags, r.options.otherFlags())))
		if len(r.set.Readings) > 1 {
			blocks = append(blocks, page.Paragraph(strings.Join(reading.Files, ", ")+":"))
		}
		blocks = append(blocks, line)
		if reading.LeftOut != "" {
			blocks = append(blocks, page.Paragraph("Left out: "+reading.LeftOut+"."))
		}
	}
	return blocks
}

// checkRivals fails if another plausible reading of the tables has another winner.
func (o Options) checkRivals(set *results.Set, analyses []*analysis.Analysis) error {
	var lines []string
	for _, rival := range set.Rivals {
		var own *analysis.Analysis
		if len(set.Readings) == 1 && len(analyses) > 0 {
			own = analyses[0]
		} else if alone, err := rival.Own(); err == nil {
			own = o.firstAnalysis(alone)
		}
		otherSet, err := rival.Other()
		if err != nil || own == nil {
			continue
		}
		other := o.firstAnalysis(otherSet)
		isOthersLeader := func(level string) bool { return results.SameLevel(level, other.Leaders()[0]) }
		if other == nil || slices.ContainsFunc(own.Leaders(), isOthersLeader) {
			continue
		}
		for _, line := range []string{o.choice(own, rival.Reading), o.choice(other, otherSet.Readings[0])} {
			if !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return errors.New("the table can be read in several ways, which name different winners. Run the command that is meant:\n" + strings.Join(lines, "\n"))
}

func (o Options) choice(a *analysis.Analysis, reading results.Reading) string {
	winner := "no " + a.Factors[a.Compare].Name
	if a.HasLeader() {
		winner = a.Leaders()[0]
	}
	return fmt.Sprintf("  # %s is first\n  %s", page.Printable(winner), o.command(reading))
}

// firstAnalysis returns nil for a reading that cannot be analysed, and is therefore no rival.
func (o Options) firstAnalysis(set *results.Set) *analysis.Analysis {
	analyses, _, err := analysis.All(set, o.forAnalysis())
	if err != nil || len(analyses) == 0 {
		return nil
	}
	return analyses[0]
}
