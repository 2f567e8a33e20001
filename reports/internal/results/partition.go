package results

import "slices"

// A partition puts each row in one of some parts, which are numbered as they first occur.
type partition struct {
	of    []int32
	count int
}

func partitionOf[T comparable](keys []T) partition {
	p := partition{of: make([]int32, len(keys))}
	numbers := map[T]int32{}
	for row, key := range keys {
		number, known := numbers[key]
		if !known {
			number = int32(len(numbers))
			numbers[key] = number
		}
		p.of[row] = number
	}
	p.count = len(numbers)
	return p
}

// by returns the partition of so many rows by the cells of all of some columns.
func by(rows int, columns ...*column) partition {
	p := partition{of: make([]int32, rows), count: 1}
	for _, c := range columns {
		p = p.and(c.partition)
	}
	return p
}

// and has a part for each pair of parts that some row is in.
func (p partition) and(other partition) partition {
	if p.count == 1 {
		return other
	}
	pairs := make([]int64, len(p.of))
	for row := range pairs {
		pairs[row] = int64(p.of[row])<<32 | int64(other.of[row])
	}
	return partitionOf(pairs)
}

// follows reports whether the rows of each of the leader's parts are all in one of p's.
func (p partition) follows(leader partition) bool { return leader.and(p).count == leader.count }

func (p partition) sizes() []int {
	sizes := make([]int, p.count)
	for _, part := range p.of {
		sizes[part]++
	}
	return sizes
}

func (p partition) parts() []int {
	parts := make([]int, p.count)
	for part := range parts {
		parts[part] = part
	}
	return parts
}

// firsts returns a row of each part.
func (p partition) firsts() []int {
	rows := make([]int, p.count)
	for row, part := range slices.Backward(p.of) {
		rows[part] = row
	}
	return rows
}

func (p partition) tellsAllApart() bool { return p.count == len(p.of) }

// largest returns the part that has the most rows.
func (p partition) largest() int {
	sizes := p.sizes()
	return slices.Index(sizes, slices.Max(sizes))
}
