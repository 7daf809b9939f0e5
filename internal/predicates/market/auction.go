package market

import "slices"

// auction finds a best assignment by Bertsekas's method. An unplaced bidder takes
// the cheapest seat of its best item, and bids it up until its second best is better
// by epsilon. A phase ends when all are seated, and the next has a smaller epsilon.
// An assignment is a best one if no cycle of exchanges can gain a whole unit, and
// valuations are scaled up so that epsilon can be small enough to show that.
//
// A phase looks at the short lists alone, however long its chains of bids. Between
// phases, the lists that the new prices put in doubt are drawn up again.
//
// The seats that must stay empty are held by a pool, which takes those that are the
// least above their floors. So the best assignment is that for valuations less floors.
type auction struct {
	scale, epsilon int64
	// spread is how far apart any two payoffs can be at the floors.
	spread int64
	// enough is how far short every bidder may be in a best assignment. The more it is
	// above 1, the sooner the noise that bidding leaves in equal prices falls below it.
	enough int64
	phases int
	// failed says that a price did not fit, so that the search must do without.
	failed bool

	tags []tag // by item
	lots []lot
	// bid is what each bidder has bid for its seat, and other the best payoff that it
	// could have had elsewhere at the end of the last phase.
	bid, other []int64
	// quote is the prices at the end of the last phase.
	quote []int64

	// wanting is how many more seats the pool must take, and level how far above
	// their floors they all stand. No seat is cheaper than that.
	wanting int
	level   int64
	// cheapest has each item under lot.markup.
	cheapest heap
}

type tag struct{ price, floor int64 }

type lot struct {
	holders        heap // by bid
	vacant, pooled int32
	// markup is at most how far above its floor the cheapest seat outside the pool is.
	markup int64
}

const (
	// Scaled valuations and floors are within mostValue, and bids within mostBid.
	mostValue = largest + largest/5
	mostBid   = 3 * largest
	// shrink is what a phase divides epsilon by.
	shrink = 16
	// opening is how many phases run on a sample of each row, before any best items are asked for.
	opening = 3
)

func (a *auction) price(item int32) int64 {
	t := &a.tags[item]
	return max(t.price, t.floor+a.level)
}

// beginAuction returns false if the scaled numbers would not fit.
func (s *solver) beginAuction() bool {
	a, items := &s.auction, len(s.price)
	cycle := int64(min(items, s.Bidders) + 2)
	spread := s.High - s.Low + slices.Max(s.price)
	room := mostValue / cycle / max(s.High, -s.Low, spread, 1)
	if a.failed = a.failed || room == 0; a.failed {
		return false
	}
	a.enough = min(1+room/1024, 256)
	a.scale = cycle * a.enough
	a.spread = spread * a.scale
	if a.tags == nil {
		a.tags, a.lots, a.quote = make([]tag, items), make([]lot, items), make([]int64, items)
		a.bid, a.other = make([]int64, s.Bidders), make([]int64, s.Bidders)
		store := make(heap, items)
		for i := range a.lots {
			a.lots[i].holders = store[i : i : i+1]
		}
	}
	for i, floor := range s.price {
		a.tags[i], a.lots[i].pooled = tag{floor * a.scale, floor * a.scale}, 0
	}
	a.wanting, a.level, a.phases = s.spare, 0, 0
	s.unseatAll()
	s.ask(request{price: s.price, scale: 1, sampled: s.Width, keep: 2 * s.Width})
	s.stage = func() { s.beginPhase(a.spread / shrink) }
	return true
}

// beginPhase unseats the bidders who are short by more than epsilon.
func (s *solver) beginPhase(epsilon int64) {
	a := &s.auction
	a.epsilon = max(epsilon, 1)
	for i := range a.lots {
		l := &a.lots[i]
		l.holders, l.vacant = l.holders[:0], s.seats[i]-l.pooled
	}
	for k, i := range s.item {
		if i < 0 {
			continue
		}
		if a.bid[k] = min(a.bid[k], s.bidders[k].value*a.scale-a.other[k]+a.epsilon); a.bid[k] < a.price(i) {
			s.evict(int32(k))
			continue
		}
		a.lots[i].holders.push(keyed{a.bid[k], int32(k)})
		a.lots[i].vacant--
	}
	if a.cheapest = a.cheapest[:0]; s.spare > 0 {
		for i := range int32(len(a.lots)) {
			a.lots[i].markup = unknown
			a.offer(i)
		}
	}
	s.steps += int64(s.Bidders)
	s.postpone()
	s.stage = s.bidding
}

func (s *solver) bidding() {
	a, unplaced := &s.auction, s.search.unplaced
	switch {
	case a.wanting > 0:
		s.pool()
	case unplaced.Len() > 0 && s.steps > s.leap.due:
		s.leapAhead()
	case unplaced.Len() > 0:
		s.bid(unplaced.Pop())
	default:
		s.endPhase()
	}
}

func (s *solver) bid(k int32) {
	a, b := &s.auction, &s.bidders[k]
	won, _, second := s.favourite(k)
	bid := won.value*a.scale - second + a.epsilon
	if bid > mostBid {
		s.abandonAuction()
		return
	}
	s.item[k], b.value, a.bid[k] = won.item, won.value, bid
	l := &a.lots[won.item]
	switch {
	case l.vacant > 0:
		l.vacant--
		l.holders.push(keyed{bid, k})
	case l.pooled > 0:
		l.pooled--
		l.holders.push(keyed{bid, k})
		a.wanting++
		a.offer(won.item)
	default:
		s.evict(l.holders[0].what)
		l.holders.replace(keyed{bid, k})
	}
	if l.vacant+l.pooled == 0 {
		a.tags[won.item].price = l.holders[0].key
	}
}

func (s *solver) evict(k int32) {
	s.item[k] = -1
	s.search.unplaced.Push(k)
}

// endPhase asks for the lists of those whom an unlisted item might tempt.
func (s *solver) endPhase() {
	a := &s.auction
	for i := range a.quote {
		a.quote[i] = a.price(int32(i))
	}
	if s.stage, a.phases = s.review, a.phases+1; a.phases < opening {
		return
	}
	for k, i := range s.item {
		if b := &s.bidders[k]; b.value*a.scale-a.quote[i]+max(a.epsilon, a.enough) < b.rest {
			s.want(int32(k))
		}
	}
	// Bidders who are alike have the same best items, so each list keeps a sample as
	// well. It keeps more of the old list each time, so the phases come to an end.
	s.ask(request{price: a.quote, scale: a.scale, sampled: s.Width / 4, keep: s.Width*3/2 + a.phases})
}

// review finds how far short the worst-off bidder is, and goes on from there.
func (s *solver) review() {
	a, worst := &s.auction, int64(0)
	for k, own := range s.item {
		won, other, second := s.favourite(int32(k))
		if won.item == own {
			other = second
		}
		a.other[k], worst = other, max(worst, other-(s.bidders[k].value*a.scale-a.quote[own]))
	}
	if a.phases >= opening && max(worst, a.epsilon) <= a.enough {
		s.beginDescent()
	} else {
		s.beginPhase(worst / shrink)
	}
}

// abandonAuction leaves the work to the search.
func (s *solver) abandonAuction() {
	s.auction.failed = true
	s.searchAfresh()
}
