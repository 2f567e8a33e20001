package model

import (
	"slices"
	"testing"
)

func TestASampleDoesNotFallInStepWithAPattern(t *testing.T) {
	for period := 2; period <= 8; period++ {
		for stride := period; stride < 3000; stride += period {
			const count = 31
			first := 0
			for arc := range Sample(count*stride, stride) {
				first += int(Flag(int(arc)%period == 0))
			}
			if first > count-3 {
				t.Errorf("with a stride of %d, %d of %d are first in a pattern of %d", stride, first, count, period)
			}
		}
	}
}

func TestAStrideOfOneYieldsAll(t *testing.T) {
	if got := slices.Collect(Sample(4, 1)); !slices.Equal(got, []int32{0, 1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}
