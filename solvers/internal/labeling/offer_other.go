//go:build !amd64 || purego

package labeling

import "github.com/netreopt/netreopt/solvers/internal/stars"

func offerAssembly(*offer, []stars.Spoke, *int64, *int64, int64, int64, int64, int64) int {
	panic("no assembly form")
}
