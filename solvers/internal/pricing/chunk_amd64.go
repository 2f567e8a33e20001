//go:build !purego

package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// cheapestAssembly is cheapest, for a positive multiple of four arcs.
//
//go:noescape
func cheapestAssembly(links *model.Link, places *tree.Place, count int, potential *int64, limit int64, ahead int) (index int32, price int64)
