package anova

import (
	"encoding/binary"
	"fmt"
)

// The limits keep a fit within seconds and a few hundred megabytes.
const (
	MaxFactors = 10
	MaxColumns = 4000 // about the number of cells
	maxEntries = 30_000_000
)

// columns is the model matrix. A column marks the observations that have one
// combination of a term's levels, none of them a factor's first.
type columns struct {
	term []Term    // by column: the term that it is fitted under
	ones [][]int32 // by observation: its columns
}

func newColumns(d Design) (*columns, error) {
	c := &columns{ones: make([][]int32, len(d.Levels))}
	fitted, entries := map[Term]bool{}, 0
	var key []byte
	for _, term := range d.Terms {
		for margin := term; margin != 0; margin = (margin - 1) & term {
			if fitted[margin] {
				continue
			}
			fitted[margin] = true
			index := map[string]int32{}
		observations:
			for i, levels := range d.Levels {
				key = key[:0]
				for factor, level := range levels {
					if margin.Has(factor) && level == 0 {
						continue observations
					} else if margin.Has(factor) {
						key = binary.AppendUvarint(key, uint64(level))
					}
				}
				column, known := index[string(key)]
				if !known {
					column = int32(len(c.term))
					index[string(key)], c.term = column, append(c.term, term)
				}
				if len(c.term) > MaxColumns {
					return nil, fmt.Errorf("the design is too large to fit: the limit is %d parameters, about one for each combination of levels", MaxColumns)
				}
				if entries++; entries > maxEntries {
					return nil, fmt.Errorf("the design is too large to fit: the limit is %d observations times terms", maxEntries)
				}
				c.ones[i] = append(c.ones[i], column)
			}
		}
	}
	return c, nil
}

// A partition puts the observations in groups. Taking group means projects on it.
type partition struct {
	members [][]int

	// gram is the lower triangle of X'PX, for the model matrix X and that projection P.
	gram [][]float64
}

func (c *columns) partition(group []int) *partition {
	p := &partition{gram: make([][]float64, len(c.term))}
	for i, g := range group {
		for g >= len(p.members) {
			p.members = append(p.members, nil)
		}
		p.members[g] = append(p.members[g], i)
	}
	for column := range p.gram {
		p.gram[column] = make([]float64, column+1)
	}
	count := make([]float64, len(c.term))
	var present []int32
	for _, members := range p.members {
		present = present[:0]
		for _, i := range members {
			for _, column := range c.ones[i] {
				if count[column]++; count[column] == 1 {
					present = append(present, column)
				}
			}
		}
		for _, a := range present {
			share, row := count[a]/float64(len(members)), p.gram[a]
			for _, b := range present {
				if b <= a {
					row[b] += share * count[b]
				}
			}
		}
		for _, column := range present {
			count[column] = 0
		}
	}
	return p
}

// means returns each observation's group mean.
func (p *partition) means(y []float64) []float64 {
	means := make([]float64, len(y))
	for _, members := range p.members {
		sum := 0.0
		for _, i := range members {
			sum += y[i]
		}
		for _, i := range members {
			means[i] = sum / float64(len(members))
		}
	}
	return means
}
