package results

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

func googleExport(isSummary bool) *export {
	return &export{
		tool: "Google Benchmark", keys: []string{"name", arguments}, response: "real_time",
		measures: []string{"real_time", "cpu_time"}, isSummary: isSummary, cutterFor: googleCutter,
	}
}

// googleCutter cuts at the first slash. If all are methods of one fixture, as in Fixture/method/8, it cuts at the second.
func googleCutter(names []string) cutter {
	fixture, _, _ := strings.Cut(names[0], "/")
	shared := ""
	if all(names, func(name string) bool { return strings.HasPrefix(name, fixture+"/") && strings.Count(name, "/") > 1 }) {
		shared = fixture + "/"
	}
	return func(name string) (stem, rest string) {
		stem, rest, _ = strings.Cut(strings.TrimPrefix(name, shared), "/")
		return shared + stem, rest
	}
}

// adaptGoogle knows the CSV of Google Benchmark. It keeps a benchmark's repetitions, or if there are none their mean.
//
// Nothing marks the row of a statistic but its name, and a benchmark may be called BM_mean. So a
// name is a statistic's only beside the runs themselves, or beside both a mean and a deviation.
func adaptGoogle(s *sheet) *export {
	if !s.has("name", "iterations", "real_time", "cpu_time", "time_unit") {
		return nil
	}
	name, iterations := s.index("name"), s.index("iterations")
	counts := map[string]string{}
	for _, row := range s.rows {
		counts[row.Cells[name]] = row.Cells[iterations]
	}
	var kept []table.Row
	isSummary := true
	for _, row := range s.rows {
		own := row.Cells[name]
		stem, statistic := cutLast(own, "_")
		_, hasRuns := counts[stem]
		repetitions, hasMean := counts[stem+"_mean"]
		isFit := (statistic == "BigO" || statistic == "RMS") && row.Cells[iterations] == ""
		isStatistic := hasMean && counts[stem+"_stddev"] == repetitions && row.Cells[iterations] == repetitions
		switch {
		case isFit:
		case !isStatistic:
			kept, isSummary = append(kept, row), false
		case statistic == "mean" && !hasRuns:
			row.Cells[name] = stem
			kept = append(kept, row)
		}
	}
	if len(kept) == 0 {
		return nil
	}
	s.rows = kept
	return googleExport(isSummary)
}

func cutLast(text, separator string) (before, after string) {
	at := strings.LastIndex(text, separator)
	if at < 0 {
		return text, ""
	}
	return text[:at], text[at+len(separator):]
}

// readGoogle knows its JSON, in which statistics are marked.
func readGoogle(s *sheet, text []byte) *export {
	var file struct {
		Benchmarks []struct {
			Name          string
			RunName       string   `json:"run_name"`
			AggregateName string   `json:"aggregate_name"`
			Iterations    float64  `json:"iterations"`
			RealTime      *float64 `json:"real_time"`
			CPUTime       float64  `json:"cpu_time"`
			TimeUnit      string   `json:"time_unit"`
			ErrorMessage  string   `json:"error_message"`
			ErrorOccurred bool     `json:"error_occurred"`
			Skipped       bool
		}
	}
	if json.Unmarshal(text, &file) != nil {
		return nil
	}
	hasRuns, isMarked := map[string]bool{}, false
	for _, b := range file.Benchmarks {
		hasRuns[b.RunName] = hasRuns[b.RunName] || b.AggregateName == ""
		isMarked = isMarked || b.RunName != ""
	}
	isSummary := true
	for _, b := range file.Benchmarks {
		isKept := b.AggregateName == "" || b.AggregateName == "mean" && !hasRuns[b.RunName]
		if b.RealTime == nil || !isKept {
			continue
		}
		isSummary = isSummary && b.AggregateName != ""
		wall, cpu, failure := formatNumber(*b.RealTime), formatNumber(b.CPUTime), ""
		if b.Skipped {
			wall, cpu = "", ""
		}
		if b.ErrorOccurred {
			failure = cmp.Or(b.ErrorMessage, "true")
		}
		s.add(Label{"name", cmp.Or(b.RunName, b.Name)}, Label{"iterations", formatNumber(b.Iterations)}, Label{"real_time", wall},
			Label{"cpu_time", cpu}, Label{"time_unit", b.TimeUnit}, Label{"error_message", failure})
	}
	switch {
	case len(s.rows) == 0:
		return nil
	case !isMarked:
		return adaptGoogle(s) // as before version 1.5
	}
	return googleExport(isSummary)
}
