package paths

import (
	"math/bits"
	"slices"

	"github.com/llp/llp/internal/predicates"
)

func init() { predicates.Register("paths", &descent{}) }

// unreached is infinity in a descending pass.
const unreached = -predicates.None

// descent is the default algorithm: the same engine on the reversed order. Costs
// start at infinity, and j is forbidden while an edge offers it less, down to its
// floor. Taken in buckets, that is delta-stepping. Values are negated costs.
type descent struct {
	Graph predicates.Graph
	// Shift sets the width of a bucket. With negative weights, where cost order
	// can take exponential time, it is 63 and there is only first in, first out.
	Shift uint
}

func descentFactor(graph *predicates.Graph, negative bool) predicates.Factor {
	return func(l *predicates.Layout) []predicates.Spec {
		shift := uint(63)
		if !negative {
			shift = bucketShift(graph)
		}
		specs := make([]predicates.Spec, len(l.Parts))
		for b, part := range graph.Split(l) {
			specs[b] = &descent{*part, shift}
		}
		return specs
	}
}

// bucketShift aims at a width that about one arc in each row is lighter than.
func bucketShift(graph *predicates.Graph) uint {
	const samples = 1009
	var sample []int64
	for e := 0; e < len(graph.Weight); e += len(graph.Weight)/samples + 1 {
		sample = append(sample, graph.Weight[e])
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	degree := max(len(graph.To)/graph.Size(), 2)
	return uint(max(bits.Len64(uint64(sample[len(sample)/degree]))-2, 0))
}

type descender struct {
	*descent
	view    *predicates.View
	list    buckets
	capped  []bool            // by owned slot, while the pass has caps
	inbound *predicates.Graph // built when a floor is first raised
}

func (d *descent) Kernel(view *predicates.View) predicates.Kernel {
	return &descender{descent: d, view: view, list: buckets{shift: d.Shift}}
}

func (k *descender) Begin(start predicates.Start) {
	v := k.view
	k.list.clear()
	if k.capped = nil; len(v.Caps) > 0 {
		k.capped = make([]bool, v.Owned)
		for slot := range v.Caps {
			k.capped[slot] = true
		}
	}
	if !start.Warm {
		for slot, value := range v.G {
			if value != unreached {
				k.relax(int32(slot), value)
			}
		}
		return
	}
	// Only what a raised floor has reset is redone, from the edges into it.
	if k.inbound == nil {
		k.inbound = k.Graph.Reversed(v.Owned)
	}
	for _, slot := range start.Changed {
		if v.G[slot] != unreached {
			k.relax(slot, v.G[slot])
		}
		tails, weights := k.inbound.Row(slot)
		for e, tail := range tails {
			if from := v.G[tail]; from != unreached && from-weights[e] > v.G[slot] {
				k.improve(slot, from-weights[e])
			}
		}
		v.Steps += int64(len(tails))
	}
}

func (k *descender) Notice(slot int32) { k.list.push(slot, k.view.G[slot]) }

// Work writes a better cost at once, but counts and publishes the advance only
// when its bucket comes up, by when it is most likely final.
func (k *descender) Work(limit int) bool {
	v := k.view
	g, owned := v.G, int32(v.Owned)
	for end := v.Steps + int64(limit); !k.list.empty() && v.Steps < end; {
		taken := k.list.take()
		for _, e := range taken {
			if value := g[e.slot]; uint32(value) == e.low {
				if e.slot < owned {
					v.Advanced(e.slot)
				}
				k.relax(e.slot, value)
			}
		}
		k.list.recycle(taken)
	}
	return !k.list.empty()
}

func (k *descender) relax(slot int32, value int64) {
	heads, weights := k.Graph.Row(slot)
	weights, g := weights[:len(heads)], k.view.G
	for e, j := range heads {
		if offer := value - weights[e]; offer > g[j] {
			k.improve(j, offer)
		}
	}
	k.view.Steps += int64(len(heads)) + 1
}

func (k *descender) improve(slot int32, offer int64) {
	v := k.view
	if uint64(offer+predicates.Limit) > uint64(2*predicates.Limit) || k.capped != nil && k.capped[slot] {
		if offer = clip(v, slot, offer); offer <= v.G[slot] {
			return
		} else if offer > predicates.Limit {
			v.Overflow(slot, offer)
			return
		}
	}
	v.G[slot] = offer
	k.list.push(slot, offer)
}

// clip keeps a cost from going below its floor, and from growing past "too far".
func clip(v *predicates.View, slot int32, offer int64) int64 {
	if limit, ok := v.Caps[slot]; ok {
		offer = min(offer, limit)
	}
	return max(offer, -predicates.Beyond)
}

func (k *descender) Round(next []int64) {
	for slot, value := range k.view.G {
		heads, weights := k.Graph.Row(int32(slot))
		for e, j := range heads {
			if value != unreached {
				next[j] = max(next[j], clip(k.view, j, value-weights[e]))
			}
		}
	}
	k.view.Steps += int64(len(k.Graph.To))
}
