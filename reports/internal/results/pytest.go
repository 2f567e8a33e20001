package results

import (
	"cmp"
	"encoding/json"
	"strings"

	"gonum.org/v1/gonum/stat"
)

const pytestParameter = "param:"

// adaptPytest knows the CSV of pytest-benchmark compare.
func adaptPytest(s *sheet) *export {
	if !s.has("name", "mean", "rounds") {
		return nil
	}
	measures := []string{"mean", "median", "min", "max"}
	return &export{tool: "pytest-benchmark", keys: s.splitTests(), response: "mean", measures: measures, unit: "s", isSummary: true}
}

// mostRounds are kept of a test. It may have a million, and those that follow each other are much alike.
const mostRounds = 100

// readPytest knows --benchmark-json, and saved runs, which lack the single rounds.
func readPytest(s *sheet, text []byte) *export {
	var file struct {
		Benchmarks []struct {
			Name   string
			Params map[string]json.RawMessage
			Stats  *struct {
				Mean float64
				Data []float64
			}
		}
	}
	if json.Unmarshal(text, &file) != nil {
		return nil
	}
	isSummary := true
	for _, b := range file.Benchmarks {
		if b.Stats == nil {
			return nil
		}
		times := meansOfBatches(b.Stats.Data, mostRounds)
		isSummary = isSummary && len(times) == 0
		if len(times) == 0 {
			times = []float64{b.Stats.Mean}
		}
		for _, time := range times {
			s.add(append([]Label{{"name", b.Name}, {"time", formatNumber(time)}}, parameters(pytestParameter, b.Params)...)...)
		}
	}
	if len(s.rows) == 0 {
		return nil
	}
	return &export{tool: "pytest-benchmark runs", keys: s.splitTests(), response: "time", measures: []string{"time"}, unit: "s", isSummary: isSummary}
}

// meansOfBatches cuts values into at most so many batches of about one size.
func meansOfBatches(values []float64, most int) (means []float64) {
	batches := min(len(values), most)
	for i := range batches {
		means = append(means, stat.Mean(values[i*len(values)/batches:(i+1)*len(values)/batches], nil))
	}
	return means
}

// splitTests takes the parameters out of names such as test_sort[heap-10], and returns the keys.
func (s *sheet) splitTests() (keys []string) {
	cut := func(name string) (stem, rest string) {
		stem, rest, _ = strings.Cut(name, "[")
		rest, run, _ := strings.Cut(rest, "]")
		return cmp.Or(stem+run, name), rest // compare adds the saved run to the name
	}
	own := s.titlesWith(pytestParameter)
	if len(own) == 0 {
		s.splitNames(cut)
		return []string{"name", arguments}
	}
	name := s.index("name")
	for _, row := range s.rows {
		row.Cells[name], _ = cut(row.Cells[name])
	}
	return append([]string{"name"}, own...)
}
