package basis

import "testing"

// AlwaysStall makes the solvers built during a test use Bland's rule throughout.
func AlwaysStall(t *testing.T) {
	usual := patience
	t.Cleanup(func() { patience = usual })
	patience = 0
}
