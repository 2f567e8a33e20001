// Package reports analyses factorial benchmarks: the study's, or anyone's.
//
// It reads go test -json, benchmark text or tables, fits an analysis of
// variance, compares the levels of one factor by Tukey's test in every slice of
// the others, and writes the result for people and for programs. It sees only
// observations, and learns from them which runs were planned.
package reports

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/table"
	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/story"
)

// A Source is a file of go test -json events, benchmark text, a table, or a benchmark tool's JSON.
type Source struct {
	Name string // for messages
	io.Reader
}

// Options choose the model. A name left empty is guessed from the data.
type Options struct {
	Unit     string // the key whose levels are blocks, or "none"
	Compare  string // the factor whose levels are compared
	Response string // a benchmark's unit, or a CSV column
	Ignore   []string

	Raw    bool // analyse the values, not their logarithms
	Pooled bool // test every term against one error, as the paper does

	Better Direction // which values are the better ones
	Solved []string  // values of a status column that mean success

	// These name columns of a table, and each is inferred if it is nil. The one name
	// "none" stands for no column. For a table, Unit and Compare may also list
	// several columns, with commas between, whose cells together make a level.
	Factors []string // of the design, beside the unit and what is compared
	Wide    []string // that hold the response of one level each
	Status  []string // that say how a run ended

	Failed []string // values of a table's response or status that mark a failure

	// DecimalMark is '.' or ',' and settles what a table means by a number such as 1,250. Zero is a guess.
	DecimalMark rune

	// TimeLimit makes each value at or above it a time-out, and may be infinite. Shift is
	// that of the shifted geometric mean. Both are in the response's unit; zero is a guess.
	TimeLimit, Shift float64

	// Progress, if set, is called as each planned run is read.
	Progress func(finished, planned int)
}

// A Direction says which values of the response are the better ones.
type Direction uint8

const (
	AsNamed Direction = iota // by the file's Unit lines, or the response's name
	LowerIsBetter
	HigherIsBetter
)

// A Report is a finished analysis.
type Report struct {
	summary func() page.Page
	full    func(withFigures bool) page.Page

	options  Options
	set      *results.Set
	stories  []*story.Story
	analysed bool // by Analyze, though there may be no story
}

func read(sources []Source, options results.Options) (*results.Set, error) {
	converted := make([]results.Source, len(sources))
	for i, s := range sources {
		converted[i] = results.Source(s)
	}
	return results.Read(converted, options)
}

// Analyze analyses each top-level benchmark in the sources apart. Runs that
// failed or are missing are named in the report, and are no error. A table that has
// two plausible readings with different winners is one, whose text has a command for each.
func Analyze(sources []Source, o Options) (*Report, error) {
	const most = 1e100
	if !(o.TimeLimit >= 0 && (o.TimeLimit < most || math.IsInf(o.TimeLimit, 1)) && o.Shift >= 0 && o.Shift < most) {
		return nil, errors.New("--time-limit and --shift must be positive numbers")
	}
	if _, isKnown := decimalMarks[o.DecimalMark]; !isKnown {
		return nil, fmt.Errorf("the decimal mark is %q, not a point or a comma", o.DecimalMark)
	}
	set, err := read(sources, o.forReading())
	if err != nil {
		return nil, err
	}
	for _, key := range o.Ignore {
		if !slices.ContainsFunc(set.Records, func(r results.Record) bool { _, has := r.Level(key); return has || r.Response != "" }) {
			set.Warnings = append(set.Warnings, "--ignore "+key+" names no factor")
		}
	}
	if len(set.Readings) == 0 && len(slices.Concat(o.Factors, o.Wide, o.Status, o.Failed)) > 0 {
		return nil, errors.New("--factor, --wide, --status and --failed are for tables, and no file is one")
	}
	analyses, skipped, err := analysis.All(set, o.forAnalysis())
	if err != nil && len(set.Readings) == 1 {
		return nil, fmt.Errorf("%w\nThe table was read as: %s", err, o.command(set.Readings[0]))
	}
	if err == nil {
		err = o.checkRivals(set, analyses)
	}
	if err != nil {
		return nil, err
	}
	for _, reason := range skipped {
		set.Notes = append(set.Notes, "Not analysed: "+reason+".")
	}
	r := &Report{options: o, set: set, analysed: true}
	for _, a := range analyses {
		r.stories, set.Gaps = append(r.stories, story.New(a)), append(set.Gaps, a.Unmeasured...)
	}
	r.summary, r.full = r.summaryPage, r.fullPage
	return r, nil
}

