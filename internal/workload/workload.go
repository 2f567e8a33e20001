// Package workload generates seeded networks and series in the shapes of real
// applications. A seed means the same on every platform.
package workload

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A Workload is a network and its cumulative subproblems, all of them feasible
// unless a search that was recorded met some that are not.
type Workload struct {
	Network *solvers.Network
	Steps   [][]solvers.Change
}

// A Family is a shape of network with the changes that its application makes.
type Family struct {
	Name  string
	About string
	// The usual size. A generated network has about the arcs asked for.
	Arcs, Steps int

	build func(*builder)
}

// Families lists every family.
var Families = []Family{
	{"branch-dense", "branch and bound on a fixed-charge transportation problem", 5000, 2000, branchDense},
	{"branch-sparse", "branch and bound on a fixed-charge road network", 3000, 2000, branchSparse},
	{"clustering", "points dealt evenly to centres that move", 100_000, 6, clustering},
	{"fleet", "vehicles in a time-space network; a tenth of the costs change", 30_000, 6, fleet},
	{"lagrange", "Lagrangian prices on one commodity of a multicommodity grid", 4000, 60, lagrange},
	{"matching", "assignment; all costs are made finer", 80_000, 3, matching},
	{"pictures-blend", "transport between histograms; all demands change a little", 400_000, 4, pictures(10)},
	{"pictures-unrelated", "transport between histograms; all demands change wholly", 230_000, 6, pictures(100)},
	{"planning", "multi-period production with stock; demand scenarios", 40_000, 8, planning},
	{"points", "assignment between points that drift", 62_500, 5, points},
	{"repriced-5", "NETGEN; all costs move within 5%", 64_000, 4, repriced(5)},
	{"repriced-50", "NETGEN; all costs move within 50%", 64_000, 4, repriced(50)},
	{"road-costs", "a road map; a tenth of the costs change", 30_000, 6, roadCosts},
	{"road-supplies", "a road map; all 16 supplies change", 30_000, 20, roadSupplies},
	{"scheduler", "tasks that arrive and end, as nodes and arcs", 8000, 200, scheduler},
	{"cluster-costs", "tasks on racks of machines; a tenth of the costs change", 70_000, 6, clusterCosts},
	{"torus", "one large flow round a torus; all costs move within 5%", 50_000, 3, torus},
	{"tracking", "detections linked into tracks; a tenth of the costs change", 100_000, 4, tracking},
	{"unwrapping", "unit flows on a grid; all supplies are redrawn", 67_000, 5, unwrapping},
}

// Find returns the family of a name.
func Find(name string) (Family, error) {
	var names []string
	for _, f := range Families {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Family{}, fmt.Errorf("unknown family %q; the families are %s", name, strings.Join(names, ", "))
}

// MinArcs is the least size at which every family has its shape.
const MinArcs = 200

// Generate makes a workload of f's size.
func (f Family) Generate(seed uint64) (Workload, error) { return f.generateBy(primal.New, seed) }

// generateBy gives the same with any method.
func (f Family) generateBy(method solvers.Factory, seed uint64) (Workload, error) {
	if f.Arcs < MinArcs || f.Arcs > solvers.MaxArcs/2 || f.Steps < 1 {
		return Workload{}, fmt.Errorf("%s needs from %d to %d arcs, and at least one step", f.Name, MinArcs, solvers.MaxArcs/2)
	}
	b := &builder{Rand: rand.New(rand.NewPCG(seed, 0)), method: method, seed: seed, arcs: f.Arcs, steps: f.Steps}
	b.Network = new(solvers.Network)
	f.build(b)
	return b.Workload, b.err
}

type builder struct {
	Workload
	*rand.Rand
	method      solvers.Factory // for a search that is recorded
	seed        uint64
	arcs, steps int // as asked for
	err         error
}

func (b *builder) between(low, high int) int64 { return int64(low + b.IntN(high-low+1)) }

// nodes adds nodes with one supply each, and returns the first.
func (b *builder) nodes(count int, supply int64) int {
	first := len(b.Network.Supply)
	b.Network.Supply = append(b.Network.Supply, slices.Repeat([]int64{supply}, count)...)
	return first
}

func (b *builder) arc(from, to int, upper, cost int64) {
	b.Network.Arcs = append(b.Network.Arcs, solvers.Arc{From: int32(from), To: int32(to), Upper: upper, Cost: cost})
}

// eachStep fills the series.
func (b *builder) eachStep(step func() []solvers.Change) {
	for range b.steps {
		b.Steps = append(b.Steps, step())
	}
}

// reprice moves one in so many costs in each step, to within a percentage of the base network's.
func (b *builder) reprice(oneIn, percent int) {
	b.eachStep(func() (step []solvers.Change) {
		for i, a := range b.Network.Arcs {
			if b.IntN(oneIn) == 0 {
				step = append(step, solvers.SetCost(i, a.Cost+a.Cost*b.between(-10*percent, 10*percent)/1000))
			}
		}
		return step
	})
}

// resupply gives the base network, and then each step, the supplies that draw returns.
func (b *builder) resupply(draw func() []int64) {
	last := draw()
	b.Network.Supply = last
	b.eachStep(func() (step []solvers.Change) {
		next := draw()
		for v, supply := range next {
			if supply != last[v] {
				step = append(step, solvers.SetSupply(v, supply))
			}
		}
		last = next
		return step
	})
}

// shares divides a total in proportion to weights, and gives the last the remainder.
func shares(total int64, weights []int64) []int64 {
	var sum int64
	for _, w := range weights {
		sum += w
	}
	parts, left := make([]int64, len(weights)), total
	for i, w := range weights {
		parts[i] = total * w / sum
		left -= parts[i]
	}
	parts[len(parts)-1] += left
	return parts
}

func root(x int) int { return max(int(math.Sqrt(float64(x))), 2) }
