// Package preliminary is the paper's section 5: whether a series of 200
// subproblems speaks for a longer one, and what a number of base problems can detect.
package preliminary

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

const (
	blockLength = 100
	blocks      = 5
)

// A series has every solver's time for each of its subproblems.
type series struct {
	name    string
	solvers []string
	times   [][]float64 // by solver, then by step; in microseconds
}

// Page analyses the output of BenchmarkPreliminary, for a study with a number of base problems.
func Page(set *results.Set, bases int) (page.Page, error) {
	all, totals, err := gather(set.Records)
	if err != nil {
		return page.Page{}, err
	}
	variances, varianceAnswer := varianceTable(all)
	means, meanAnswer := blockTable(all)
	power, powerAnswer := powerTable(totals, bases)
	return page.Page{Title: "Preliminary studies: how long a series, and how many base problems", Blocks: []page.Block{
		page.Answer{varianceAnswer, meanAnswer, powerAnswer},
		page.Caution(slices.Concat(set.Failures, set.Gaps)),
		page.Heading("Variance of the first subproblems against the rest"),
		page.Paragraph("As in the paper, each mean square is the error of a two-way model of subproblem and solver, on the raw times. " +
			"The F-test is two-sided. It assumes normal errors, and with skewed times it rejects too readily, so read the ratio too."),
		variances,
		page.Heading("Means of five blocks of 100"), means,
		page.Heading("Number of base problems"), power,
	}}, nil
}

// gather separates the results for single subproblems from those for whole series.
func gather(records []results.Record) (all []*series, totals []results.Record, err error) {
	for _, r := range records {
		stepText, perStep := r.Level("step")
		solver, _ := r.Level("solver")
		if !perStep {
			totals = append(totals, r)
			continue
		}
		step, _ := strconv.Atoi(stepText)
		time := r.Values["ns/op"] / 1000
		if step < 1 || step > blocks*blockLength || !(time > 0 && time < 1e100) {
			return nil, nil, fmt.Errorf("%s: want a step from 1 to %d, with a positive ns/op", r.Where(), blocks*blockLength)
		}
		var levels []string
		for _, l := range r.Labels {
			if l.Key != "step" && l.Key != "solver" {
				levels = append(levels, l.Value)
			}
		}
		name := strings.Join(levels, " ")
		at := slices.IndexFunc(all, func(s *series) bool { return s.name == name })
		if at < 0 {
			at, all = len(all), append(all, &series{name: name})
		}
		s := all[at]
		i, known := slices.BinarySearch(s.solvers, solver)
		if !known {
			s.solvers, s.times = slices.Insert(s.solvers, i, solver), slices.Insert(s.times, i, make([]float64, blocks*blockLength))
		}
		s.times[i][step-1] = time
	}
	if len(all) == 0 {
		return nil, nil, errors.New("no result has a step= key; the input is the output of go test -bench=Preliminary ./design")
	}
	slices.SortFunc(all, func(a, b *series) int { return strings.Compare(a.name, b.name) })
	for _, s := range all {
		if len(s.solvers) < 2 {
			return nil, nil, fmt.Errorf("%s has one solver; the variance tests need two", s.name)
		}
		for i, times := range s.times {
			if gap := slices.Index(times, 0); gap >= 0 {
				return nil, nil, fmt.Errorf("%s: solver %s has no time for step %d", s.name, s.solvers[i], gap+1)
			}
		}
	}
	return all, totals, nil
}

// twoWayError returns the error of the additive model of step and solver, over some steps.
func (s *series) twoWayError(from, to int) (ms, df float64) {
	solverMeans := make([]float64, len(s.times))
	for i, times := range s.times {
		solverMeans[i] = stat.Mean(times[from:to], nil)
	}
	deviations := make([]float64, len(s.times))
	for step := from; step < to; step++ {
		for i, times := range s.times {
			deviations[i] = times[step] - solverMeans[i]
		}
		ms += stat.Variance(deviations, nil)
	}
	return ms / float64(to-from-1), float64((to - from - 1) * (len(s.times) - 1))
}

