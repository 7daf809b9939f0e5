package marriage

// seating is what one block knows of the receivers: for each, the best visitors
// that it has heard of, in a heap with the worst on top.
type seating struct {
	// cutoff is by receiver: a proposer of a greater rank is refused.
	cutoff  []int32
	rooms   []room
	benches []seat // of the receivers with several seats

	supervisors *supervision
	// By supervisor, spare is what is left of its limit, and bar is its own cutoff,
	// which a receiver's follows only when that receiver turns someone away.
	spare, bar []int32
	worst      tournament // of the receivers' heaps
}

// room is a receiver, in half a cache line. If it has one seat, that is here too.
type room struct {
	host, hostID        int32
	first, filled, size int32
	only                [1]seat
}

// seat is a visitor. Who is its slot if it is on this block, and otherwise its
// block's number for the receiver.
type seat struct{ rank, block, who int32 }

func newSeating(p *proposing) seating {
	supervisors := &p.Lists.supervisors
	s := seating{
		cutoff: make([]int32, len(p.Host)), rooms: make([]room, len(p.Host)), supervisors: supervisors,
		spare: make([]int32, len(supervisors.Limit)), bar: make([]int32, len(supervisors.Limit)), worst: newTournament(supervisors),
	}
	var total int32
	for z, size := range p.Lists.Seats {
		if s.rooms[z] = (room{host: p.Host[z], hostID: p.HostID[z], first: total, size: size}); size > 1 {
			total += size
		}
	}
	s.benches = make([]seat, total)
	s.clear()
	return s
}

func (s *seating) heap(r *room) []seat {
	if r.size == 1 {
		return r.only[:]
	}
	return s.benches[r.first : r.first+r.size]
}

func (s *seating) clear() {
	for z := range s.rooms {
		s.rooms[z].filled, s.cutoff[z] = 0, never-1
	}
	for t, limit := range s.supervisors.Limit {
		s.spare[t], s.bar[t] = limit, never-1
	}
	s.worst.clear()
}

// admit takes a visitor who makes z's cutoff, and returns who is left without a
// seat, and where. That one no longer makes the cutoff there.
func (s *seating) admit(z int32, visitor seat) (from int32, out seat, evicted bool) {
	t := s.supervisors.of(z)
	if t == Unsupervised {
		out, evicted = s.push(z, visitor)
		return z, out, evicted
	}
	if out, evicted = visitor, true; visitor.rank <= s.bar[t] {
		if out, evicted = s.push(z, visitor); !evicted {
			s.spare[t]--
		}
		if s.enter(z); s.spare[t] < 0 {
			z, _ = s.worst.winner(t)
			out, evicted = s.pop(z), true
		}
		if s.spare[t] == 0 {
			_, s.bar[t] = s.worst.winner(t)
		}
	}
	s.cutoff[z] = min(s.cutoff[z], s.bar[t])
	return z, out, evicted
}

// enter puts a supervised receiver's worst visitor in the tournament.
func (s *seating) enter(z int32) {
	if r := &s.rooms[z]; r.filled > 0 {
		s.worst.set(z, s.heap(r)[0].rank)
	} else {
		s.worst.set(z, absent)
	}
}

// push seats a visitor who makes the cutoff, and returns the one who loses a seat.
func (s *seating) push(z int32, visitor seat) (out seat, evicted bool) {
	r := &s.rooms[z]
	heap := s.heap(r)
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
	if r := &s.rooms[z]; r.filled == 0 || s.heap(r)[0].rank <= s.cutoff[z] {
		return out, false
	}
	return s.pop(z), true
}

// pop removes a receiver's worst visitor.
func (s *seating) pop(z int32) seat {
	r := &s.rooms[z]
	heap := s.heap(r)
	out := heap[0]
	if r.filled--; r.filled > 0 {
		sink(heap[:r.filled], heap[r.filled])
	}
	if t := s.supervisors.of(z); t != Unsupervised {
		s.spare[t]++
		s.enter(z)
	}
	return out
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
