package marriage

// seating is what one block knows of the receivers: for each, the best visitors
// that it has heard of, in a heap with the worst on top.
type seating struct {
	// cutoff is by receiver: a proposer of a greater rank is refused.
	cutoff []int32
	rooms  []room
	seats  []seat
}

type room struct{ first, filled, size int32 }

// seat is a visitor. Who is its slot if it is on this block, and otherwise its
// block's number for the receiver.
type seat struct{ rank, block, who int32 }

func newSeating(sizes []int32) seating {
	s := seating{cutoff: make([]int32, len(sizes)), rooms: make([]room, len(sizes))}
	var total int32
	for z, size := range sizes {
		s.rooms[z] = room{first: total, size: size}
		total += size
	}
	s.seats = make([]seat, total)
	return s
}

func (s *seating) clear() {
	for z := range s.rooms {
		s.rooms[z].filled, s.cutoff[z] = 0, never-1
	}
}

// admit seats a visitor who makes the cutoff, and returns the one who loses a seat.
func (s *seating) admit(z int32, visitor seat) (out seat, evicted bool) {
	r := &s.rooms[z]
	heap := s.seats[r.first : r.first+r.size]
	if r.filled == r.size {
		out, evicted = heap[0], true
		sink(heap, visitor)
	} else {
		at := r.filled
		for ; at > 0 && heap[(at-1)/2].rank < visitor.rank; at = (at - 1) / 2 {
			heap[at] = heap[(at-1)/2]
		}
		heap[at] = visitor
		r.filled++
	}
	if r.filled == r.size {
		s.cutoff[z] = heap[0].rank
	}
	return out, evicted
}

// evict removes one visitor who no longer makes the cutoff.
func (s *seating) evict(z int32) (out seat, evicted bool) {
	r := &s.rooms[z]
	heap := s.seats[r.first : r.first+r.filled]
	if r.filled == 0 || heap[0].rank <= s.cutoff[z] {
		return out, false
	}
	out = heap[0]
	if r.filled--; r.filled > 0 {
		sink(heap[:r.filled], heap[r.filled])
	}
	return out, true
}

// sink replaces the top of a heap.
func sink(heap []seat, visitor seat) {
	at := 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].rank > heap[child].rank {
			child++
		}
		if heap[child].rank < visitor.rank {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = visitor
}
