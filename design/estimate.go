package design

import (
	"context"
	"errors"
	"time"
)

// Estimate guesses how long Record will take over a shard. It tries the first
// few subproblems of a random sample of the runs, for about two seconds.
func (p *Plan) Estimate(ctx context.Context, shard Shard) (time.Duration, error) {
	const budget, probeSteps = 2 * time.Second, 10
	runs := p.shardRuns(shard)
	bench := workbench{timeout: p.study.Timeout}
	defer bench.clear()
	var total time.Duration
	probed := 0
	for start := time.Now(); probed < len(runs) && time.Since(start) < budget; probed += len(p.study.Solvers) {
		full := runs[probed].params.Steps
		short := *runs[probed].series
		short.params.Steps = min(full, probeSteps)
		building := time.Now()
		if err := bench.load(&short); err != nil {
			return 0, err
		}
		total += time.Since(building)
		for _, solver := range p.study.Solvers {
			once, pass, err := bench.probe(ctx, solver)
			if err != nil {
				return 0, errors.Join(errors.New("solver "+solver.Name+" failed a trial run"), err)
			}
			pass = pass * time.Duration(full) / time.Duration(short.params.Steps)
			if total += once + max(pass, p.study.BenchTime); solver.New != nil {
				// A pass with proofs comes first.
				total += pass + time.Duration(full*len(bench.inputs.network.Arcs))*proofTimePerArc
			}
		}
	}
	return time.Duration(float64(total) / float64(max(probed, 1)) * float64(len(runs))), nil
}

const proofTimePerArc = 20 * time.Nanosecond

// probe returns the time that a run spends once, and on each pass of the loaded series.
func (w *workbench) probe(ctx context.Context, solver Solver) (once, pass time.Duration, err error) {
	if solver.New == nil {
		call, err := w.caller(ctx, solver.Command)
		if err != nil {
			return 0, 0, err
		}
		start := time.Now()
		reply, err := call()
		return max(time.Since(start)-reply.Reopt, 0), reply.Reopt, err
	}
	ctx, _, stop := w.watch(ctx)
	defer stop()
	start := time.Now()
	t, err := certify(ctx, solver.New, w.inputs)
	if err != nil {
		return 0, 0, err
	}
	once = time.Since(start)
	t.start.Restore()
	for step := 1; step <= len(t.steps) && err == nil; step++ {
		err = t.advance(ctx, step)
	}
	return once, time.Since(start) - once, err
}
