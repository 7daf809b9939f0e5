package market

import "slices"

// leap is the global price update of Goldberg and Kennedy. Where bidders form long
// chains, bids alone raise a slope of prices one epsilon at a time. A leap raises
// each price at once as far as its holders allow, by a shortest-path search back from
// the vacant seats. Every unplaced bidder's chain of bids then leads straight to one.
type leap struct {
	// due is the count of steps at which the next leap is made.
	due int64
	// The bidders who list item i are from start[i] up to start[i+1] in takers.
	start  []int32
	takers []taker
	// rise is by item, then for the pool, and then by bidder, for the unplaced.
	rise    []int64
	pending heap
}

type taker struct {
	bidder int32
	value  int64
}

// postpone lets the bids take several times the steps of a leap before the next.
func (s *solver) postpone() { s.leap.due = s.steps + s.Spacing*(s.listed+int64(len(s.price))) }

func (s *solver) leapAhead() {
	a, rises, pool := &s.auction, s.findRises(), len(s.price)
	if slices.Max(rises) > mostBid {
		s.abandonAuction()
		return
	}
	if s.spare > 0 {
		a.level += rises[pool]
	}
	for i, rise := range rises[:pool] {
		price := a.quote[i] + rise
		if a.tags[i].price = price; price > mostBid {
			s.abandonAuction()
			return
		}
		for h, holder := range a.lots[i].holders {
			a.lots[i].holders[h].key, a.bid[holder.what] = max(holder.key, price), max(holder.key, price)
		}
	}
	s.steps += 2 * s.listed
	s.postpone()
}

// findRises sets the quote to the present prices, and returns how far each may rise,
// and then the pool's level. It stops once it has come to every unplaced bidder.
func (s *solver) findRises() []int64 {
	a, l, pool := &s.auction, &s.leap, int32(len(s.price))
	s.invertLists()
	l.rise, l.pending = slices.Repeat([]int64{unknown}, len(s.price)+1+s.Bidders), l.pending[:0]
	for i := range pool {
		if a.quote[i] = a.price(i); a.lots[i].vacant > 0 {
			l.reach(i, 0)
		}
	}
	// Here other is each bidder's payoff, and epsilon more for one who has a seat.
	for k, own := range s.item {
		if own < 0 {
			_, a.other[k], _ = s.favourite(int32(k))
		} else {
			a.other[k] = s.bidders[k].value*a.scale - a.quote[own] + a.epsilon
		}
	}
	var next keyed
	for unplaced := s.search.unplaced.Len(); unplaced > 0 && len(l.pending) > 0; {
		switch next = l.pending.pop(); {
		case next.key != l.rise[next.what] || next.key > mostBid:
		case next.what > pool:
			unplaced--
		case next.what == pool:
			for i := range pool {
				if a.lots[i].pooled > 0 {
					l.reach(i, next.key)
				}
			}
		default:
			price := min(a.quote[next.what]+next.key, mostBid) // past that, the auction is abandoned
			if s.spare > 0 {
				l.reach(pool, price-a.tags[next.what].floor-a.level)
			}
			for _, t := range l.takers[l.start[next.what]:l.start[next.what+1]] {
				node := s.item[t.bidder]
				if node < 0 {
					node = pool + 1 + t.bidder
				}
				l.reach(node, max(a.other[t.bidder]-(t.value*a.scale-price), next.key))
			}
		}
	}
	for node, rise := range l.rise[:pool+1] {
		l.rise[node] = min(rise, next.key)
	}
	return l.rise[:pool+1]
}

func (l *leap) reach(node int32, rise int64) {
	if rise < l.rise[node] {
		l.rise[node] = rise
		l.pending.push(keyed{rise, node})
	}
}

func (s *solver) invertLists() {
	l := &s.leap
	l.start = append(l.start[:0], make([]int32, len(s.price)+2)...)
	l.takers = slices.Grow(l.takers[:0], int(s.listed))[:s.listed]
	for k := range s.bidders {
		for _, o := range s.bidders[k].list {
			l.start[o.item+2]++
		}
	}
	for i := 2; i < len(l.start); i++ {
		l.start[i] += l.start[i-1]
	}
	for k := range s.bidders {
		for _, o := range s.bidders[k].list {
			l.takers[l.start[o.item+1]] = taker{int32(k), o.value}
			l.start[o.item+1]++
		}
	}
}
