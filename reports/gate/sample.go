package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A runner is the sampler that starts real binaries.
type runner struct {
	ctx       context.Context
	report    *Report
	benchTime string
	length    time.Duration // of a full sample; zero if benchTime is a count
	start     time.Time
	budget    time.Duration
	linking   time.Duration // spent on other layouts
}

// glancesPerStep are taken before the next are longer.
const glancesPerStep = 8

// Parts of the budget and of a full sample, as divisors.
const (
	glanceShare = 8 // short samples in batches tell the most for their time

	// A benchmark needs about so many runs to be found, screened and confirmed.
	runsForAVerdict = 15

	linkingShare = 5  // after which no more layouts are made
	graceShare   = 10 // for a run that was expected to end within the budget
)

func (r *runner) left() time.Duration { return r.budget - time.Since(r.start) }

func (r *runner) lastMoment() time.Time { return r.start.Add(r.budget + r.budget/graceShare) }

// patience is how long one run of a benchmark may take, for it to be judged within the budget.
func (r *runner) patience() time.Duration { return max(r.budget/runsForAVerdict, time.Second) }

func (r *runner) patienceWith(b batch) time.Duration { return r.patience() + 2*b.cost }

// longLength is go test's own second.
func (r *runner) longLength() time.Duration { return max(time.Second, r.length) }

func (r *runner) canLengthen(c *cell) bool {
	return r.iterations(c, atLength) >= 2*r.iterations(c, closely) && r.iterations(c, closely) > 0
}

func (r *runner) lengthen(c *cell) { c.pace.fewest = r.iterations(c, atLength) }

// Two counts of iterations that leave the choice to package testing.
const (
	asGiven = 0  // by -benchtime
	pacing  = -1 // a run that gives a first pace, and no sample
)

// pacingRuns is about how often package testing calls a benchmark on its way to the pacing length.
const pacingRuns = 3

// iterations returns the count for a benchmark's next run. A CPU time keeps
// -benchtime, since its sides run at once and should end together.
func (r *runner) iterations(c *cell, d depth) int {
	switch {
	case r.length == 0 || c.timesCPU():
		return asGiven
	case !c.pace.isKnown():
		return pacing
	case d == atLength:
		return c.pace.iterationsFor(r.longLength())
	case d == glance:
		// A benchmark that needs many is in small batches, where starting takes most of the time.
		lengthened := r.length / glanceShare * time.Duration(1+c.response[oneProcessor].pairs()/glancesPerStep)
		return c.pace.iterationsFor(min(lengthened, r.length))
	}
	return c.pace.iterationsFor(r.length)
}

// cost estimates the wall time of a job.
func (r *runner) cost(j job, d depth) time.Duration {
	entering := 2 * j.entry.took
	if d == glance {
		entering /= entrySharers
	}
	return entering + r.costInside(j, d)
}

// costInside leaves out the entry.
func (r *runner) costInside(j job, d depth) time.Duration {
	overhead, starts := j.overhead[j.way], 2*j.launcher.startUp
	iterations := r.iterations(j.cell, d)
	switch iterations {
	case pacing:
		return pacingRuns * (overhead + 2*pacingLength)
	case asGiven:
		if j.timesCPU() {
			overhead = max(overhead, r.length) // the survey ran one iteration
		}
		return overhead + starts
	}
	if d == glance {
		starts = 0 // its batch shares them
	}
	return overhead + 2*j.pace.timeOf(iterations) + starts
}

// A batch is the jobs of one start of each side's binary. Sharing it saves most of a glance's time.
type batch struct {
	jobs       []job
	iterations int
	cost       time.Duration
}