func varianceTable(all []*series) (page.Table, string) {
	t := page.Table{
		Name: "table-i", Caption: "Table I: error mean squares, in µs²",
		Header: []string{"Series", "First", "MS first", "MS rest", "df", "F", "p"}, TextColumns: 1,
	}
	var findings []string
	for _, first := range []int{blockLength, 2 * blockLength} {
		differ := 0
		var distances []float64
		for _, s := range all {
			early, earlyDF := s.twoWayError(0, first)
			late, lateDF := s.twoWayError(first, blocks*blockLength)
			f := early / late
			p := 2 * min(stats.FSurvival(f, earlyDF, lateDF), stats.FSurvival(1/f, lateDF, earlyDF))
			t.Add(s.name, fmt.Sprint(first), page.Digits(early, 4), page.Digits(late, 4), fmt.Sprintf("%.0f, %.0f", earlyDF, lateDF), page.Digits(f, 3), page.PValue(p))
			if distances = append(distances, max(f, 1/f)); p < stats.Alpha {
				differ++
				t.Mark(6, page.Odd)
			}
		}
		findings = append(findings, fmt.Sprintf("for the first %d in %d of %d series (median factor %s)", first, differ, len(all), page.Digits(stats.Median(distances), 2)))
	}
	return t, "The variance differs from the rest's " + page.Join(findings) + "."
}

func blockTable(all []*series) (page.Table, string) {
	t := page.Table{
		Name: "table-ii", Caption: "Table II: mean µs for a subproblem, and Tukey letters (A is the slowest)",
		Header: []string{"Series", "Solver"}, TextColumns: 2,
	}
	for b := range blocks {
		t.Header = append(t.Header, fmt.Sprintf("%d-%d", b*blockLength+1, (b+1)*blockLength))
	}
	alike, sameWinner := 0, 0
	for _, s := range all {
		var early, whole []float64
		for i, times := range s.times {
			groups := slices.Collect(slices.Chunk(times, blockLength))
			var tukey stats.Tukey
			tukey.MS, tukey.DF, _ = stats.OneWay(groups)
			var means []float64
			for _, group := range groups {
				means = append(means, stat.Mean(group, nil))
			}
			letters := stats.Letters(means, func(i, j int) bool {
				return tukey.Compare(means[i]-means[j], 1/float64(blockLength)+1/float64(blockLength), blocks).Significant()
			})
			row := []string{s.name, s.solvers[i]}
			for b, mean := range means {
				row = append(row, page.Digits(mean, 3)+" "+letters[b])
			}
			if t.Add(row...); strings.Join(letters, "") == strings.Repeat("A", blocks) {
				alike++
			}
			early, whole = append(early, means[0]+means[1]), append(whole, stat.Mean(means, nil))
		}
		if slices.Index(early, slices.Min(early)) == slices.Index(whole, slices.Min(whole)) {
			sameWinner++
		}
	}
	return t, fmt.Sprintf("The five blocks have means that cannot be told apart in %d of %d runs. The first 200 subproblems name the same fastest solver as all 500 in %d of %d series.",
		alike, len(t.Rows), sameWinner, len(all))
}

// powerTable takes the variance between base problems from the whole series.
func powerTable(totals []results.Record, chosen int) (page.Table, string) {
	t := page.Table{Name: "detectable", Header: []string{"Base problems", "Error df", "In one case", "For one kind of change"}}
	const lacking = "The smallest detectable difference needs whole-series results for two or more base problems."
	if len(totals) == 0 {
		return t, lacking
	}
	pilot, err := analysis.New("", totals, nil, analysis.Options{})
	if err != nil || !pilot.Testable() || math.IsNaN(pilot.Tukey.MS) {
		return t, lacking
	}
	// The paper's design has 36 cases, a third for each kind of change.
	const cases, kinds = 36, 3
	solvers := len(pilot.Factors[pilot.Compare].Levels)
	t.Caption = fmt.Sprintf("The smallest ratio that the full study detects with %.0f%% power, given this pilot's error (mean square %s on the log scale, %d df)",
		100*stats.Power, page.Digits(pilot.Tukey.MS, 3), pilot.Tukey.DF)
	counts := []int{2, 3, 4, 6, 8, 16, chosen}
	slices.Sort(counts)
	var answer string
	for _, n := range slices.Compact(counts) {
		tukey := stats.Tukey{MS: pilot.Tukey.MS, DF: cases * (n - 1) * (solvers - 1)}
		one, kind := pilot.Gap(tukey.Detectable(solvers, n)), pilot.Gap(tukey.Detectable(solvers, n*cases/kinds))
		if t.Add(fmt.Sprint(n), fmt.Sprint(tukey.DF), one, kind); n == chosen {
			t.Mark(0, page.Tied)
			answer = fmt.Sprintf("With %d base problems of each class and size, the study detects a speed ratio of %s in one case, and %s for a kind of change.", n, one, kind)
		}
	}
	return t, answer
}
