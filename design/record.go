package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/netreopt/netreopt/design/internal/journal"
	"github.com/netreopt/netreopt/design/internal/measure"
)

// A Recording says where [Plan.Record] writes, and what.
type Recording struct {
	Dir     string
	Shard   Shard
	Version string // of the program, for the record

	// Progress, if set, is called before the first run and after each one.
	// failure is why the run got no time.
	Progress func(finished, total int, failure error)
}

// ResultsFiles lists the results files in a folder.
func ResultsFiles(dir string) []string { return journal.Files(dir) }

// CheckRecording reports what Record would refuse, and writes nothing.
func (p *Plan) CheckRecording(r Recording) error {
	header, err := p.header(r.Shard)
	if err != nil {
		return err
	}
	return journal.CheckFolder(r.Dir, header)
}

func (p *Plan) header(shard Shard) (journal.Header, error) {
	identity, err := p.study.identity()
	definition, unwritable := p.study.Definition()
	return journal.Header{Study: identity, Shard: shard.String(), Definition: definition, Planned: plannedLines(benchmarkName, p.cells)},
		cmp.Or(p.CheckShard(shard), err, unwritable)
}

// Record runs the same benchmarks as [Study.Run] outside go test, and appends
// each result to a file as it comes. Called again, it makes only the runs that
// have no result yet. A run that fails is recorded as such, and is no error.
func (p *Plan) Record(ctx context.Context, r Recording) (err error) {
	header, err := p.header(r.Shard)
	if err != nil {
		return err
	}
	name := "results.txt"
	if r.Shard.Count > 1 {
		name = fmt.Sprintf("results-%d-of-%d.txt", r.Shard.Index, r.Shard.Count)
	}
	results, err := journal.Open(filepath.Join(r.Dir, name), header)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, results.Close()) }()
	progress := func(finished, total int, failure error) {
		if r.Progress != nil {
			r.Progress(finished, total, failure)
		}
	}

	runs := p.shardRuns(r.Shard)
	if len(results.Done) < len(runs) {
		if err := p.checkStoredInputs(r.Dir); err != nil {
			return err
		}
	}
	finished, opening := len(results.Done), journal.Machine(r.Version)+settings(p.study.Seed)
	progress(finished, len(runs), nil)
	testing.Init()
	setBenchTime(p.study.BenchTime)
	bench := workbench{timeout: p.study.Timeout}
	defer bench.clear()
	for _, one := range runs {
		name := benchmarkName + "/" + one.name()
		if results.Done[name] {
			continue
		}
		line, failure := bench.resultLine(ctx, name, one)
		if _, own := errors.AsType[*measure.OwnFault](failure); own || ctx.Err() != nil {
			return cmp.Or(ctx.Err(), failure)
		}
		if results.Failed[name] {
			opening += "# retried: " + name + "\n"
		}
		if err := results.Append(opening + line); err != nil {
			return err
		}
		if finished, opening = finished+1, ""; failure != nil {
			failure = fmt.Errorf("%s: %w", one.name(), failure)
		}
		progress(finished, len(runs), failure)
	}
	return nil
}

// checkStoredInputs refuses to add to results whose families another release generated otherwise.
// The study's identity covers every other input.
func (p *Plan) checkStoredInputs(dir string) error {
	if len(p.study.Families) == 0 {
		return nil
	}
	stored, err := journal.Metric(dir, measure.InputUnit)
	if err != nil {
		return err
	}
	var bench workbench
	defer bench.clear()
	for _, one := range p.runs {
		checksum, isStored := stored[benchmarkName+"/"+one.name()]
		if !isStored {
			continue
		}
		if err := bench.load(one.series); err != nil {
			return err
		}
		if checksum != float64(bench.inputs.CRC) {
			const refusal = "%s has results for %s from other inputs than this release generates; they can be reported on, but more runs need another folder"
			return fmt.Errorf(refusal, dir, one.base.name)
		}
	}
	return nil
}

func (w *workbench) resultLine(ctx context.Context, name string, r run) (line string, failure error) {
	result := testing.Benchmark(func(b *testing.B) {
		if _, failure = w.measure(ctx, b, r); failure != nil {
			b.FailNow()
		}
	})
	if failure != nil {
		return failedLine(name, failure), failure
	}
	if line = name + "\t" + result.String(); r.solver.New != nil {
		line += "\t" + result.MemString()
	}
	return line + "\n", nil
}
