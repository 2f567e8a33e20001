package design

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/gen"
)

// A Plan is a study laid out as runs, in the order in which they go.
type Plan struct {
	study Study
	bases []*base
	runs  []run // the runs of one series stand together
	cells []run // the same runs, in the order of the factors' levels
}

// A series is one base problem under one combination of the change factors.
type series struct {
	base   *base
	params gen.SeriesParams
	levels string // the start of a benchmark name
}

type run struct {
	*series
	solver Solver
}

func (r run) name() string { return r.levels + "solver=" + r.solver.Name + "/base=" + r.base.name }

// benchmarkName is the top-level benchmark that a results file speaks of.
const benchmarkName = "BenchmarkReopt"

const maxRuns = 1_000_000

// derive makes a seed, or a place in a random order, from names alone. Leaving
// runs out therefore changes nothing about the others.
func derive(seed uint64, purpose, name string) uint64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %s", seed, purpose, name))
	return binary.LittleEndian.Uint64(sum[:])
}

// Plan lays the study out, or says by name what is impossible in it. It builds no network.
func (s Study) Plan() (*Plan, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	listBases := s.generatedBases
	if len(s.Files) > 0 {
		listBases = s.fileBases
	} else if s.bringsChanges() {
		listBases = s.ownBases
	}
	bases, err := listBases()
	if err != nil {
		return nil, err
	}
	treatments, err := s.treatments()
	if err != nil {
		return nil, err
	}
	p := &Plan{study: s, bases: bases}
	order := map[*series]uint64{}
	for _, b := range bases {
		for _, t := range treatments {
			one := &series{base: b, params: t.params, levels: b.group + t.levels}
			one.params.Seed = derive(s.Seed, "series", one.levels+b.name)
			order[one] = derive(s.Seed, "order", one.levels+b.name)
			for _, solver := range s.Solvers {
				p.cells = append(p.cells, run{one, solver})
			}
		}
	}
	p.runs = slices.Clone(p.cells)
	slices.SortFunc(p.runs, func(a, b run) int {
		if a.series != b.series {
			return cmp.Compare(order[a.series], order[b.series])
		}
		return cmp.Compare(derive(s.Seed, "order", a.name()), derive(s.Seed, "order", b.name()))
	})
	return p, nil
}

// treatments crosses the change factors, and leaves the base problem unset.
func (s Study) treatments() ([]series, error) {
	if s.bringsChanges() {
		return []series{{}}, nil
	}
	var batches []series
	for _, batch := range s.Batches {
		if batches = append(batches, series{params: gen.SeriesParams{Changes: batch}}); len(s.Batches) > 1 {
			batches[len(batches)-1].levels = fmt.Sprintf("batch=%d/", batch)
		}
	}
	for _, share := range s.Shares {
		if !(share > 0 && share <= 100) {
			return nil, fmt.Errorf("shares has %v: a share is above 0 and at most 100", share)
		}
		batches = append(batches, series{params: gen.SeriesParams{Share: share}, levels: "share=" + shareLevel(share) + "/"})
	}
	var list []series
	for _, kind := range s.Changes {
		for _, percent := range s.Percents {
			for _, batch := range batches {
				for _, steps := range s.Steps {
					t := series{params: gen.SeriesParams{Kind: kind, Percent: percent, Changes: batch.params.Changes, Share: batch.params.Share, Steps: steps}}
					if bad, is := errors.AsType[*gen.ParamError](t.params.Validate()); is {
						factor := map[string]string{"change": "changes", "pct": "percents", "changes": "batches", "steps": "steps"}[bad.Name]
						return nil, fmt.Errorf("%s has %d: %s", factor, bad.Value, bad.Reason)
					}
					t.levels = fmt.Sprintf("change=%v/pct=%d/%s", kind, percent, batch.levels)
					if len(s.Steps) > 1 {
						t.levels += fmt.Sprintf("steps=%d/", steps)
					}
					list = append(list, t)
				}
			}
		}
	}
	return list, nil
}

