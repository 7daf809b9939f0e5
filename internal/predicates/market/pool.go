package market

// offer lets the pool know the markup of an item's cheapest seat outside it.
func (a *auction) offer(item int32) {
	if l, markup := &a.lots[item], a.markup(item); markup < l.markup {
		l.markup = markup
		a.cheapest.push(keyed{markup, item})
	}
}

func (a *auction) markup(item int32) int64 {
	switch l, t := &a.lots[item], a.tags[item]; {
	case l.vacant > 0:
		return t.price - t.floor
	case len(l.holders) > 0:
		return l.holders[0].key - t.floor
	}
	return unknown
}

// pool lets the pool take the cheapest seats of one item, if they are still the cheapest.
func (s *solver) pool() {
	a := &s.auction
	next := a.cheapest.pop()
	l := &a.lots[next.what]
	if s.steps++; next.key != l.markup {
		return
	}
	if next.key == a.markup(next.what) {
		count := int32(min(int(l.vacant), a.wanting))
		if l.vacant -= count; count == 0 {
			count = 1
			s.evict(l.holders.pop().what)
		}
		l.pooled, a.wanting, a.level = l.pooled+count, a.wanting-int(count), max(a.level, next.key)
	}
	l.markup = unknown
	a.offer(next.what)
}
