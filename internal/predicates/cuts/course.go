package cuts

import (
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

// spans is the values at which a host's conditions hold: From[s] to To[s], both included.
type spans struct{ From, To packed.Int32s }

// spans returns where all of some conditions hold at a host.
func (in *Instance) spans(host int, conditions []*Condition) (s spans) {
	for k := range int32(in.Len(host) + 1) {
		switch last := len(s.To) - 1; {
		case slices.ContainsFunc(conditions, func(c *Condition) bool { return !c.Holds[host][k] }):
		case last >= 0 && s.To[last] == k-1:
			s.To[last] = k
		default:
			s.From, s.To = append(s.From, k), append(s.To, k)
		}
	}
	return s
}

// next returns the least value from k on that is in a span, or predicates.Beyond.
func (s *spans) next(k int64) int64 {
	span, _ := slices.BinarySearch(s.To, int32(k))
	if span == len(s.To) {
		return predicates.Beyond
	}
	return max(k, int64(s.From[span]))
}

// course is all that pushes the hosts in one direction, by host.
type course struct {
	spans  []spans
	stairs [][]Stair
	top    []int64
}

// backward returns the course of a descending pass, on negated values. Where event
// k of i knows event v of j, a cut with fewer than v of j has fewer than k of i.
func (c *course) backward() *course {
	mirrored := func(values []int32, shift int32) []int32 {
		mirror := make([]int32, len(values))
		for k, value := range values {
			mirror[len(values)-1-k] = shift - value
		}
		return mirror
	}
	back := &course{make([]spans, len(c.top)), make([][]Stair, len(c.top)), make([]int64, len(c.top))}
	for host, s := range c.spans {
		back.spans[host] = spans{mirrored(s.To, 0), mirrored(s.From, 0)}
		for _, stair := range c.stairs[host] {
			back.stairs[stair.Peer] = append(back.stairs[stair.Peer], Stair{int32(host), mirrored(stair.Knows, 1), mirrored(stair.At, 1)})
		}
	}
	return back
}
