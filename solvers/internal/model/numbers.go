package model

import "slices"

// numbers maps the user's numbers for nodes, or arcs, to indexes in the Data.
// The map is in pages, and a page goes when its numbers have all been removed.
type numbers struct {
	count int // that have been given out
	inUse int // once the map is built

	// Until the map is built, each number is its index.
	built     bool
	directory []int32 // by page of numbers: its page in indexes, or None
	indexes   []int32
	live      []int32 // by page in indexes
	unused    []int32 // pages in indexes
}

const pageSize = 128

func (n *numbers) copyFrom(src *numbers) {
	n.count, n.inUse, n.built = src.count, src.inUse, src.built
	Copy(&n.directory, src.directory)
	Copy(&n.indexes, src.indexes)
	Copy(&n.live, src.live)
	Copy(&n.unused, src.unused)
}

// living returns how many numbers are in use.
func (n *numbers) living() int {
	if n.built {
		return n.inUse
	}
	return n.count
}

// all yields each number that is in use, with its index. The map must be built.
func (n *numbers) all(yield func(number int, index int32) bool) {
	for i, page := range n.directory {
		for j := 0; page != None && j < pageSize; j++ {
			index := n.indexes[int(page)*pageSize+j]
			if index != None && !yield(i*pageSize+j, index) {
				return
			}
		}
	}
}

// index returns None for a number that is not in use.
func (n *numbers) index(number int) int32 {
	switch {
	case uint(number) >= uint(n.count):
		return None
	case !n.built:
		return int32(number)
	}
	page := n.directory[uint(number)/pageSize]
	if page == None {
		return None
	}
	return n.indexes[uint(page)*pageSize+uint(number)%pageSize]
}

func (n *numbers) build() {
	if !n.built {
		n.built = true
		for number := range n.count {
			n.set(number, int32(number))
		}
	}
}

// set maps a number to an index or None, and returns what it had.
func (n *numbers) set(number int, index int32) (old int32) {
	for len(n.directory) <= number/pageSize {
		n.directory = append(n.directory, None)
	}
	page := &n.directory[number/pageSize]
	if *page == None {
		if len(n.unused) == 0 {
			n.unused, n.live = append(n.unused, int32(len(n.live))), append(n.live, 0)
			for range pageSize {
				n.indexes = append(n.indexes, None)
			}
		}
		*page, n.unused = n.unused[len(n.unused)-1], n.unused[:len(n.unused)-1]
	}
	entry := &n.indexes[int(*page)*pageSize+number%pageSize]
	old, *entry = *entry, index
	gain := Flag(index != None) - Flag(old != None)
	n.inUse += int(gain)
	if n.live[*page] += gain; n.live[*page] == 0 {
		n.unused, *page = append(n.unused, *page), None
	}
	return old
}

// renumber replaces each index by its rank.
func (n *numbers) renumber(rank []int32) {
	n.build()
	for i, index := range n.indexes {
		if index != None {
			n.indexes[i] = rank[index]
		}
	}
}

// packed returns a copy with each index replaced by its rank, and no unused pages.
func (n *numbers) packed(rank []int32) numbers {
	p := numbers{count: n.count, built: true, directory: slices.Repeat([]int32{None}, len(n.directory))}
	for number, index := range n.all {
		p.set(number, rank[index])
	}
	return p
}
