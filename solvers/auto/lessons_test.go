package auto

import (
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// A pupil is a method that learns from made-up efforts. Its network has no flow, so every contender may be tried.
type pupil struct {
	*method
	random *rand.Rand
}

const pupilsFreshEffort = 5_000_000

func newPupil(t *testing.T) pupil {
	var m *method
	n := &solvers.Network{Supply: make([]int64, 300), Arcs: []solvers.Arc{{From: 0, To: 1, Upper: 1}}}
	if _, err := model.New(n, func(data *model.Data) model.Method { m = newMethod(data); return m }); err != nil {
		t.Fatal(err)
	}
	m.ensureState()
	m.memory.freshEffort = pupilsFreshEffort
	return pupil{m, rand.New(rand.NewPCG(1, 2))}
}

// study goes through solves whose efforts vary widely about a mean for each opening. It returns the sum of those means.
func (p pupil) study(batch model.Batch, solves int, mean func(strategy) int64) (total int64) {
	for range solves {
		p.open(batch)
		effort := mean(p.solve.opening)
		total += effort
		p.learn(p.random.Int64N(2 * effort))
	}
	return total
}

func only(best strategy, effort, others int64) func(strategy) int64 {
	return func(s strategy) int64 {
		switch s {
		case best:
			return effort
		case freshStart:
			return pupilsFreshEffort
		}
		return others
	}
}

var oneBound, oneCost = model.Batch{Bounds: 1}, model.Batch{Costs: 1}

func TestEachContenderCanBecomeTheFavourite(t *testing.T) {
	const solves, quick, slow = 3000, 400_000, 2_000_000
	for _, batch := range []model.Batch{oneBound, oneCost, {Costs: 1, Supplies: 2}} {
		for _, c := range contenders[classOf(batch).kind] {
			p := newPupil(t)
			p.study(batch, solves, only(c.strategy, quick, slow))
			// From here on, trials are all that is lost.
			if total := p.study(batch, solves, only(c.strategy, quick, slow)); total > solves*quick*110/100 {
				t.Errorf("%+v: %.2f times the effort of %s alone", batch, float64(total)/solves/quick, names[c.strategy])
			}
		}
	}
}

func TestTrialsCostLittleWhenThePriorIsRight(t *testing.T) {
	const quick = 400_000
	for _, slow := range []int64{2 * quick, 10 * quick} {
		for solves, most := range map[int]float64{200: 1.15, 5000: 1.05} {
			total := newPupil(t).study(oneBound, solves, only(dualPivots, quick, slow))
			if ratio := float64(total) / float64(solves) / quick; ratio <= 1 || ratio > most {
				t.Errorf("%d solves, with others at %d: %.3f times the least effort; want some trials, and at most %v", solves, slow, ratio, most)
			}
		}
	}
}

func TestTheOpeningFollowsASeriesThatDrifts(t *testing.T) {
	p := newPupil(t)
	for _, best := range []strategy{shortestPaths, dualPivots, primalPivots} {
		const quick, slow, last = 100_000, 1_000_000, 500
		p.study(oneBound, 4000, only(best, quick, slow))
		if total := p.study(oneBound, last, only(best, quick, slow)); total > last*quick*3/2 {
			t.Errorf("%.1f times the effort of %s alone", float64(total)/last/quick, names[best])
		}
	}
}

func TestClassesLearnApart(t *testing.T) {
	p, large := newPupil(t), model.Batch{Bounds: 500}
	for range 500 {
		p.study(oneBound, 1, only(dualPivots, 1000, 50_000))
		p.study(large, 1, only(freshStart, pupilsFreshEffort, 4*pupilsFreshEffort))
	}
	for batch, want := range map[model.Batch]strategy{oneBound: dualPivots, large: freshStart} {
		if got := p.memory.lessonsOn(classOf(batch)).favourite; got != want {
			t.Errorf("%+v: the favourite is %s, want %s", batch, names[got], names[want])
		}
	}
}
