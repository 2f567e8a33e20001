package reports

import (
	"fmt"

	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/paper"
	"github.com/netreopt/netreopt/reports/internal/preliminary"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/story"
)

func fixedReport(p page.Page, set *results.Set) *Report {
	return &Report{summary: func() page.Page { return p }, full: func(bool) page.Page { return p }, set: set}
}

// Paper recomputes the tables of Amini and Barr (1993) from their cell means.
func Paper() (*Report, error) {
	recomputed, err := paper.Recompute()
	if err != nil {
		return nil, err
	}
	r := fixedReport(recomputed.Page(), new(results.Set))
	// The runs are stand-ins for their cell's mean, so there are no residuals to check.
	r.stories = []*story.Story{{Analysis: recomputed.Analysis}}
	return r, nil
}

// Preliminary analyses the output of package design's BenchmarkPreliminary, for
// a study with a number of base problems of each class and size.
func Preliminary(sources []Source, bases int, progress func(finished, planned int)) (*Report, error) {
	if bases < 2 || bases > 1_000_000 {
		return nil, fmt.Errorf("%d base problems are not from 2 to 1000000", bases)
	}
	set, err := read(sources, results.Options{Progress: progress})
	if err != nil {
		return nil, err
	}
	p, err := preliminary.Page(set, bases)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", sources[0].Name, err)
	}
	return fixedReport(p, set), nil
}
