package design

import (
	"context"
	"errors"
	"time"

	"github.com/netreopt/netreopt/internal/workload"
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
		short := *runs[probed].series
		short.params.Steps = min(short.params.Steps, probeSteps)
		building := time.Now()
		w, err := short.workload()
		if err != nil {
			return 0, err
		}
		total += time.Since(building)
		steps := time.Duration(max(runs[probed].params.Steps, len(w.Steps)))
		bench.hold(&short, workload.Workload{Network: w.Network, Steps: w.Steps[:min(len(w.Steps), probeSteps)]})
		for _, solver := range p.study.Solvers {
			once, step, proof, err := bench.run(solver).Probe(ctx)
			if err != nil {
				return 0, errors.Join(errors.New("solver "+solver.Name+" failed a trial run"), err)
			}
			total += once + steps*proof + max(steps*step, p.study.BenchTime)
		}
	}
	return time.Duration(float64(total) / float64(max(probed, 1)) * float64(len(runs))), nil
}
