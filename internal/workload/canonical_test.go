package workload

import (
	"reflect"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
)

func TestRecordedSearchesDoNotFollowTheMethod(t *testing.T) {
	for _, name := range []string{"branch-dense", "branch-sparse", "lagrange"} {
		family, _ := Find(name)
		family.Arcs, family.Steps = 800, min(family.Steps, 300)
		for seed := range uint64(4) {
			want, err := family.Generate(seed)
			if err != nil {
				t.Fatal(err)
			}
			for i, method := range []solvers.Factory{auto.New, dual.New, kilter.New} {
				if got, err := family.generateBy(method, seed); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s, seed %d: method %d gives another series, or %v", name, seed, i, err)
				}
			}
		}
	}
}
