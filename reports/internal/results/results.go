// Package results reads measurements from go test -json, benchmark text, tables and the
// exports of benchmark tools, together with what the files say about runs that have none.
//
// A table goes from a sheet of cells, through a frame of typed columns, to a reading that gives
// each column a role, and then to records. reading.go lists the steps of that.
package results

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

// ErrNoBenchmark marks the output of a go test that had none to run.
var ErrNoBenchmark = errors.New("go test ran no benchmark")

// A Source is a file to read.
type Source struct {
	Name string
	io.Reader
}

// A Label is a factor's level, or a setting's value.
type Label struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// A Run names a benchmark that was, or should have been, measured.
type Run struct {
	Package   string
	Benchmark string // the top level, without the word Benchmark
	Labels    []Label
	Name      string // in full, without the count of processors
}

// Level returns the run's level of a factor.
func (r Run) Level(key string) (string, bool) {
	for _, l := range r.Labels {
		if l.Key == key {
			return l.Value, true
		}
	}
	return "", false
}

// A Record is one result line or CSV row.
type Record struct {
	Run
	File   string
	Line   int
	Values map[string]float64 // by unit, or by column

	// Printed is a benchmark's name as its line has it, and Iterations its b.N.
	Printed    string
	Iterations int

	// Response is the measured column of a CSV file, and empty for a benchmark.
	// Unit is that of its value, if the cells or another column give one.
	Response, Unit string

	Failure *Failure // of a run with no values
	Claim   Claim    // of one that has them
	Limit   float64  // on the time, in the response's unit; zero if it is not known

	// Context is what the run's name does not say: its configuration lines and its count of processors.
	Context []Label
	*Origin
}

// An Origin is what a file says of all its records.
type Origin struct {
	Table   bool
	Summary bool // each value is a mean of runs that the file does not have

	// Compare and Unit are the keys that a table was read to have. It may have no unit.
	Compare, Unit string

	Better map[string]Direction // by unit
}

// Where returns the record's file, and its line unless that is JSON.
func (r *Record) Where() string {
	if r.Line == 0 {
		return r.File
	}
	return fmt.Sprintf("%s:%d", r.File, r.Line)
}

// A Set is the content of several files.
type Set struct {
	Records  []Record // in the order of the files and of their lines
	Unsolved []Record // the runs that have a Failure
	Planned  []Run

	// Settings holds each distinct configuration line, such as the seed or the CPU.
	Settings []Label

	// Failures are failed runs and packages, Gaps are all else that is missing,
	// and Notes bear on neither. Each is a sentence.
	Failures, Gaps, Notes []string

	// Warnings are about the form of the files and change no result.
	Warnings []string

	// Damaged names the JSON events that could not be read, and might have said anything.
	Damaged []string

	Readings []Reading // of the tables
	Rivals   []Rival
}

// add takes in a table's record.
func (s *Set) add(r Record) {
	if r.Failure == nil {
		s.Records = append(s.Records, r)
		return
	}
	s.Unsolved = append(s.Unsolved, r)
	if r.Failure.IsGap {
		s.Gaps = append(s.Gaps, fmt.Sprintf("Missing: %s (%s has %s)", r.Name, r.Where(), r.Failure.Cause))
	} else {
		s.Failures = append(s.Failures, fmt.Sprintf("Failed: %s: %.80s (%s)", r.Name, r.Failure.Cause, r.Where()))
	}
}

// Setting returns the distinct values of a configuration key.
func (s *Set) Setting(key string) []string {
	var values []string
	for _, l := range s.Settings {
		if l.Key == key {
			values = append(values, l.Value)
		}
	}
	return values
}

// Options guide the reading of tables, and follow its progress. What is left empty is inferred.
type Options struct {
	Response      string
	Unit, Compare string // each may list several columns, with commas between
	Factors       []string
	Wide          []string // the columns that hold one level each
	Status        []string
	Ignore        []string

	Solved, Failed []string // values of a status column; the second also of the response
	Limit          float64  // on the time; infinite if there is none
	Better         Direction
	Decimal        table.Mark // of the numbers that could have either

	// Progress, if set, is called as each planned run ends.
	Progress func(finished, planned int)
}

// Read reads the sources in turn. A file with no measurement and no failure is an error.
func Read(sources []Source, options Options) (*Set, error) {
	set := new(Set)
	var logs []*benchLog
	var sheets []*sheet
	var emptyFiles []string
	for _, source := range sources {
		log := newBenchLog(source.Name, options.Progress)
		lines, err := readLines(source, set, log.rawLine)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", source.Name, err)
		}
		if log.finish(); log.err != nil {
			return nil, log.err
		}
		switch {
		case log.isBenchmarkOutput():
			logs = append(logs, log)
			log.addTo(set)
		case log.sawGoTest:
			return nil, fmt.Errorf("%s: %w; check its -bench pattern", source.Name, ErrNoBenchmark)
		case len(sources) > 1 && strings.TrimSpace(strings.Join(lines, "")) == "":
			emptyFiles = append(emptyFiles, source.Name)
		default:
			s, err := readSheet(set, source.Name, strings.Join(lines, ""))
			if err != nil {
				return nil, err
			}
			sheets = append(sheets, s)
		}
	}
	if len(emptyFiles) > 0 && len(sheets) == 0 {
		return nil, noResults(emptyFiles[0])
	}
	for _, file := range emptyFiles {
		set.Gaps = append(set.Gaps, file+" is empty.")
	}
	if err := set.addTables(sheets, options); err != nil {
		return nil, err
	}
	if err := checkShards(set, logs); err != nil {
		return nil, err
	}
	set.nameMissingRuns(logs)
	return set, nil
}

func (s *Set) nameMissingRuns(logs []*benchLog) {
	accounted := map[string]bool{}
	for _, r := range s.Records {
		accounted[r.Name] = true
	}
	for _, log := range logs {
		for _, f := range log.failures {
			accounted[f.name] = true
		}
	}
	for _, run := range s.Planned {
		if !accounted[run.Name] {
			accounted[run.Name] = true
			s.Gaps = append(s.Gaps, "Missing: "+run.Name)
		}
	}
}

// checkShards refuses shards of different studies, and names those that are missing or doubled.
func checkShards(set *Set, logs []*benchLog) error {
	var first *shard
	files := map[int][]string{}
	for _, log := range logs {
		for _, s := range log.shards {
			if s.count < 2 {
				continue
			}
			if first == nil {
				first = &s
			}
			if s.study != first.study || s.count != first.count {
				return fmt.Errorf("%s (shard %d/%d) and %s (shard %d/%d) are not parts of the same study",
					first.file, first.index, first.count, s.file, s.index, s.count)
			}
			files[s.index] = append(files[s.index], s.file)
		}
	}
	var faults []string
	for i := 1; first != nil && i <= first.count; i++ {
		if len(files[i]) == 0 {
			faults = append(faults, fmt.Sprintf("Shard %d/%d is missing.", i, first.count))
		} else if len(files[i]) > 1 {
			faults = append(faults, fmt.Sprintf("Shard %d/%d is doubled, in %s; its runs are averaged as repeats.",
				i, first.count, strings.Join(files[i], " and ")))
		}
	}
	set.Gaps = slices.Concat(faults, set.Gaps)
	return nil
}
