package refine

import (
	"context"

	"github.com/netreopt/netreopt/internal/exact"
)

// refine is exact.Solve. That starts again after an interruption, so the next call
// gets twice as far whatever its deadline, and short calls reach the answer in the end.
func (s *Solver) refine(ctx context.Context, problem exact.Problem, guess exact.Guess) (*exact.Answer, error) {
	patient := &patientContext{Context: ctx, grace: s.grace}
	answer, err := exact.Solve(patient, problem, guess)
	s.grace = 0
	if err != nil {
		s.grace = 2 * patient.looks
	}
	return answer, err
}

// A patientContext has no error for its first looks.
type patientContext struct {
	context.Context
	looks, grace int
}

func (c *patientContext) Err() error {
	c.looks++
	if c.looks <= c.grace {
		return nil
	}
	return c.Context.Err()
}
