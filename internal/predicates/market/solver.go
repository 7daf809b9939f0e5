package market

import (
	"math"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

// rules is all that the solver knows of a market at first.
type rules struct {
	Bidders int
	Seats   packed.Int32s
	// Low and High bound the valuations, that of taking nothing included.
	Low, High int64
	// Width is the usual length of a short list.
	Width int
	// Patience is how many steps the search may take, beyond a few for each item of a list.
	Patience int64
	// Spacing is how many steps the auction takes between leaps, for each item of a list.
	Spacing int64
}

// solver finds the least prices, above some floors, at which no set of items is
// over-demanded. It holds no rows: it works on a short list for each bidder, and
// asks for new lists when those will not do.
//
// It tries the search first, which is the quickest on easy markets and after a
// small rise. If that takes long, the auction finds a best assignment, and the
// descent finds the least prices for it. The auction's prices overshoot, and are its
// own. Those in price never pass the answer.
type solver struct {
	*rules
	seating
	spare   int     // seats, those of nothing included
	price   []int64 // by item, nothing included
	bidders []bidder
	steps   int64
	// stage does a little of the work. It is nil when there is none left.
	stage func()
	// raises wait for the search, since the other stages need floors that stay put.
	raises []keyed

	// wanted are the bidders for the next request.
	wanted []int32
	// request is what the solver must have before it can go on, and awaited how
	// many of those lists have yet to come.
	request request
	awaited int
	// listed is the length of all lists.
	listed int64
	marked []bool // by item
	merged []offer
	best   heap

	search  search
	auction auction
	leap    leap
	descent descent
}

type bidder struct {
	list  []offer
	rest  int64
	value int64 // of its item
	// behind is for the auction: no item past the front of the list has a greater payoff.
	behind int64
	width  int32
	asked  bool
}

// request asks for the short lists of some bidders. Its fields are those of lister.
type request struct {
	bidders []int32
	price   []int64
	scale   int64
	sampled int
	// keep is how long a list may be made with the best of the old one.
	keep int
}

func newSolver(r *rules) *solver {
	items := len(r.Seats)
	return &solver{
		rules: r, spare: total(r.Seats) - r.Bidders, price: make([]int64, items),
		bidders: make([]bidder, r.Bidders), marked: make([]bool, items),
		search: search{unplaced: predicates.NewQueue(r.Bidders), reached: make([]reach, items)},
	}
}

// restart forgets all but the complete lists. The caller has put the floors in price.
func (s *solver) restart() {
	s.price[len(s.price)-1], s.raises, s.auction.failed = 0, s.raises[:0], false
	s.searchAfresh()
}

// unseatAll also wants a new list for each bidder, unless it has a complete one.
func (s *solver) unseatAll() {
	s.seating, s.wanted, s.search.parked = newSeating(s.Bidders, s.Seats), nil, nil
	s.search.unplaced.Clear()
	for k := range int32(len(s.bidders)) {
		b := &s.bidders[k]
		if b.width, b.asked, b.behind = int32(s.Width), false, unknown; b.rest != complete {
			s.want(k)
		}
		s.search.unplaced.Push(k)
	}
}

// raise takes in a price that was set elsewhere.
func (s *solver) raise(item int32, price int64) {
	if price > s.price[item] {
		if s.raises = append(s.raises, keyed{price, item}); s.stage == nil {
			s.beginSearch()
		}
	}
}

// work takes about limit steps, unless it is done or must wait for lists before that.
func (s *solver) work(limit int64) {
	for end := s.steps + limit; s.stage != nil && s.awaited == 0 && s.steps < end; {
		s.stage()
	}
}

// want puts a bidder in the next request.
func (s *solver) want(k int32) {
	if b := &s.bidders[k]; !b.asked {
		b.asked, s.wanted = true, append(s.wanted, k)
	}
}

// ask makes the request, and says whether anyone is in it.
func (s *solver) ask(r request) bool {
	r.bidders, s.wanted = s.wanted, nil
	s.request, s.awaited = r, len(r.bidders)
	return s.awaited > 0
}

// take puts a new list before what is kept of the old one. The bidder's own item
// is always kept, so that the lists go on allowing a full assignment.
func (s *solver) take(k int32, list []offer, rest int64) {
	b, nothing := &s.bidders[k], int32(len(s.price)-1)
	merged := append(s.merged[:0], list...)
	if s.seats[nothing] > 0 {
		merged = append(merged, offer{item: nothing})
	}
	if fresh := merged; rest != complete {
		for _, o := range fresh {
			s.marked[o.item] = true
		}
		best, room := s.best[:0], s.request.keep-len(fresh)
		for c, o := range b.list {
			switch old := (keyed{o.value*s.request.scale - s.request.price[o.item], int32(c)}); {
			case s.marked[o.item]:
			case o.item == s.item[k]:
				merged = append(merged, o)
			case len(best) < room:
				best.push(old)
			case room > 0 && old.key > best[0].key:
				best.replace(old)
			}
		}
		for _, old := range best {
			merged = append(merged, b.list[old.what])
		}
		s.best = best
		for _, o := range fresh {
			s.marked[o.item] = false
		}
	}
	s.listed += int64(len(merged) - len(b.list))
	s.steps += int64(len(merged))
	b.list, b.rest, b.behind, b.asked, s.merged = append(b.list[:0], merged...), rest, unknown, false, merged
	s.awaited--
}

// settle raises g until no set of items is over-demanded, all in this process.
func (t *table) settle(r *rules, fallback []int32, g []int64) {
	s, l := newSolver(r), newLister(t, 0, fallback, r.High)
	copy(s.price, g)
	for s.restart(); s.stage != nil; s.work(math.MaxInt32) {
		l.scale, l.price = s.request.scale, s.request.price
		for _, k := range s.request.bidders {
			list, rest, _ := l.draw(int(k), int(s.bidders[k].width), s.request.sampled)
			s.take(k, list, rest)
		}
		s.request.bidders = nil
	}
	copy(g, s.price)
}
