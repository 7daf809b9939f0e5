package marriage

import (
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

func init() { predicates.Register("marriage.greatest", &offering{}) }

// offering is the dual predicate, on negated choice numbers. Each receiver offers
// its seats to the best proposers who do not stand above it. No stable matching
// has such a proposer below that receiver, so it is reverse-forbidden and moves up.
type offering struct {
	// Hosted receiver z ranks the entries from Start[z] up to Start[z+1].
	Start, Seats packed.Int32s
	// An entry is a proposer's block and slot, and the receiver's choice number there.
	Block, Slot, Position packed.Int32s
}

// offers is the factor of a descending program.
func (l *lists) offers(layout *predicates.Layout) []predicates.Spec {
	parts := make([]offering, len(layout.Parts))
	for z, visits := range l.visits(slices.Repeat([]int64{never}, len(layout.Owner))) {
		part := &parts[z%len(parts)]
		part.Start, part.Seats = append(part.Start, int32(len(part.Slot))), append(part.Seats, l.Seats[z])
		for _, v := range visits {
			part.Block, part.Slot = append(part.Block, layout.Owner[v.proposer]), append(part.Slot, layout.Local[v.proposer])
			part.Position = append(part.Position, int32(v.position))
		}
	}
	specs := make([]predicates.Spec, len(parts))
	for b := range parts {
		parts[b].Start = append(parts[b].Start, int32(len(parts[b].Slot)))
		specs[b] = &parts[b]
	}
	return specs
}

// The low bit of a note's key says what it is.
const (
	noteOffer   = 0 // the key holds a slot; the value is the position, then the receiver
	noteDecline = 1 // the key holds a receiver
)

type offerer struct {
	*offering
	view       *predicates.View
	list       *predicates.Queue // receivers that may have a free seat
	next, free []int32           // by receiver
	held       []offer           // by slot
}

// offer comes from a block's receiver. A position of 0 means none.
type offer struct{ position, block, receiver int32 }

func (o *offering) Kernel(view *predicates.View) predicates.Kernel {
	return &offerer{offering: o, view: view, list: predicates.NewQueue(len(o.Seats)), held: make([]offer, view.Owned)}
}

func (k *offerer) Begin(predicates.Start) {
	clear(k.held)
	k.next, k.free = slices.Clone(k.Start), slices.Clone(k.Seats)
	for z := range int32(len(k.Seats)) {
		k.list.Push(z)
	}
}

func (k *offerer) Notice(slot int32) {
	if int(slot) < k.view.Owned && int64(k.held[slot].position) > -k.view.G[slot] {
		k.decline(k.held[slot])
		k.held[slot] = offer{}
	}
}

func (k *offerer) Work(limit int) bool {
	v := k.view
	for end := v.Steps + int64(limit); k.list.Len() > 0 && v.Steps < end; v.Steps++ {
		for z := k.list.Pop(); k.free[z] > 0 && k.next[z] < k.Start[z+1]; v.Steps++ {
			e := k.next[z]
			k.next[z]++
			k.free[z]--
			if int(k.Block[e]) == v.Block {
				k.consider(k.Slot[e], offer{k.Position[e], k.Block[e], z})
			} else {
				v.Note(int(k.Block[e]), k.Slot[e]<<1|noteOffer, int64(k.Position[e])<<32|int64(z))
			}
		}
	}
	return k.list.Len() > 0
}

func (k *offerer) consider(slot int32, o offer) {
	if value := -int64(o.position); value >= k.view.G[slot] {
		if value > k.view.G[slot] {
			k.view.Advance(slot, value)
		}
		o, k.held[slot] = k.held[slot], o
	}
	k.decline(o)
}

func (k *offerer) decline(o offer) {
	switch {
	case o.position == 0:
	case int(o.block) == k.view.Block:
		k.free[o.receiver]++
		k.list.Push(o.receiver)
	default:
		k.view.Note(int(o.block), o.receiver<<1|noteDecline, 0)
	}
}

// Read implements predicates.Correspondent.
func (k *offerer) Read(from int, key int32, value int64) bool {
	switch at := key >> 1; {
	case key&1 == noteOffer && int(at) < len(k.held):
		k.consider(at, offer{int32(value >> 32), int32(from), int32(value)})
	case key&1 == noteDecline && int(at) < len(k.free):
		k.decline(offer{1, int32(k.view.Block), at})
	default:
		return false
	}
	return true
}
