package gate

import (
	"testing"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

func TestOnlyTheRuntimesOwnAllocationsAreForgiven(t *testing.T) {
	for _, c := range []struct {
		iterations        int
		time, bytes, want float64
	}{
		{1, 45e6, 16, 0},
		{1, 45e6, 4096, 4096},
		{1, 100, 16, 16},
		{1000, 45e3, 16, 16},
	} {
		record := func(bytes float64) results.Record {
			return results.Record{Iterations: c.iterations, Values: map[string]float64{"ns/op": c.time, "B/op": bytes}}
		}
		pair := [2]results.Record{record(0), record(c.bytes)}
		forgiveStrays(pair)
		if got := pair[head].Values["B/op"]; got != c.want {
			t.Errorf("%v: got %v B/op", c, got)
		}
	}
}

func TestAStallMustOutrunTheBase(t *testing.T) {
	for _, c := range []struct {
		stall
		want bool
	}{
		{stall{patience: 40, inBase: 4}, true},
		{stall{patience: 40, inBase: 6}, false},
		{stall{patience: 40, inBase: 6, recurred: true}, true},
		{stall{patience: 40, inBase: 20, recurred: true}, false},
		{stall{patience: 40, recurred: true}, false},
	} {
		if c.isRegression() != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestABatchPaysForOneEntry(t *testing.T) {
	own, dear := new(launcher), entry{"BenchmarkDear", time.Second}
	var jobs []job
	for i := range 12 {
		c := &cell{launcher: own}
		if i%3 == 0 {
			c.entry = dear
		}
		jobs = append(jobs, job{c, oneProcessor})
	}
	batches := (&runner{length: time.Second}).batches(jobs, glance)
	for _, b := range batches {
		isDear := b.jobs[0].entry == dear
		if len(batches) != 2 || isDear != (len(b.jobs) == 4) || isDear != (b.cost > 2*dear.took) {
			t.Errorf("one of %d batches has %d jobs, and costs %v", len(batches), len(b.jobs), b.cost)
		}
	}
}
