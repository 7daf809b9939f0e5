package market

import "slices"

// seating says who sits where.
type seating struct {
	seats, taken []int32 // by item
	item         []int32 // by bidder, or -1
	// The holders of item i are first[i], next[first[i]] and so on, until -1.
	first, next, previous []int32
}

func newSeating(bidders int, seats []int32) seating {
	return seating{
		seats: seats, taken: make([]int32, len(seats)), item: nobody(bidders),
		first: nobody(len(seats)), next: make([]int32, bidders), previous: make([]int32, bidders),
	}
}

func nobody(n int) []int32 { return slices.Repeat([]int32{-1}, n) }

func (s *seating) free(item int32) bool { return s.taken[item] < s.seats[item] }

// move seats a bidder at an item, or at none if that is -1, and returns the item that it had.
func (s *seating) move(bidder, item int32) int32 {
	old := s.item[bidder]
	if old >= 0 {
		before, after := s.previous[bidder], s.next[bidder]
		if s.taken[old]--; before >= 0 {
			s.next[before] = after
		} else {
			s.first[old] = after
		}
		if after >= 0 {
			s.previous[after] = before
		}
	}
	if s.item[bidder] = item; item >= 0 {
		after := s.first[item]
		s.first[item], s.previous[bidder], s.next[bidder] = bidder, -1, after
		if s.taken[item]++; after >= 0 {
			s.previous[after] = bidder
		}
	}
	return old
}
