package design

import (
	"context"
	"testing"
	"time"

	"github.com/netreopt/netreopt/design/internal/measure"
	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/workload"
)

// A workbench builds a series when the first of its runs comes, and holds no other.
type workbench struct {
	timeout time.Duration
	series  *series
	inputs  *measure.Inputs
}

func (s *series) workload() (w workload.Workload, err error) {
	if s.base.own != nil {
		return s.base.own()
	}
	if w.Network, err = s.base.network(); err == nil {
		w.Steps, err = gen.Series(w.Network, s.params)
	}
	return w, err
}

func (w *workbench) load(s *series) error {
	if w.series == s {
		return nil
	}
	w.clear()
	built, err := s.workload()
	if err == nil {
		w.hold(s, built)
	}
	return err
}

func (w *workbench) hold(s *series, built workload.Workload) {
	w.clear()
	w.series, w.inputs = s, measure.NewInputs(built.Network, built.Steps)
}

func (w *workbench) clear() {
	w.inputs.Remove()
	w.series, w.inputs = nil, nil
}

func (w *workbench) run(solver Solver) measure.Run {
	return measure.Run{Inputs: w.inputs, New: solver.New, Command: solver.Command, Timeout: w.timeout}
}

func (w *workbench) measure(ctx context.Context, b *testing.B, r run) (*measure.Trial, error) {
	if err := w.load(r.series); err != nil {
		return nil, err
	}
	return w.run(r.solver).Measure(ctx, b)
}
