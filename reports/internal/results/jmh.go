package results

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/internal/table"
)

const jmhParameter = "Param: "

func jmhExport(s *sheet) *export {
	s.splitClasses()
	keys := append([]string{"Benchmark", jmhClass, "Mode", "Threads"}, s.titlesWith(jmhParameter)...)
	return &export{tool: "JMH", keys: keys, rival: jmhClass, response: "Score", measures: []string{"Score"}}
}

const jmhClass = "Class"

// splitClasses gives the classes a column, if several have mostly the same methods. Either may then be what is compared.
func (s *sheet) splitClasses() {
	if len(s.rows) == 0 {
		return
	}
	names := s.cells("Benchmark")
	cut := cutter(func(name string) (class, method string) { return cutLast(name, ".") })
	classes, methods := cut.count(names)
	isCrossed := float64(partitionOf(names).count) >= fullEnough*float64(classes*methods)
	if classes < 2 || methods < 2 || !isCrossed {
		return
	}
	s.addColumn(jmhClass)
	for i, row := range s.rows {
		row.Cells[s.index(jmhClass)], row.Cells[s.index("Benchmark")] = cut(names[i])
	}
}

// adaptJMH knows -rf csv and scsv. Percentiles and profilers' results have rows of their own, with a colon in the name.
func adaptJMH(s *sheet) *export {
	if !s.has("Benchmark", "Mode", "Samples", "Score", "Unit") {
		return nil
	}
	name := s.index("Benchmark")
	s.rows = preferring(s.rows, func(row table.Row) bool { return !strings.ContainsAny(row.Cells[name], ":·") })
	e := jmhExport(s)
	e.isSummary = true
	return e
}

// readJMH knows -rf json. Iterations in one fork share its compiled code, so forks are the runs if there are several.
func readJMH(s *sheet, text []byte) *export {
	var file []struct {
		Benchmark, Mode string
		Threads         int
		Params          map[string]json.RawMessage
		PrimaryMetric   *struct {
			Score            json.RawMessage // "NaN" is a string
			ScoreUnit        string
			RawData          [][]float64      // by fork and iteration
			RawDataHistogram [][][][2]float64 // with values and their counts
		}
	}
	if json.Unmarshal(text, &file) != nil {
		return nil
	}
	isSummary := true
	for _, b := range file {
		metric := b.PrimaryMetric
		if metric == nil {
			return nil
		}
		forks := metric.RawData
		for _, fork := range metric.RawDataHistogram {
			forks = append(forks, meansOf(fork))
		}
		var scores []string
		for _, run := range runsOf(forks) {
			scores = append(scores, formatNumber(run))
		}
		isSummary = isSummary && len(scores) == 0
		if len(scores) == 0 {
			scores = []string{strings.Trim(string(metric.Score), `"`)}
		}
		for _, score := range scores {
			cells := []Label{{"Benchmark", b.Benchmark}, {"Mode", b.Mode}, {"Threads", strconv.Itoa(b.Threads)}, {"Score", score}, {"Unit", metric.ScoreUnit}}
			s.add(append(cells, parameters(jmhParameter, b.Params)...)...)
		}
	}
	e := jmhExport(s)
	e.isSummary = isSummary
	return e
}

func meansOf(histograms [][][2]float64) (means []float64) {
	for _, histogram := range histograms {
		var values, counts []float64
		for _, bar := range histogram {
			values, counts = append(values, bar[0]), append(counts, bar[1])
		}
		if len(values) > 0 {
			means = append(means, stat.Mean(values, counts))
		}
	}
	return means
}

func runsOf(forks [][]float64) (runs []float64) {
	forks = only(forks, func(fork []float64) bool { return len(fork) > 0 })
	if len(forks) < 2 {
		return slices.Concat(forks...)
	}
	for _, fork := range forks {
		runs = append(runs, stat.Mean(fork, nil))
	}
	return runs
}
