package basis

import (
	"context"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

func TestTheRulesTakeEverLongerTurns(t *testing.T) {
	var b Basis
	b.Tie(&model.Data{})
	guard := b.Guard()
	count := func(progress bool) {
		if err := guard.Count(context.Background(), progress); err != nil {
			t.Fatal(err)
		}
	}
	turn := func() (pivots int) {
		for rule := guard.Stalled(); guard.Stalled() == rule; pivots++ {
			count(false)
		}
		return pivots
	}
	got := []int{turn(), turn(), turn(), turn(), turn()}
	if want := []int{100, 200, 300, 400, 700}; !slices.Equal(got, want) {
		t.Errorf("the turns are %v pivots, want %v", got, want)
	}
	count(true)
	if guard.Stalled() {
		t.Error("Bland's rule is still in force after progress")
	}
}
