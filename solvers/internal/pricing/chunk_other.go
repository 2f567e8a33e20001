//go:build !amd64 || purego

package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

func cheapestAssembly(*model.Link, *tree.Place, int, *int64, int64, int) (int32, int64) {
	panic("no vector form")
}
