//go:build !purego

package labeling

import "github.com/netreopt/netreopt/solvers/internal/stars"

// offerAssembly is offerPlain with no branch but the loop's. It writes an offer for every spoke, and keeps those that count.
//
//go:noescape
func offerAssembly(dst *offer, spokes []stars.Spoke, distance, potential *int64, own, sign, radius, limit int64) (count int)
