// Command crosscheck runs the real benchstat on a report's benchstat.txt. It
// prints, for each pair of each slice, whether benchstat agrees with Tukey, and
// fails if benchstat's p-value is not the one that the report shows for it.
package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: crosscheck REPORT-FOLDER")
	}
	if err := check(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func check(dir string) error {
	var report struct {
		Analyses []struct{ Benchmark, Compare string }
	}
	summary, noSummary := os.ReadFile(filepath.Join(dir, "report.json"))
	table, noTable := os.ReadFile(filepath.Join(dir, "crosscheck.csv"))
	rows, badTable := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err := errors.Join(noSummary, noTable, badTable); err != nil {
		return err
	}
	if err := json.Unmarshal(summary, &report); err != nil || len(report.Analyses) != 1 || len(rows) < 2 {
		return errors.Join(fmt.Errorf("%s is not the report of one benchmark with pairs to test", dir), err)
	}

	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "slice\tpair\tTukey p\tbenchstat\tagree")
	tables := map[string]map[string]string{}
	agreements := 0
	for _, row := range rows[1:] {
		slice, a, b := row[0], row[1], row[2]
		keys, levels := []string{".name"}, []string{report.Analyses[0].Benchmark}
		for part := range strings.SplitSeq(slice, "/") {
			if key, level, keyed := strings.Cut(part, "="); keyed {
				keys, levels = append(keys, "/"+key), append(levels, level)
			}
		}
		byRow, byColumn := strings.Join(keys, ","), fmt.Sprintf("/%s@(%q %q)", report.Analyses[0].Compare, a, b)
		if tables[byRow+byColumn] == nil {
			var err error
			if tables[byRow+byColumn], err = benchstat(filepath.Join(dir, "benchstat.txt"), byRow, byColumn); err != nil {
				return err
			}
		}
		said := tables[byRow+byColumn][strings.Join(levels, " ")]
		tukey, _ := strconv.ParseFloat(row[3], 64)
		shown, _ := strconv.ParseFloat(row[4], 64)
		var p float64
		if _, err := fmt.Sscanf(said, "p=%f", &p); err != nil || math.Abs(p-shown) > 0.00051 {
			return fmt.Errorf("%s, %s against %s: benchstat says %q, and the report p=%v", slice, a, b, said, shown)
		}
		if row[5] == "true" {
			agreements++
		}
		fmt.Fprintf(out, "%s\t%s, %s\t%.2g\t%s\t%s\n", slice, a, b, tukey, said, strings.TrimSuffix(row[5]+": "+row[6], ": "))
	}
	fmt.Fprintf(out, "\nbenchstat gives the report's p-value for all %d pairs, and agrees with Tukey on %d.\n", len(rows)-1, agreements)
	return out.Flush()
}

// benchstat returns the test of each row. It exits with 0 whatever happens, so
// a fault shows as a row that is not there.
func benchstat(file, byRow, byColumn string) (map[string]string, error) {
	output, err := exec.Command("go", "tool", "benchstat", "-format", "csv", "-row", byRow, "-col", byColumn, file).Output()
	if err != nil {
		return nil, fmt.Errorf("go tool benchstat: %w", err)
	}
	reader := csv.NewReader(bytes.NewReader(output))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	tests := map[string]string{}
	for _, row := range rows {
		tests[row[0]] = row[len(row)-1]
	}
	return tests, err
}
