package market

// descent finds the least prices at which a best assignment clears. An item must
// cost enough that no holder of another would rather have it, so the prices are
// longest paths from the floors. Taken in the order of how far they are below the
// auction's prices, nearly all items are final when they are first taken.
//
// The short lists hold only some of those conditions, so the prices never pass the
// answer. They are the answer once no list is in doubt.
type descent struct {
	// pending has the items whose holders have not been heard at the present price.
	pending heap
	// guide is prices, in some scale, at which the assignment clears or nearly does.
	guide []int64
	scale int64
}

func (s *solver) beginDescent() {
	won := s.item
	s.seating = newSeating(s.Bidders, s.seats)
	for k, i := range won {
		if s.move(int32(k), i); s.bidders[k].rest != complete {
			s.bidders[k].rest = unknown
		}
	}
	d := &s.descent
	d.pending, d.guide, d.scale = d.pending[:0], append(d.guide[:0], s.auction.quote...), s.auction.scale
	s.descend()
}

// resumeDescent takes in the raises when every seat is sold. The assignment is then
// still a best one, so nobody need be seated again.
func (s *solver) resumeDescent() {
	d := &s.descent
	d.pending, d.guide, d.scale = d.pending[:0], append(d.guide[:0], s.price...), 1
	for _, r := range s.raises {
		if r.key > s.price[r.what] {
			s.price[r.what] = r.key
			d.pending.push(keyed{s.drop(r.what), r.what})
		}
	}
	s.raises, s.stage = s.raises[:0], s.descending
}

func (s *solver) descend() {
	for i := range int32(len(s.price)) {
		s.descent.pending.push(keyed{s.drop(i), i})
	}
	s.stage = s.descending
}

// drop is how far an item's price is below the guide's.
func (s *solver) drop(item int32) int64 { return s.descent.guide[item] - s.price[item]*s.descent.scale }

func (s *solver) descending() {
	pending := &s.descent.pending
	if len(*pending) == 0 {
		s.endDescent()
		return
	}
	next := pending.pop()
	if s.steps++; next.key != s.drop(next.what) {
		return
	}
	for k := s.first[next.what]; k >= 0; k = s.next[k] {
		b := &s.bidders[k]
		payoff := b.value - s.price[next.what]
		for _, o := range b.list {
			if o.value-payoff > s.price[o.item] {
				s.price[o.item] = o.value - payoff
				pending.push(keyed{s.drop(o.item), o.item})
			}
		}
		s.steps += int64(len(b.list))
	}
}

func (s *solver) endDescent() {
	for k, i := range s.item {
		if b := &s.bidders[k]; b.value-s.price[i] < b.rest {
			s.want(int32(k))
		}
	}
	if s.ask(request{price: s.price, scale: 1, keep: len(s.price)}) {
		s.stage = s.descend
	} else {
		s.beginSearch()
	}
}