// batches joins jobs that want about as many iterations. A batch is kept short, so
// that the two runs of a benchmark are close in time, unless starting takes long too.
func (r *runner) batches(jobs []job, d depth) (batches []batch) {
	const short, mostJobs = 200 * time.Millisecond, 100
	jobs = slices.Clone(jobs)
	rand.Shuffle(len(jobs), func(i, j int) { jobs[i], jobs[j] = jobs[j], jobs[i] })
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(r.iterations(b.cell, d), r.iterations(a.cell, d)) })
	for _, j := range jobs {
		wanted, cost := r.iterations(j.cell, d), r.costInside(j, d)
		hasRoom := func(b batch) bool {
			startsAlike := b.jobs[0].launcher == j.launcher && b.jobs[0].way == j.way && b.jobs[0].entry == j.entry
			alike := startsAlike && (wanted == b.iterations || wanted > 0 && 2*wanted > b.iterations)
			alone := d != glance || j.runsAlone() || b.jobs[0].runsAlone()
			return alike && !alone && len(b.jobs) < mostJobs && b.cost+cost <= max(short, 8*(j.launcher.startUp+j.entry.took))
		}
		at := slices.IndexFunc(batches, hasRoom)
		if at < 0 {
			at = len(batches)
			batches = append(batches, batch{iterations: wanted, cost: 2 * j.entry.took})
		}
		batches[at].jobs = append(batches[at].jobs, j)
		batches[at].cost += cost
	}
	rand.Shuffle(len(batches), func(i, j int) { batches[i], batches[j] = batches[j], batches[i] })
	return batches
}

func (c *cell) runsAlone() bool { return c.timesCPU() || c.hasStalled }

func (r *runner) sample(jobs []job, d depth) error {
	for _, b := range r.batches(jobs, d) {
		if b.cost > r.left() {
			continue
		}
		turn := rand.IntN(mostLayouts)
		if d == closely {
			turn = r.nextTurn(b.jobs[0].cell)
		}
		outputs, err := r.runBoth(b, turn)
		if err != nil {
			return err
		}
		if err := r.takeIn(b, d, outputs); err != nil {
			return err
		}
	}
	return nil
}

// nextTurn picks the layout for a suspect's next sample. It links a new one while there is time for that.
func (r *runner) nextTurn(c *cell) int {
	turn := c.closeLooks
	c.closeLooks++
	if turn >= len(c.launcher.layouts) && r.linking < r.budget/linkingShare {
		r.linking += c.launcher.shuffle(r.ctx, r.lastMoment())
	}
	return turn
}

// runBoth runs the sides in random order. On one processor it is the same for both, whose
// speed is then the same for longer. CPU times are taken at once, so that the kernel
// interleaves the sides every few milliseconds; wall times would be too coarse for that.
func (r *runner) runBoth(b batch, turn int) (outputs [2]output, _ error) {
	first := b.jobs[0]
	var patterns []string
	for _, j := range b.jobs {
		patterns = append(patterns, j.target.pattern)
	}
	benchTime := strconv.Itoa(b.iterations) + "x"
	switch b.iterations {
	case asGiven:
		benchTime = r.benchTime
	case pacing:
		benchTime = pacingLength.String()
	}
	both := launch{
		flags:     []string{"-test.bench=" + strings.Join(patterns, "|"), "-test.benchtime=" + benchTime},
		turn:      turn,
		maxProcs:  runtime.GOMAXPROCS(0),
		processor: currentProcessor(),
		patience:  r.patienceWith(b),
		notPast:   r.lastMoment(),
	}
	if first.way == oneProcessor {
		both.maxProcs, both.bound = 1, true
	}
	var errs [2]error
	var running sync.WaitGroup
	for _, s := range rand.Perm(len(sides)) {
		own := both
		own.side = side(s)
		running.Go(func() { outputs[s], errs[s] = first.launcher.run(r.ctx, own) })
		if atOnce := canBind && first.timesCPU(); !atOnce {
			running.Wait()
		}
	}
	running.Wait()
	return outputs, cmp.Or(errs[base], errs[head])
}

