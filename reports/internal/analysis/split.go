package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// An unfit benchmark cannot be analysed as asked, which need not stop the others.
type unfit struct{ error }

func (u unfit) Unwrap() error { return u.error }

// All analyses each package's each top-level benchmark apart. It says in
// skipped why any was not analysed, and fails if none was, unless nothing was solved.
func All(set *results.Set, options Options) (analyses []*Analysis, skipped []string, err error) {
	if len(set.Records) == 0 && !slices.ContainsFunc(set.Unsolved, func(r results.Record) bool { return r.Table || r.Failure.TimedOut }) {
		return nil, nil, errors.New(strings.Join(append([]string{"no run has a result"}, head(slices.Concat(set.Failures, set.Gaps), 10)...), "\n"))
	}
	if !options.names(fileKey) {
		if err := checkInputs(set.Records); err != nil {
			return nil, nil, err
		}
	}
	nothingSolved := false
	for _, part := range split(slices.Concat(set.Records, unsolved(set)), options) {
		a, err := New(part.title, part.records, set.Planned, options)
		if first := part.records[0]; errors.Is(err, ErrNothingSolved) && len(set.Records) > 0 && !first.Table && first.Failure != nil && !first.Failure.TimedOut {
			continue // the failure is named, and may be a parent's
		}
		nothingSolved = nothingSolved || errors.Is(err, ErrNothingSolved)
		if _, isUnfit := errors.AsType[unfit](err); isUnfit {
			skipped = append(skipped, part.title+": "+err.Error())
		} else if err != nil {
			return nil, nil, err
		} else {
			analyses = append(analyses, a)
		}
	}
	if len(analyses) == 0 && !nothingSolved {
		return nil, nil, errors.New(strings.Join(append(head(skipped, 5), head(set.Failures, 5)...), "\n"))
	}
	return analyses, skipped, nil
}

// unsolved returns the failed runs, without those of a benchmark that has a result under the same name.
func unsolved(set *results.Set) []results.Record {
	measured := map[[3]string]bool{}
	for _, r := range set.Records {
		measured[[3]string{r.File, r.Package, r.Name}] = true
	}
	return slices.DeleteFunc(slices.Clone(set.Unsolved), func(r results.Record) bool { return !r.Table && measured[[3]string{r.File, r.Package, r.Name}] })
}

func head(lines []string, n int) []string { return slices.Clone(lines[:min(n, len(lines))]) }

// checkInputs refuses results that share names but not inputs, such as those of two seeds.
func checkInputs(records []results.Record) error {
	first := map[string]results.Record{}
	for _, r := range records {
		crc, vouched := r.Values[results.InputUnit]
		if !vouched {
			continue
		}
		solver, _ := r.Level("solver")
		series := r.Package + " " + strings.Replace(r.Name, "/solver="+solver+"/", "/", 1)
		if earlier, seen := first[series]; !seen {
			first[series] = r
		} else if earlier.Values[results.InputUnit] != crc {
			return fmt.Errorf("%s and %s ran on different inputs under one name, %s; results of different studies cannot be mixed",
				earlier.Where(), r.Where(), r.Name)
		}
	}
	return nil
}

type part struct {
	title   string
	records []results.Record
}

// split groups the records that have the same package, benchmark and keys.
func split(records []results.Record, options Options) []*part {
	var parts []*part
	index, packages := map[string]*part{}, map[string]bool{}
	for _, r := range records {
		if _, own := r.Level(benchmarkKey); !own && options.names(benchmarkKey) {
			r.Labels, r.Benchmark = append([]results.Label{{Key: benchmarkKey, Value: r.Benchmark}}, r.Labels...), "Benchmarks"
		}
		if _, own := r.Level(fileKey); !own && options.names(fileKey) {
			r.Labels = append(slices.Clip(r.Labels), results.Label{Key: fileKey, Value: r.File})
		}
		key := strings.Join(append([]string{r.Package, r.Benchmark, r.Response}, slices.Sorted(slices.Values(keysOf(r.Run)))...), "\x00")
		if index[key] == nil {
			index[key] = &part{title: cmp.Or(r.Benchmark, r.Response)}
			parts = append(parts, index[key])
		}
		index[key].records, packages[r.Package] = append(index[key].records, r), true
	}
	uses := map[string]int{}
	for _, p := range parts {
		if pkg := p.records[0].Package; len(packages) > 1 && pkg != "" {
			p.title = pkg + "." + p.title
		}
		uses[p.title]++
	}
	for _, p := range parts {
		if uses[p.title] > 1 {
			p.title += " (" + strings.Join(keysOf(p.records[0].Run), ", ") + ")"
		}
	}
	return parts
}

func keysOf(run results.Run) []string {
	keys := make([]string, len(run.Labels))
	for i, l := range run.Labels {
		keys[i] = l.Key
	}
	return keys
}
