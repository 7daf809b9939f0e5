package market

// front is how many of a bidder's best items stand at the head of its list, so that
// most bids need look no further.
const front = 3

// favourite returns a bidder's best item, its payoff and the next best payoff. If
// that is far less, or there is none, it is taken to be less by the spread.
func (s *solver) favourite(k int32) (won offer, best, second int64) {
	a, b := &s.auction, &s.bidders[k]
	for ; ; s.reorder(b) {
		best, second = complete, complete
		at := 0
		for c, o := range b.list[:min(front, len(b.list))] {
			payoff := o.value*a.scale - a.price(o.item)
			if second = max(second, min(best, payoff)); payoff > best {
				at = c
			}
			best = max(best, payoff)
		}
		if s.steps += front; second >= b.behind {
			return b.list[at], best, max(second, best-a.spread)
		}
	}
}

// reorder brings a bidder's best items to the front.
func (s *solver) reorder(b *bidder) {
	a, list := &s.auction, b.list
	var payoffs [front]int64
	b.behind = complete
	for c, o := range list {
		payoff, at := o.value*a.scale-a.price(o.item), c
		if c >= front {
			if b.behind = max(b.behind, min(payoff, payoffs[front-1])); payoff <= payoffs[front-1] {
				continue
			}
			at = front - 1
			list[c] = list[at]
		}
		for ; at > 0 && payoffs[at-1] < payoff; at-- {
			list[at], payoffs[at] = list[at-1], payoffs[at-1]
		}
		list[at], payoffs[at] = o, payoff
	}
	s.steps += int64(len(list))
}
