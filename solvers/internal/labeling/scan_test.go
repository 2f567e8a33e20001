package labeling

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// The nodes are few, so that one tape often makes several offers to one of them.
func TestBothFormsMakeTheSameOffers(t *testing.T) {
	if !cpu.Vectors {
		t.Skip("there is only the plain form")
	}
	const nodes = 12
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 2000 {
		spread := int64(1) << random.IntN(59)
		number := func() int64 { return random.Int64N(2*spread) - spread }
		spokes := make([]stars.Spoke, random.IntN(40))
		for i := range spokes {
			spokes[i] = stars.Spoke{Cost: number(), To: random.Int32N(nodes), Dart: model.Dart(i)}
		}
		potential, distance := make([]int64, nodes), slices.Repeat([]int64{unreached}, nodes)
		for v := range potential {
			potential[v] = number()
			if v%2 == 0 {
				distance[v] = random.Int64N(2 * spread)
			}
		}
		own, sign, radius, limit := number(), random.Int64N(3)-1, random.Int64N(spread), int64(unreached)
		if round%2 == 0 {
			limit = radius + random.Int64N(spread)
		}

		want, wantDistance := make([]offer, len(spokes)+1), slices.Clone(distance)
		want = want[:offerPlain(want, spokes, wantDistance, potential, own, sign, radius, limit)]
		got := make([]offer, len(spokes)+1)
		got = got[:offerAssembly(&got[0], spokes, &distance[0], &potential[0], own, sign, radius, limit)]
		if !slices.Equal(got, want) || !slices.Equal(distance, wantDistance) {
			t.Fatalf("round %d: offers %v and distances %v, want %v and %v", round, got, distance, want, wantDistance)
		}
	}
}
