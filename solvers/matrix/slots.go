package matrix

// A side gives each row, or each column, a slot that it keeps from one problem to the next.
// A newcomer takes the slot of one that has left, so the network seldom changes its shape.
type side struct {
	slots  []int       // by place in the problem
	places []int       // by slot; vacant if it has none
	byKey  map[int]int // slots

	amounts []float64 // by slot
	total   float64
}

const vacant = -1

// isWasteful reports whether most slots would be vacant.
func (s *side) isWasteful(count int) bool {
	const slack = 16
	return len(s.places) > slack+2*count
}

// seat finds the slots for a problem. Nil keys are the places, and nil amounts are ones.
func (s *side) seat(count int, keys []int, amounts []float64) {
	keyOf := func(place int) int {
		if keys == nil {
			return place
		}
		return keys[place]
	}
	for slot := range s.places {
		s.places[slot] = vacant
	}
	s.slots = s.slots[:0]
	for place := range count {
		slot, isKnown := s.byKey[keyOf(place)]
		if isKnown && s.places[slot] == vacant {
			s.places[slot] = place
		} else {
			slot = vacant
		}
		s.slots = append(s.slots, slot)
	}
	if s.byKey == nil {
		s.byKey = make(map[int]int, count)
	}
	clear(s.byKey)
	free := 0
	for place, slot := range s.slots {
		if slot == vacant {
			free = s.nextVacant(free)
			s.slots[place], s.places[free] = free, place
		}
		s.byKey[keyOf(place)] = s.slots[place]
	}
	s.amounts, s.total = s.amounts[:0], 0
	for slot := range s.places {
		s.amounts = append(s.amounts, s.amount(slot, amounts))
		s.total += s.amounts[slot]
	}
}

// nextVacant adds a slot if none from a given one on is vacant.
func (s *side) nextVacant(slot int) int {
	for slot < len(s.places) && s.places[slot] != vacant {
		slot++
	}
	if slot == len(s.places) {
		s.places = append(s.places, vacant)
	}
	return slot
}

// amount returns a slot's, of those that a problem has by place.
func (s *side) amount(slot int, amounts []float64) float64 {
	switch place := s.places[slot]; {
	case place == vacant:
		return 0
	case amounts == nil:
		return 1
	default:
		return amounts[place]
	}
}
