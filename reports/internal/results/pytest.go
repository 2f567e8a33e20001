package results

import (
	"cmp"
	"encoding/json"
	"math"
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
	return s.withTests(&export{tool: "pytest-benchmark", response: "mean", measures: measures, unit: "s", isSummary: true})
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
	return s.withTests(&export{tool: "pytest-benchmark runs", response: "time", measures: []string{"time"}, unit: "s", isSummary: isSummary})
}

// meansOfBatches cuts values into at most so many batches of about one size.
func meansOfBatches(values []float64, most int) (means []float64) {
	batches := min(len(values), most)
	for i := range batches {
		means = append(means, stat.Mean(values[i*len(values)/batches:(i+1)*len(values)/batches], nil))
	}
	return means
}

// withTests gives an export its keys. The parameters have columns of their own, or else are in the names.
func (s *sheet) withTests(e *export) *export {
	own := s.titlesWith(pytestParameter)
	if len(own) == 0 {
		e.keys = []string{"name", arguments}
		e.cutterFor = func([]string) cutter { return cutTest }
		return e
	}
	name := s.index("name")
	ids := make([][]string, len(s.rows))
	for i, row := range s.rows {
		stem, id := cutTest(row.Cells[name])
		row.Cells[name], ids[i] = stem, strings.Split(id, "-")
	}
	for _, title := range own {
		s.nameObjects(title, ids)
	}
	e.keys = append([]string{"name"}, own...)
	return e
}

// cutTest takes apart a name such as test_sort[heap-10].
func cutTest(name string) (stem, rest string) {
	stem, rest, _ = strings.Cut(name, "[")
	rest, run, _ := strings.Cut(rest, "]")
	return cmp.Or(stem+run, name), rest // compare adds the saved run to the name
}

// nameObjects replaces the values of a parameter that are Python objects, which the file has by
// their addresses. It takes the part of the tests' ids that goes with them, if one does.
func (s *sheet) nameObjects(title string, ids [][]string) {
	const objectMark = "UNSERIALIZABLE["
	var rows []int
	var tests, objects []string
	parts := math.MaxInt
	for i, row := range s.rows {
		if cell := row.Cells[s.index(title)]; strings.HasPrefix(cell, objectMark) {
			rows, tests, objects = append(rows, i), append(tests, row.Cells[s.index("name")]), append(objects, cell)
			parts = min(parts, len(ids[i]))
		}
	}
	byObject := partitionOf(tests).and(partitionOf(objects))
	for part := 0; part < parts && len(rows) > 0; part++ {
		var labels []string
		for _, i := range rows {
			labels = append(labels, ids[i][part])
		}
		if byLabel := partitionOf(tests).and(partitionOf(labels)); !byLabel.follows(byObject) || !byObject.follows(byLabel) {
			continue
		}
		for at, i := range rows {
			s.rows[i].Cells[s.index(title)] = labels[at]
		}
		return
	}
}
