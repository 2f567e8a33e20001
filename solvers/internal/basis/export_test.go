package basis

import "testing"

// AlwaysStall makes the solvers built during a test use Bland's rule throughout.
func AlwaysStall(t *testing.T) {
	usual := patience
	t.Cleanup(func() { patience = usual })
	patience = 0
}

// WithoutVectors runs f with the plain form of the search. It skips the test
// where there is no other form.
func WithoutVectors(t *testing.T, f func()) {
	if !useVectors {
		t.Skip("this build or processor has no vector form")
	}
	defer func() { useVectors = true }()
	useVectors = false
	f()
}