// takeIn gives each job its pair of results.
func (r *runner) takeIn(b batch, d depth, outputs [2]output) error {
	for s, out := range outputs {
		if b.jobs[0].way == oneProcessor && b.iterations != pacing && d != atLength && out.ending == finished {
			r.report.raw[s].Write(out.text)
		}
	}
	for _, j := range b.jobs {
		var records [2]results.Record
		var took [2]time.Duration
		var errs []error
		whole := true
		for s, out := range outputs {
			at := slices.IndexFunc(out.records, func(record results.Record) bool { return record.Printed == j.target.printed[j.way] })
			if at >= 0 {
				records[s], took[s] = out.records[at], out.took[at]
			} else if whole {
				whole = false
				errs = append(errs, r.explainAbsence(j, b, side(s), out.ending, took[base]))
			}
		}
		if whole {
			j.hasStalled = false
		}
		if whole && d == atLength {
			forgiveStrays(records)
			errs = append(errs, j.addLong(records))
		} else if whole {
			errs = append(errs, r.add(j, b.iterations, records, took))
		}
		if err := errors.Join(errs...); err != nil {
			return err
		}
	}
	return nil
}

// explainAbsence deals with a job that has no result on a side. If the base has one, inBase is the time that it took.
func (r *runner) explainAbsence(j job, b batch, s side, end ending, inBase time.Duration) error {
	switch {
	case end == outOfTime:
	case end == stalled && !j.hasStalled:
		j.hasStalled = true // another of its batch may be the cause, or a pause of the machine
	case end == stalled:
		found := stall{benchmark: benchmark{pkg: j.run.Package, name: j.target.name}, side: s, patience: r.patienceWith(b), recurred: true}
		if s == head {
			found.inBase = inBase + j.launcher.startUp
		}
		r.report.stalls = append(r.report.stalls, found)
		j.setAside, j.outrun = noEnd, found.isRegression()
	case j.way == oneProcessor && !j.timesCPU():
		j.needsAll = true
	default:
		return fmt.Errorf("%s gave no result in the %v, although it had before", j.label, s)
	}
	return nil
}

func (r *runner) add(j job, iterations int, records [2]results.Record, took [2]time.Duration) error {
	wall := took[base] + took[head]
	if canBind && j.timesCPU() {
		wall = max(took[base], took[head])
	}
	j.spent += wall
	j.overhead[j.way] = wall
	if iterations == pacing {
		j.pace = newPace(records, took)
		j.pace.clock(j.pace.iterations, max(took[base], took[head])/pacingRuns, j.once)
		j.overhead[j.way] /= pacingRuns
		j.pace.settleWithin(r.budget)
		return nil
	}
	if iterations != asGiven {
		j.pace.clock(iterations, max(took[base], took[head]), j.once)
		setsThePace := j.way == oneProcessor || j.needsAll
		counts := !setsThePace || j.pace.learn(iterations, records)
		j.pace.settleWithin(r.budget)
		j.overhead[j.way] = max(wall-2*j.pace.timeOf(iterations), 0)
		if !counts {
			return nil
		}
	}
	for _, record := range records {
		if value, has := record.Values[j.unit()]; has && value == 0 && results.IsTime(j.unit()) {
			j.setAside = "its time rounds to zero, as if it ignored b.N"
			return nil
		}
	}
	forgiveStrays(records)
	return errors.Join(j.add(j.way, base, records[base]), j.add(j.way, head, records[head]))
}

// forgiveStrays makes a pair's allocations equal where the runtime may have made the difference. It allocates a
// little of its own once a goroutine has run long enough to be preempted, and few iterations do not round that away.
func forgiveStrays(records [2]results.Record) {
	const timeSlice = 10 * time.Millisecond
	strays := map[string]float64{"allocs/op": 4, "B/op": 512} // in one run
	iterations := float64(records[head].Iterations)
	before, after := records[base].Values, records[head].Values
	if iterations*max(before["ns/op"], after["ns/op"]) < float64(timeSlice) {
		return
	}
	for unit, most := range strays {
		_, isInBase := before[unit]
		_, isInHead := after[unit]
		if isInBase && isInHead && iterations*math.Abs(after[unit]-before[unit]) <= most {
			after[unit] = before[unit]
		}
	}
}
