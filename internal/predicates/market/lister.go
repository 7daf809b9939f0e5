package market

import (
	"math"
	"math/rand/v2"
	"slices"
)

// offer is an item, and what it is worth to a bidder.
type offer struct {
	item  int32
	value int64
}

// The rest of a short list is the greatest payoff that an item outside it can give.
const (
	// complete is the rest of a list that has the whole row.
	complete int64 = math.MinInt64
	// unknown is the rest of a list that promises nothing.
	unknown int64 = math.MaxInt64
)

// lister draws up short lists from the rows that it holds.
type lister struct {
	*table
	// first is the number of its first bidder in the whole market.
	first int
	// fallback is by bidder: its item in an assignment that seats everyone, or -1.
	fallback []int32
	// high is the greatest valuation in the market, which no payoff can pass.
	high int64
	// A payoff is scale times the valuation, less the price.
	scale int64
	price []int64
	// last holds, for each bidder, the places in its row that were best the last time.
	last   [][]int32
	best   heap
	listed []bool // by place in the row
	list   []offer
	places []int32
}

func newLister(t *table, first int, fallback []int32, high int64) *lister {
	return &lister{table: t, first: first, fallback: fallback, high: high, scale: 1, price: make([]int64, t.Items), last: make([][]int32, t.Bidders), listed: make([]bool, t.Items)}
}

// whole says that a row is too short to be worth choosing from.
func whole(length, width int) bool { return length <= 2*width }

// draw returns a bidder's short list, which is good until the next call, and the
// steps that it took. Of its width, so many items are a sample of the row, and the
// others are the best. A list that is all sample also has the fallback.
func (l *lister) draw(bidder, width, sampled int) (list []offer, rest int64, steps int) {
	items, values := l.row(bidder)
	list, rest = l.list[:0], unknown
	add := func(e int32) { list = append(list, offer{items[e], values[e]}) }
	switch {
	case whole(len(items), width):
		for e := range items {
			add(int32(e))
		}
		rest, sampled = complete, 0
	case sampled < width:
		steps = l.choose(bidder, width-sampled+1)
		rest = l.best[0].key
		for _, best := range l.best[1:] {
			add(best.what)
		}
	default:
		if e, listed := slices.BinarySearch(items, l.fallback[bidder]); listed {
			add(int32(e))
		}
	}
	for _, e := range l.scatter(bidder, sampled, len(items)) {
		if !slices.Contains(list, offer{items[e], values[e]}) {
			add(e)
		}
	}
	l.list = list
	return list, rest, steps + len(list) + 1
}

// scatter returns one place from each of count equal parts of a row, good until the
// next call. They look random, and so does their order, so that bidders who are alike
// do not all get the same.
func (l *lister) scatter(bidder, count, length int) []int32 {
	var random rand.PCG
	random.Seed(uint64(l.first+bidder), uint64(count))
	turn := int(random.Uint64() >> 32)
	l.places = l.places[:0]
	for k := range count {
		part := (turn + k) % count
		from, to := part*length/count, (part+1)*length/count
		l.places = append(l.places, int32(from+int(random.Uint64()%uint64(to-from))))
	}
	return l.places
}

// choose leaves a row's best places in the heap, and returns how many it has read. It
// begins with those of the last time, and reads on from the best of them, so that few
// others displace one.
func (l *lister) choose(bidder, count int) (steps int) {
	items, values := l.row(bidder)
	if len(l.last[bidder]) != count {
		l.last[bidder] = slices.Clone(l.scatter(bidder, count, len(items)))
	}
	last, start := l.last[bidder], keyed{key: complete}
	l.best = l.best[:0]
	for _, e := range last {
		seed := keyed{values[e]*l.scale - l.price[items[e]], e}
		if l.best.push(seed); seed.key > start.key {
			start = seed
		}
		l.listed[e] = true
	}
	for _, span := range [2][2]int{{int(start.what), len(items)}, {0, int(start.what)}} {
		e, end := span[0], span[1]
		for ; e < end && l.best[0].key < l.high*l.scale; e++ {
			if l.full() {
				e += above(values[e:end], l.price[e:end], l.scale, l.best[0].key)
			} else {
				e += aboveAmong(values[e:end], items[e:end], l.price, l.scale, l.best[0].key)
			}
			if e < end && !l.listed[e] {
				l.best.replace(keyed{values[e]*l.scale - l.price[items[e]], int32(e)})
			}
		}
		steps += min(e, end) - span[0]
	}
	for k, best := range l.best {
		l.listed[last[k]], last[k] = false, best.what
	}
	return steps
}

// above returns the first place whose payoff is above the bar, or the length.
func above(values, price []int64, scale, bar int64) int {
	price = price[:len(values)]
	for e, v := range values {
		if v*scale-price[e] > bar {
			return e
		}
	}
	return len(values)
}

// aboveAmong is above for a row that lists only some items.
func aboveAmong(values []int64, items []int32, price []int64, scale, bar int64) int {
	items = items[:len(values)]
	for e, v := range values {
		if v*scale-price[items[e]] > bar {
			return e
		}
	}
	return len(values)
}
