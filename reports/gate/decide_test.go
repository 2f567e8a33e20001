package gate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// simulate gates twelve groups of two cells on a machine whose speed wanders
// and drifts, and on which one sample in twenty is disturbed. The first group is
// slower by a factor.
func simulate(t *testing.T, seed uint64, slowdown, noise float64) *Report {
	random := rand.New(rand.NewPCG(seed, 6))
	r := &Report{options: Options{Threshold: 0.05, Alpha: 0.05}}
	for i := range 12 {
		r.groups = append(r.groups, &group{name: fmt.Sprint(i), cells: []*cell{{name: fmt.Sprint(i)}, {name: fmt.Sprint(i)}}})
	}
	speed := 0.0
	measure := func(c *cell, _ bool) error {
		for _, s := range random.Perm(2) {
			speed += 0.0005 + 0.01*random.NormFloat64()
			time := math.Exp(speed + noise*random.NormFloat64())
			if random.IntN(20) == 0 {
				time *= 1 + 2*random.Float64()
			}
			if side(s) == head && c.name == "0" {
				time *= slowdown
			}
			c.samples.values[s] = append(c.samples.values[s], time)
		}
		return nil
	}
	if err := r.sample(measure, random.Shuffle, func(round, _ int) bool { return round < 100 }); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestErrorRates(t *testing.T) {
	const trials = 200
	for _, c := range []struct {
		slowdown    float64
		least, most int // alarms
	}{{1, 0, 1}, {0.8, 0, 1}, {1.05, 0, trials / 20}, {1.15, trials * 19 / 20, trials}} {
		alarms, blamed := 0, 0
		for seed := range uint64(trials) {
			r := simulate(t, seed, c.slowdown, 0.03)
			for i, g := range r.groups {
				if g.outcome == regressed && i == 0 {
					alarms++
				} else if g.outcome == regressed {
					blamed++
				}
			}
		}
		if alarms < c.least || alarms > c.most || blamed > 1 {
			t.Errorf("slowdown %v: %d alarms in %d, and %d for other groups; want %d to %d, and none", c.slowdown, alarms, trials, blamed, c.least, c.most)
		}
	}
}

func TestMoreRoundsOnlyWhileUndecided(t *testing.T) {
	r := simulate(t, 1, 1, 0.5)
	if r.outcome() != undecided || r.rounds != 100 {
		t.Errorf("on a wild machine: %v after %d rounds, want undecided after 100", r.outcome(), r.rounds)
	}
	r = simulate(t, 1, 2, 0.001)
	if r.outcome() != regressed || r.rounds == 100 || r.groups[0].pairs > looks[1] {
		t.Errorf("on a quiet machine: %v after %d rounds, with %d pairs for the slow group", r.outcome(), r.rounds, r.groups[0].pairs)
	}
}

// On one processor a lock costs nothing, and a second goroutine gains nothing.
func TestRunsInTurnOverruleSharedOnes(t *testing.T) {
	for _, c := range []struct {
		shared, apart float64
		want          outcome
	}{{1, 1.6, regressed}, {1.1, 0.6, passed}, {1.1, 1.1, regressed}, {1, 1, passed}} {
		random, one := rand.New(rand.NewPCG(1, 1)), new(cell)
		r := &Report{options: Options{Threshold: 0.05, Alpha: 0.05}, groups: []*group{{cells: []*cell{one}}}}
		draw := func(s *series, ratio, noise float64) {
			s.values = [2][]float64{append(s.values[base], 1), append(s.values[head], ratio*math.Exp(noise*random.NormFloat64()))}
		}
		err := r.sample(func(_ *cell, withApart bool) error {
			if draw(&one.samples, c.shared, 0.02); withApart {
				draw(&one.apart, c.apart, 0.15)
			}
			return nil
		}, random.Shuffle, func(round, _ int) bool { return round < 100 })
		if err != nil || r.outcome() != c.want {
			t.Errorf("%+v: got %v, %v", c, r.outcome(), err)
		}
	}
}
