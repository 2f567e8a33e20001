package auto

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// Switches records which strategies have followed which.
type Switches struct {
	mutex sync.Mutex
	seen  map[string]bool
}

func (s *Switches) Seen() []string { return slices.Sorted(maps.Keys(s.seen)) }

var names = [...]string{
	undecided: "start", trialPivots: "trialPivots", warmPivots: "warmPivots", workingSet: "workingSet", warmPaths: "warmPaths",
	freshPaths: "freshPaths", freshDual: "freshDual", freshPrimal: "freshPrimal", costScaling: "costScaling", lastPivots: "lastPivots",
}

// Restless is a factory of solvers whose limits are so low that small networks
// meet every strategy. The limits differ from network to network.
func (s *Switches) Restless(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m, code := newMethod(data), len(data.Links)+7*len(data.Supply)
		pick := func(options ...int) int {
			choice := options[code%len(options)]
			code = code/len(options) + len(data.Links)
			return choice
		}
		m.limits = limits{
			denseDegree: pick(1, 1000, 1000), manyViolated: pick(1, 4), pathsNodes: pick(0, 0, 1000), scalingNodes: pick(0, 1000),
			trial: int64(pick(0, 1, 8)), usual: int64(pick(1, 20, 600)), crawl: int64(pick(1, 10, 1500)),
			warmShare: int64(pick(2, 16, 1000)), fewTerminals: pick(1, 32),
		}
		m.costs.large = pick(0, 0, 1) == 1
		m.watch = func(from, to strategy) {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if s.seen == nil {
				s.seen = map[string]bool{}
			}
			s.seen[fmt.Sprint(names[from], " ", names[to])] = true
		}
		return m
	})
}