func (s Study) validate() error {
	faults := []error{checkLevels("solvers", s.Solvers, func(s Solver) string { return s.Name })}
	bases := len(s.Files) + len(s.Series) + len(s.Families)
	if s.bringsChanges() {
		if len(s.Classes)+len(s.Sizes)+len(s.Files)+len(s.Changes)+len(s.Percents)+len(s.Batches)+len(s.Shares)+len(s.Steps)+min(len(s.Series), len(s.Families)) > 0 {
			faults = append(faults, errors.New("series and families bring their own networks and changes, so give one of them and no other factor"))
		}
	} else {
		batches := checkLevels("batches", s.Batches, strconv.Itoa)
		if len(s.Shares) > 0 && len(s.Batches) > 0 {
			batches = errors.New("shares take the place of batches; give one of them")
		} else if len(s.Shares) > 0 {
			batches = checkLevels("shares", s.Shares, shareLevel)
		}
		faults = append(faults, checkLevels("changes", s.Changes, gen.Kind.String), checkLevels("percents", s.Percents, strconv.Itoa), batches, checkLevels("steps", s.Steps, strconv.Itoa))
	}
	if bases == 0 {
		bases = len(s.Classes) * len(s.Sizes)
		faults = append(faults,
			checkLevels("classes", s.Classes, func(c Class) string { return c.Name }),
			checkLevels("sizes", s.Sizes, func(s Size) string { return s.Name }))
	} else if len(s.Classes)+len(s.Sizes) > 0 {
		faults = append(faults, errors.New("give classes and sizes, or networks, but not both"))
	}
	for _, solver := range s.Solvers {
		if solver.New == nil && len(solver.Command) == 0 {
			faults = append(faults, fmt.Errorf("solver %s has neither a New function nor a Command", solver.Name))
		}
	}
	if s.Replicates < 1 {
		faults = append(faults, fmt.Errorf("replicates is %d; it must be at least 1", s.Replicates))
	}
	if s.BenchTime < 0 || s.Timeout < 0 {
		faults = append(faults, errors.New("the bench time and the timeout cannot be negative"))
	}
	runs := 1.0
	for _, levels := range []int{bases, s.Replicates, len(s.Changes), len(s.Percents), len(s.Batches), len(s.Shares), len(s.Steps), len(s.Solvers)} {
		runs *= float64(max(levels, 1))
	}
	if runs > maxRuns {
		faults = append(faults, fmt.Errorf("the factors and replicates make %.0f runs; the limit is %d", runs, maxRuns))
	}
	return cmp.Or(faults...)
}

func shareLevel(share float64) string { return strconv.FormatFloat(share, 'f', -1, 64) }

func checkLevels[T any](factor string, levels []T, name func(T) string) error {
	if len(levels) == 0 {
		return fmt.Errorf("%s is empty; it needs at least one level", factor)
	}
	seen := map[string]bool{}
	for _, level := range levels {
		if seen[name(level)] {
			return fmt.Errorf("%s has %s twice", factor, name(level))
		}
		seen[name(level)] = true
		if err := checkName(factor, name(level)); err != nil {
			return err
		}
	}
	return nil
}

// Runs returns the benchmark names of a shard's runs, in order.
func (p *Plan) Runs(shard Shard) []string {
	var names []string
	for _, r := range p.shardRuns(shard) {
		names = append(names, benchmarkName+"/"+r.name())
	}
	return names
}

// ErrorDF returns the error degrees of freedom between base problems, between
// the series of one base, and between the solvers on one series.
func (p *Plan) ErrorDF() (unit, series, within int) {
	groups := map[string]bool{}
	for _, b := range p.bases {
		groups[b.group] = true
	}
	unit = len(p.bases) - len(groups)
	solvers := len(p.study.Solvers)
	treatments := len(p.runs) / len(p.bases) / solvers
	return unit, unit * (treatments - 1), unit * treatments * (solvers - 1)
}

// Check finds what would spoil a study that is to be analysed: too little to
// compare, or a network that cannot take a kind of change. It builds every file
// and one generated network of each class and size.
func (p *Plan) Check() error {
	if len(p.study.Solvers) < 2 {
		return errors.New("solvers has one level; a comparison needs two")
	}
	if p.study.bringsChanges() { // one recording can still be ranked
		for _, b := range p.bases {
			if _, err := b.own(); err != nil {
				return err
			}
		}
		return nil
	}
	if unit, _, _ := p.ErrorDF(); unit == 0 {
		return errors.New("the design leaves no degrees of freedom for error; raise replicates to 2, or give a second network of the same kind")
	}
	checked := map[string]bool{}
	for _, b := range p.bases {
		key := cmp.Or(b.path, b.group)
		if checked[key] {
			continue
		}
		checked[key] = true
		network, err := b.network()
		if err != nil {
			return err
		}
		for _, kind := range p.study.Changes {
			trial := gen.SeriesParams{Kind: kind, Percent: slices.Min(p.study.Percents), Changes: slices.Max(append([]int{0}, p.study.Batches...)), Steps: 1}
			if _, err := gen.Series(network, trial); err != nil {
				return fmt.Errorf("%s cannot take %v changes: %w", strings.TrimSuffix(key, "/"), kind, err)
			}
		}
	}
	return nil
}
