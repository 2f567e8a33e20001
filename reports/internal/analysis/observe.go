package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// ErrNothingSolved marks a benchmark all of whose runs failed.
var ErrNothingSolved = errors.New("nothing was solved")

// NewData sorts the records' keys into factors and a unit. Records with a Failure come last.
func NewData(title string, records []results.Record, planned []results.Run, o Options) (*Data, error) {
	d := &Data{Title: title, Response: cmp.Or(records[0].Response, o.Response, results.UsualResponse(records)), Raw: o.Raw, Pooled: o.Pooled}
	if origin := records[0].Origin; origin != nil && origin.Table {
		o.Compare, o.Unit = origin.Compare, cmp.Or(origin.Unit, NoUnit)
		records = d.withoutDisputes(records, o.Compare)
	}
	if len(records) == 0 {
		return nil, fmt.Errorf("%s: the levels of %s contradict each other on every case. On %s, %s", title, o.Compare, d.Disputes[0].Case, d.Disputes[0].Claims)
	}
	var kept []results.Record
	solved := 0
	for _, r := range records {
		value, has := r.Values[d.Response]
		if r.Origin = cmp.Or(r.Origin, new(results.Origin)); o.Limit > 0 {
			r.Limit = o.Limit
		}
		switch {
		case has && o.Limit > 0 && value >= o.Limit:
			r.Failure = &results.Failure{TimedOut: true}
		case has:
			solved++
		case r.Failure == nil:
			d.Unmeasured = append(d.Unmeasured, fmt.Sprintf("Missing: %s (%s has no %s)", r.Name, r.Where(), d.Response))
			continue
		}
		kept = append(kept, r)
	}
	if solved == 0 && len(d.Unmeasured) == 0 {
		return nil, unfit{fmt.Errorf("%w: all %d runs failed or ran out of time", ErrNothingSolved, len(kept))}
	} else if solved == 0 {
		return nil, unfit{fmt.Errorf("no result has %s; --response can be one of %q", d.Response, slices.Sorted(maps.Keys(records[0].Values)))}
	}
	kept, context := withContext(kept)
	if err := d.findFactors(kept, context, planned, o); err != nil {
		return nil, err
	}
	d.describe(kept, o)
	return d, d.observe(kept, o.Shift)
}

// describe settles what the response is.
func (d *Data) describe(records []results.Record, o Options) {
	first := records[0]
	d.Measure, d.Summarized, d.IsTable = cmp.Or(first.Unit, d.Response), first.Summary, first.Table
	better := o.Better
	for _, r := range records {
		better = cmp.Or(better, r.Better[d.Response])
		if results.IsTime(d.Measure) || r.Table || o.Limit > 0 {
			d.Limit = max(d.Limit, r.Limit)
		}
	}
	d.Higher = better == results.Higher || better == results.Unstated && results.IsRate(d.Measure)
	d.Assumed = better == results.Unstated && !d.IsSpeed() && first.Table
}

// mayBeTime is true of a response whose zeros may be values below the clock's resolution.
func (d *Data) mayBeTime() bool {
	return results.IsTime(d.Measure) || d.Limit > 0 || d.IsTable && d.Response == results.Unnamed
}

// observe averages the repeats of a run if there is a unit, for then they are not replicates.
func (d *Data) observe(records []results.Record, shift float64) error {
	index := func(f Factor) numbering {
		n := numbering{}
		for _, level := range f.Levels {
			n.of(level)
		}
		return n
	}
	var levels []numbering
	for _, f := range d.Factors {
		levels = append(levels, index(f))
	}
	// The units and series that have a value come first, as the fit needs.
	records = slices.Clone(records)
	slices.SortStableFunc(records, func(a, b results.Record) int { return cmp.Compare(flag(a.Failure != nil), flag(b.Failure != nil)) })
	if solved := slices.IndexFunc(records, func(r results.Record) bool { return r.Failure != nil }); solved > 0 && d.HasUnit() {
		used := index(findFactor(d.Unit.Name, records[:solved], nil))
		slices.SortStableFunc(d.Unit.Levels, func(a, b string) int {
			_, hasA := used[a]
			_, hasB := used[b]
			return cmp.Compare(flag(hasB), flag(hasA))
		})
	}
	units, runs, series := index(d.Unit), numbering{}, numbering{}
	var repeats []float64
	for _, r := range records {
		o := Observation{Levels: make([]int, len(d.Factors)), Value: r.Values[d.Response]}
		for i, f := range d.Factors {
			level, _ := r.Level(f.Name)
			o.Levels[i] = levels[i][level]
		}
		unit, _ := r.Level(d.Unit.Name)
		o.Unit = units.of(unit)
		o.Series = series.of(fmt.Sprint(o.Unit, o.Levels[:d.Compare], o.Levels[d.Compare+1:]))
		switch {
		case r.Failure != nil:
			if o.Value = d.Limit; r.Limit > 0 && d.Limit > 0 {
				o.Value = r.Limit
			}
			d.Losses = append(d.Losses, Loss{o, r.Failure.TimedOut})
			continue
		case math.IsNaN(o.Value) || math.Abs(o.Value) > 1e100:
			return fmt.Errorf("%s: %s is %v, which cannot be analysed", r.Where(), d.Response, o.Value)
		case !d.Raw && (o.Value < 0 || o.Value == 0 && !d.mayBeTime()):
			return fmt.Errorf("%s: %s is %v, which has no logarithm; use --scale raw", r.Where(), d.Response, o.Value)
		case d.HasUnit():
			if run := runs.of(fmt.Sprint(o.Unit, o.Levels)); run < len(d.Observations) {
				d.Observations[run].Value += o.Value
				repeats[run]++
				d.Averaged++
				continue
			}
		}
		d.Observations, repeats = append(d.Observations, o), append(repeats, 1)
	}
	d.Cases = len(series)
	for i := range d.Observations {
		d.Observations[i].Value /= repeats[i]
	}
	d.chooseShift(shift)
	for i := range d.Observations {
		o := &d.Observations[i]
		if o.Y = o.Value; !d.Raw {
			o.Y = math.Log(o.Value + d.Offset)
		}
	}
	return nil
}

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

// chooseShift takes the 10 seconds that solver benchmarks use, or less for a
// short limit. With zeros and no limit it takes the table's resolution.
func (d *Data) chooseShift(chosen float64) {
	least, zeros := math.Inf(1), false
	for _, o := range d.Observations {
		if zeros = zeros || o.Value == 0; o.Value > 0 {
			least = min(least, o.Value)
		}
	}
	decade := func(x float64) float64 { return math.Pow(10, math.Floor(math.Log10(x)+1e-9)) }
	if zeros && !d.Raw {
		d.Offset = cmp.Or(chosen, decade(min(least, 1e99)))
		if math.IsInf(least, 1) {
			d.Offset = cmp.Or(chosen, 1)
		}
	}
	if d.Shift = cmp.Or(chosen, d.Offset); chosen == 0 && d.Limit > 0 && len(d.Losses) > 0 {
		d.Shift = min(10/cmp.Or(results.Seconds(d.Measure), 1), decade(d.Limit/10))
	}
}
