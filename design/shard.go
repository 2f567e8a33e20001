package design

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Shard is the Index-th of Count parts of a study, counting from one. The
// zero Shard is the whole.
//
// Shards split by base problem. A difference between machines then falls among
// the differences between base problems, and biases no comparison of solvers.
type Shard struct{ Index, Count int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", max(s.Index, 1), max(s.Count, 1)) }

// MarshalText writes the shard as I/N.
func (s Shard) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads I/N.
func (s *Shard) UnmarshalText(text []byte) error {
	first, second, _ := strings.Cut(string(text), "/")
	index, _ := strconv.Atoi(first)
	count, _ := strconv.Atoi(second)
	if index < 1 || index > count {
		return fmt.Errorf("%q is not I/N with I from 1 to N", text)
	}
	*s = Shard{index, count}
	return nil
}

// CheckShard reports a shard that the plan cannot have.
func (p *Plan) CheckShard(s Shard) error {
	if s.Count > len(p.bases) {
		return fmt.Errorf("%d shards are too many for %d base problems", s.Count, len(p.bases))
	}
	if s == (Shard{}) {
		return nil
	}
	return s.UnmarshalText(fmt.Appendf(nil, "%d/%d", s.Index, s.Count))
}

// shardRuns deals the base problems out in turn, so that each shard gets its
// share of every class and size.
func (p *Plan) shardRuns(s Shard) []run {
	own := map[*base]bool{}
	for i, b := range p.bases {
		own[b] = s.Count == 0 || i%s.Count == s.Index-1
	}
	return slices.DeleteFunc(slices.Clone(p.runs), func(r run) bool { return !own[r.base] })
}
