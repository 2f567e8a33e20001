package results

import (
	"errors"
	"fmt"
	"slices"
)

// findResponse chooses among the outcomes. Only names can tell a time from a count.
func (r *reading) findResponse() error {
	measured := only(r.open, (*column).measures)
	r.isSummary = slices.ContainsFunc(measured, func(c *column) bool { return spreadWords.inName(c.name) })
	if r.export != nil {
		r.isSummary = r.export.isSummary
	}
	if r.response == nil {
		likely := r.likelyResponses(measured)
		if len(likely) == 0 {
			return r.takeResponseFromKey()
		}
		r.response = r.take(likely[0])[0]
		for _, other := range likely[1:] {
			r.doubt(func(o *Options) { o.Response = other.name })
		}
	}
	r.doubtTheFiles()
	return nil
}

// likelyResponses returns the plausible ones, the likeliest first.
func (r *reading) likelyResponses(columns []*column) []*column {
	columns = only(columns, func(c *column) bool { return !c.isIndex() })
	times := only(columns, (*column).speaksOfSpeed)
	for _, isBetter := range []func(*column) bool{
		func(c *column) bool { return r.export != nil && c.name == r.export.response },
		func(c *column) bool { return !spreadWords.inName(c.name) && !stampWords.inName(c.name) },
		func(c *column) bool { return c.varies() || c.speaksOfSpeed() },
		func(c *column) bool { return !c.mayBeStatus() },
		func(c *column) bool { return !namesStatistic(c.name) },
		func(c *column) bool { return c.speaksOfSpeed() || centreWords.inName(c.name) && r.isSummary },
		func(c *column) bool { return c.speaksOfSpeed() || centreWords.fills(c.name) },
		func(c *column) bool { return c.speaksOfSpeed() && !IsRate(c.name) || centreWords.fills(c.name) },
		func(c *column) bool { return !c.follows(r.grid.cases) },
		r.hasEveryLevel,
		func(c *column) bool { return !r.sumsUpRepeats(c) },
		func(c *column) bool { return centreWords.inName(c.name) && namesNoLevel(c) },
		func(c *column) bool { return !IsRate(c.name) },
		func(c *column) bool { return c.name == "cpu-ns/op" || timeWords.fills(c.name) },
	} {
		columns = preferring(columns, isBetter)
	}
	likeliest := preferring(columns, (*column).fractional)
	likeliest = preferring(likeliest, func(c *column) bool { return !preparationWords.inName(c.name) })
	likeliest = preferring(likeliest, func(c *column) bool { return centreWords.inName(c.name) && r.isSummary })
	likeliest = preferring(likeliest, func(c *column) bool { return c.isSumOfTwo(without(times, c)) })
	likeliest = preferring(likeliest, func(c *column) bool { return vocabulary("total wall real wallclock").inName(c.name) })
	return slices.Concat(likeliest, without(columns, likeliest...))
}

// hasEveryLevel is false of a measurement that some solver does not make, or fills with zeros.
func (r *reading) hasEveryLevel(c *column) bool {
	has := make([]bool, r.grid.levels.count)
	for row, q := range c.numbers {
		if q.value != 0 {
			has[r.grid.levels.of[row]] = true
		}
	}
	return !slices.Contains(has, false)
}

// sumsUpRepeats is true of a mean that is written again beside each of its runs.
func (r *reading) sumsUpRepeats(c *column) bool {
	return centreWords.inName(c.name) && !r.grid.cells.tellsAllApart() && 2*c.count <= r.rows()
}

// takeResponseFromKey serves a small table whose few values were spread as evenly as a factor's.
func (r *reading) takeResponseFromKey() error {
	numeric := only(slices.Concat(r.unit, r.factors), (*column).numeric)
	if len(numeric) == 0 || r.options.Factors != nil {
		return fmt.Errorf("found no benchmark results, and none of the columns %.200q holds measurements; name one with --response", names(r.columns))
	}
	return chosenLate{numeric[len(numeric)-1].name}
}

// chosenLate asks for the reading to begin again, with a response.
type chosenLate struct{ response string }

func (c chosenLate) Error() string { return "give --response " + c.response }

// read is interpret, once more if the response was found too late.
func read(f *frame, options Options) (*reading, error) {
	r, err := interpret(f, options)
	if late, is := errors.AsType[chosenLate](err); is {
		options.Response = late.response
		return interpret(f, options)
	}
	return r, err
}
