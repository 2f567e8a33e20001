package results

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

const hyperfineParameter = "parameter_"

// adaptHyperfine knows --export-csv, also with the longer titles of version 2.
func adaptHyperfine(s *sheet) *export {
	e := &export{tool: "hyperfine", unit: "s", isSummary: true}
	switch {
	case s.has("command", "mean", "stddev", "median"):
		e.response, e.measures = "mean", []string{"mean", "median", "user", "system", "min", "max"}
	case s.has("command", "time_wall_clock_mean"):
		e.response, e.measures = "time_wall_clock_mean", s.titlesWith("time_wall_clock_")
	default:
		return nil
	}
	e.keys = s.generalizeCommands()
	return e
}

// readHyperfine knows --export-json.
func readHyperfine(s *sheet, text []byte) *export {
	var file struct {
		Results []struct {
			Command    string
			Times      []float64
			ExitCodes  []*int `json:"exit_codes"` // null if a signal ended the run
			Parameters map[string]json.RawMessage
		}
	}
	if json.Unmarshal(text, &file) != nil {
		return nil
	}
	for _, result := range file.Results {
		for run, time := range result.Times {
			code := "0"
			if run < len(result.ExitCodes) && result.ExitCodes[run] == nil {
				code = "signal"
			} else if run < len(result.ExitCodes) {
				code = strconv.Itoa(*result.ExitCodes[run])
			}
			cells := []Label{{"command", result.Command}, {"time", formatNumber(time)}, {"exit_code", code}}
			s.add(append(cells, parameters(hyperfineParameter, result.Parameters)...)...)
		}
	}
	return &export{tool: "hyperfine runs", keys: s.generalizeCommands(), response: "time", measures: []string{"time"}, unit: "s"}
}

// generalizeCommands puts back the placeholders of a parameter scan, and returns the keys. A value may
// also occur in a command by chance, so each gets the one of its possible forms that the most rows share.
func (s *sheet) generalizeCommands() (keys []string) {
	command, scanned := s.index("command"), s.titlesWith(hyperfineParameter)
	for _, title := range scanned {
		placeholder := "{" + strings.TrimPrefix(title, hyperfineParameter) + "}"
		forms, values := make([][]string, len(s.rows)), map[string]map[string]bool{}
		for i, row := range s.rows {
			value := row.Cells[s.index(title)]
			forms[i] = templates(row.Cells[command], value, placeholder)
			for _, form := range forms[i] {
				if values[form] == nil {
					values[form] = map[string]bool{}
				}
				values[form][value] = true
			}
		}
		for i, row := range s.rows {
			row.Cells[command] = slices.MaxFunc(forms[i], func(a, b string) int { return len(values[a]) - len(values[b]) })
		}
	}
	return append([]string{"command"}, scanned...)
}

// templates returns a command with each subset of a value's occurrences replaced, from all to none.
func templates(command, value, placeholder string) []string {
	const mostOccurrences = 10
	if value == "" || strings.Count(command, value) > mostOccurrences {
		return []string{command}
	}
	at := strings.Index(command, value)
	if at < 0 {
		return []string{command}
	}
	var forms []string
	for _, rest := range templates(command[at+len(value):], value, placeholder) {
		forms = append(forms, command[:at]+placeholder+rest)
	}
	for _, rest := range templates(command[at+len(value):], value, placeholder) {
		forms = append(forms, command[:at+len(value)]+rest)
	}
	return forms
}