var decimalMarks = map[rune]table.Mark{0: table.NoMark, '.': table.Point, ',': table.Comma}

func (o Options) forReading() results.Options {
	return results.Options{
		Response: o.Response, Unit: o.Unit, Compare: o.Compare, Factors: o.Factors, Wide: o.Wide, Status: o.Status, Ignore: o.Ignore,
		Solved: o.Solved, Failed: o.Failed, Limit: o.TimeLimit, Better: results.Direction(o.Better), Decimal: decimalMarks[o.DecimalMark],
		Progress: o.Progress,
	}
}

func (o Options) forAnalysis() analysis.Options {
	if math.IsInf(o.TimeLimit, 1) {
		o.TimeLimit = 0
	}
	return analysis.Options{
		Unit: o.Unit, Compare: o.Compare, Response: o.Response, Ignore: o.Ignore, Raw: o.Raw, Pooled: o.Pooled,
		Better: results.Direction(o.Better), Limit: o.TimeLimit, Shift: o.Shift,
	}
}

// Warnings are about the form of the files.
func (r *Report) Warnings() []string { return slices.Concat(r.set.Warnings, r.set.Damaged) }

// WriteSummary writes about one screen of text.
func (r *Report) WriteSummary(w io.Writer) error { return r.summary().WriteText(w) }

// WriteText writes every table as text.
func (r *Report) WriteText(w io.Writer) error { return r.full(false).WriteText(w) }

// WriteFiles writes the report into a folder, in all its forms.
func (r *Report) WriteFiles(dir string) error {
	if err := r.full(true).WriteFiles(dir); err != nil || !r.analysed && len(r.stories) == 0 {
		return err
	}
	sheet := func(name string, rows [][]string) error {
		return page.WriteFile(dir, name, func(w io.Writer) error { return page.WriteCSV(w, rows) })
	}
	err := cmp.Or(sheet("observations.csv", story.Observations(r.stories)),
		page.WriteFile(dir, "report.json", r.writeJSON), page.WriteFile(dir, "benchstat.txt", r.writeBenchstat))
	for _, kind := range story.Sheets {
		rows := [][]string{append(slices.Clone(kind.Header), "benchmark")}
		for _, s := range r.stories {
			for _, row := range kind.Rows(s) {
				rows = append(rows, append(row, s.Title))
			}
		}
		err = cmp.Or(err, sheet(kind.File, rows))
	}
	return err
}

func (r *Report) writeBenchstat(w io.Writer) (err error) {
	for _, s := range r.stories {
		err = cmp.Or(err, s.WriteBenchstat(w))
	}
	return err
}

func (r *Report) writeJSON(w io.Writer) error {
	analyses := make([]story.JSON, len(r.stories))
	for i, s := range r.stories {
		analyses[i] = s.JSON()
	}
	type reading struct {
		Files   []string `json:"files"`
		Flags   []string `json:"flags"`
		LeftOut string   `json:"left_out"`
	}
	var readings []reading
	for _, one := range r.set.Readings {
		readings = append(readings, reading(one))
	}
	return page.WriteJSON(w, struct {
		Version  int             `json:"version"`
		ReadAs   []reading       `json:"read_as,omitempty"`
		Failed   []string        `json:"failed"`
		Missing  []string        `json:"missing"`
		Notes    []string        `json:"notes"`
		Settings []results.Label `json:"settings"`
		Analyses []story.JSON    `json:"analyses"`
	}{1, readings, orEmpty(r.set.Failures), orEmpty(r.set.Gaps), orEmpty(r.set.Notes), orEmpty(r.set.Settings), analyses})
}

// orEmpty makes JSON have [] rather than null.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }
