package market

import (
	"cmp"
	"slices"

	"github.com/llp/llp/internal/predicates"
)

// auction places bidders one at a time. It grows the alternating tree of an
// unplaced bidder until it meets a free item. The tree's items are over-demanded
// all the while, so every rise is one that the predicate demands, and a whole run
// of the paper's steps costs one shortest-path search.
type auction struct {
	*table
	price    []int64
	holder   []int32 // by item, or -1
	bidders  []bidder
	unplaced *predicates.Queue
	steps    int64
	// over is an item that would have passed its top, or -1, and need its price.
	over int32
	need int64

	// The last search: the tree's items, and for each item seen, its distance and
	// the bid by which it was reached.
	root     int32
	tree     []int32
	reached  []reach
	search   int32
	frontier frontier
	limit    int64 // the distance of the nearest way out
	exit     reach
	exitItem int32 // or -1 for taking nothing
}

type bidder struct {
	item  int32
	value int64 // of its item
	// shortlist holds its best items. No other gives a payoff above rest, now or
	// later, since prices only rise.
	shortlist []bid
	rest      int64
	width     int
}

type bid struct {
	item  int32
	value int64
}

type reach struct {
	distance, value int64
	bidder, search  int32
}

const shortlistWidth = 12

func newAuction(t *table) *auction {
	return &auction{
		table: t, price: make([]int64, t.Items), holder: make([]int32, t.Items), reached: make([]reach, t.Items),
		bidders: make([]bidder, t.Bidders), unplaced: predicates.NewQueue(t.Bidders),
	}
}

func (a *auction) restart(prices []int64) {
	copy(a.price, prices)
	a.over = -1
	for i := range a.holder {
		a.holder[i] = -1
	}
	a.unplaced.Clear()
	for k := range a.bidders {
		b := &a.bidders[k]
		*b = bidder{item: -1, shortlist: b.shortlist[:0], rest: 2 * largest, width: shortlistWidth}
		a.unplaced.Push(int32(k))
	}
}

// raise takes in a price that was set elsewhere. The item's holder must bid again.
func (a *auction) raise(item int32, price int64) {
	if price <= a.price[item] {
		return
	}
	a.price[item] = price
	if holder := a.holder[item]; holder >= 0 {
		a.holder[item], a.bidders[holder].item = -1, -1
		a.unplaced.Push(holder)
	}
}

func (a *auction) busy() bool { return a.unplaced.Len() > 0 && a.over < 0 }

func (a *auction) finish() {
	for a.busy() {
		a.place()
	}
}

// place seats the next unplaced bidder, at the least prices that allow it.
func (a *auction) place() {
	a.root = a.unplaced.Pop()
	a.search++
	a.tree, a.frontier, a.limit = a.tree[:0], a.frontier[:0], 3*largest+1
	a.exit.bidder = -1
	a.scan(a.root, 0)
	for len(a.frontier) > 0 && a.frontier[0].distance < a.limit {
		switch step := a.frontier.pop(); {
		case step.what < 0:
			k := ^step.what
			base := step.distance + a.bidders[k].rest
			a.relist(k, base-step.distance)
			a.scan(k, base)
		case step.distance == a.reached[step.what].distance:
			k := a.holder[step.what]
			a.tree = append(a.tree, step.what)
			a.scan(k, step.distance+a.bidders[k].value-a.price[step.what])
		}
	}
	for _, i := range a.tree {
		if price := a.price[i] + a.limit - a.reached[i].distance; price > a.Top[i] {
			a.over, a.need = i, price
			return
		}
	}
	for _, i := range a.tree {
		a.price[i] += a.limit - a.reached[i].distance
	}
	for by, item := a.exit, a.exitItem; by.bidder >= 0; by = a.reached[item] {
		b := &a.bidders[by.bidder]
		if item >= 0 {
			a.holder[item] = by.bidder
		}
		if item, b.item, b.value = b.item, item, by.value; by.bidder == a.root {
			break
		}
	}
}

// scan follows a bidder's shortlist. An item's distance is base less its payoff.
func (a *auction) scan(k int32, base int64) {
	b := &a.bidders[k]
	if a.crowded() && base < a.limit {
		a.limit, a.exit, a.exitItem = base, reach{bidder: k}, -1
	}
	for _, c := range b.shortlist {
		distance := base + a.price[c.item] - c.value
		if distance >= a.limit {
			continue
		}
		if a.holder[c.item] < 0 {
			a.limit, a.exit, a.exitItem = distance, reach{value: c.value, bidder: k}, c.item
		} else if r := &a.reached[c.item]; r.search != a.search || distance < r.distance {
			*r = reach{distance, c.value, k, a.search}
			a.frontier.push(step{distance, c.item})
		}
	}
	if b.rest != barred && base-b.rest < a.limit {
		a.frontier.push(step{base - b.rest, ^k})
	}
	a.steps += int64(len(b.shortlist)) + 1
}

// relist draws up a bidder's shortlist afresh, when the search has come down to
// payoffs that the old one does not cover. It is made wider until it covers more.
func (a *auction) relist(k int32, stale int64) {
	b := &a.bidders[k]
	if len(b.shortlist) > 0 {
		b.width += b.width / 2
	}
	for a.shortlist(k); b.rest >= stale; a.shortlist(k) {
		b.width *= 4
	}
}

func (a *auction) shortlist(k int32) {
	b, row, price := &a.bidders[k], a.row(int(k)), a.price
	list, rest := slices.Grow(b.shortlist[:0], min(2*b.width, len(row))), barred
	for i, v := range row[:len(price)] {
		if v-price[i] <= rest {
			continue
		}
		if list = append(list, bid{int32(i), v - price[i]}); len(list) == 2*b.width {
			slices.SortFunc(list, func(x, y bid) int { return cmp.Compare(y.value, x.value) })
			list, rest = list[:b.width], list[b.width].value
		}
	}
	for c := range list {
		list[c].value = row[list[c].item]
	}
	b.shortlist, b.rest = list, rest
	a.steps += int64(len(row))
}

// step is an item that the search may take next, or, complemented, a bidder
// whose shortlist runs out at that distance.
type step struct {
	distance int64
	what     int32
}

// frontier is a binary heap, written out because it is the search's inner loop.
type frontier []step

func (f *frontier) push(s step) {
	*f = append(*f, s)
	h, at := *f, len(*f)-1
	for ; at > 0 && h[(at-1)/2].distance > s.distance; at = (at - 1) / 2 {
		h[at] = h[(at-1)/2]
	}
	h[at] = s
}

func (f *frontier) pop() step {
	h, size := *f, len(*f)-1
	top, last, at := h[0], h[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && h[child+1].distance < h[child].distance {
			child++
		}
		if h[child].distance >= last.distance {
			break
		}
		h[at], at = h[child], child
	}
	h[at], *f = last, h[:size]
	return top
}
