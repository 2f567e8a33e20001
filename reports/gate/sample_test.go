package gate

import (
	"testing"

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
