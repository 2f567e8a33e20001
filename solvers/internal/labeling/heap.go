package labeling

// A heap keeps the nearest waiting node first. container/heap would allocate
// on every push.
type heap []offer

func (h *heap) push(e offer) {
	*h = append(*h, e)
	items := *h
	i := len(items) - 1
	for i > 0 && items[(i-1)/2].distance > e.distance {
		items[i] = items[(i-1)/2]
		i = (i - 1) / 2
	}
	items[i] = e
}

func (h *heap) pop() offer {
	items := *h
	top, moved := items[0], items[len(items)-1]
	items = items[:len(items)-1]
	*h = items
	if len(items) == 0 {
		return top
	}
	i := 0
	for child := 1; child < len(items); child = 2*i + 1 {
		if child+1 < len(items) && items[child+1].distance < items[child].distance {
			child++
		}
		if items[child].distance >= moved.distance {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = moved
	return top
}
