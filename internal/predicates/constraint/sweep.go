package constraint

import (
	"math/bits"
	"slices"
)

// sweep is a work list that goes round and round the first group that has work, and
// so leaves a group only once it is settled.
type sweep struct {
	// listed has a bit for each rule, and used one for each word of listed that is not 0.
	listed, used []uint64
	ends         []int32
	// The sweep has come to rule at, in a group that ends before end. None is listed below low.
	at, end, low int32
	size         int
}

func newSweep(rules int, ends []int32) *sweep {
	return &sweep{listed: make([]uint64, rules/64+1), used: make([]uint64, rules/4096+1), ends: append(slices.Clip(ends), int32(rules))}
}

func (s *sweep) clear() {
	for s.size > 0 {
		s.pop()
	}
	s.at, s.end = 0, 0
}

func (s *sweep) push(r int32) {
	if word := &s.listed[r>>6]; *word&(1<<(r&63)) == 0 {
		*word |= 1 << (r & 63)
		s.used[r>>12] |= 1 << (r >> 6 & 63)
		s.size, s.low = s.size+1, min(s.low, r)
	}
}

func (s *sweep) pop() int32 {
	r := s.next(s.at, s.end)
	if r >= s.end {
		r = s.next(s.low, s.ends[len(s.ends)-1])
		group, _ := slices.BinarySearch(s.ends, r+1)
		s.low, s.end = r, s.ends[group]
	}
	if s.listed[r>>6] &^= 1 << (r & 63); s.listed[r>>6] == 0 {
		s.used[r>>12] &^= 1 << (r >> 6 & 63)
	}
	s.at, s.size = r+1, s.size-1
	return r
}

// next returns the first listed rule from r on. It may give up, and return end or more, once it is past end.
func (s *sweep) next(r, end int32) int32 {
	for r < end {
		if rest := s.listed[r>>6] >> (r & 63); rest != 0 {
			return r + int32(bits.TrailingZeros64(rest))
		}
		word := r >> 6
		r = (word + 1 + int32(min(bits.TrailingZeros64(s.used[word>>6]>>(word&63)>>1), int(63-word&63)))) << 6
	}
	return end
}
