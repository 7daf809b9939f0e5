package market

import "github.com/llp/llp/internal/predicates"

func init() { predicates.Register("market", &bidding{}) }

// bidding is the default algorithm. The predicate reads all of G, so every block
// holds the whole table and repeats the auction on its own view, without waiting
// to hear that the other blocks have made the rises that it knows they must. A
// block advances its own items alone, and alone evaluates the constraints on them.
type bidding struct{ Table table }

type bidderKernel struct {
	view    *predicates.View
	auction *auction
	slots   []int32 // by item
}

func (s *bidding) Kernel(view *predicates.View) predicates.Kernel {
	k := &bidderKernel{view: view, auction: newAuction(&s.Table), slots: make([]int32, len(view.G))}
	for slot, item := range view.Indices {
		k.slots[item] = int32(slot)
	}
	return k
}

func (k *bidderKernel) Begin(start predicates.Start) {
	if start.Warm && start.Rising {
		for _, slot := range start.Changed {
			k.Notice(slot)
		}
		return
	}
	for item, slot := range k.slots {
		k.auction.price[item] = k.view.G[slot]
	}
	k.auction.restart(k.auction.price)
}

func (k *bidderKernel) Notice(slot int32) { k.auction.raise(k.view.Indices[slot], k.view.G[slot]) }

// Work publishes prices only when the auction is over. Half-way prices would
// unseat the bidders of a slower block, which is about to reach them by itself.
func (k *bidderKernel) Work(limit int) bool {
	a, v := k.auction, k.view
	for a.steps = 0; a.busy() && a.steps < int64(limit); {
		a.place()
	}
	if v.Steps += a.steps; a.busy() {
		return true
	}
	if a.over >= 0 {
		v.Overflow(k.slots[a.over], a.need)
	}
	for slot, item := range v.Indices[:v.Owned] {
		if a.price[item] > v.G[slot] {
			v.Advance(int32(slot), a.price[item])
		}
	}
	return false
}
