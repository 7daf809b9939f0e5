package market

import "github.com/llp/llp/internal/predicates"

// search places bidders one at a time. It grows the alternating tree of an unplaced
// bidder until it meets a free seat. The tree's items are over-demanded all the
// while, so every rise is one that the predicate demands, and a whole run of the
// paper's steps costs one shortest-path search.
type search struct {
	unplaced *predicates.Queue
	// parked are unplaced bidders whose trees have come to the end of a list.
	parked []int32
	// What has been spent since the search began: see tired.
	began, recent int64
	rounds, rows  int

	// The current tree: its items and bidders, and for each item seen, its distance
	// and the bidder by which it was reached.
	tree, members []int32
	reached       []reach
	number        int32
	frontier      heap
	// exit is the nearest free seat, and end the nearest end of a list.
	exit, end keyed
}

type reach struct {
	distance, value int64
	bidder, tree    int32
}

func (s *solver) searchAfresh() {
	s.unseatAll()
	s.ask(request{price: s.price, scale: 1})
	s.beginSearch()
}

func (s *solver) beginSearch() {
	e := &s.search
	e.began, e.recent, e.rounds, e.rows = s.steps, 0, 0, 0
	s.stage = s.searching
}

func (s *solver) searching() {
	e := &s.search
	if len(s.raises) > 0 && s.spare == 0 && e.unplaced.Len()+len(e.parked) == 0 {
		s.resumeDescent()
		return
	}
	for _, r := range s.raises {
		if r.key > s.price[r.what] {
			for s.price[r.what] = r.key; s.first[r.what] >= 0; s.move(s.first[r.what], -1) {
				e.unplaced.Push(s.first[r.what])
			}
		}
	}
	s.raises = s.raises[:0]
	switch {
	case e.unplaced.Len()+len(e.parked) == 0:
		s.stage = nil
	case s.tired() && s.beginAuction():
	case e.unplaced.Len() > 0:
		before := s.steps
		s.place(e.unplaced.Pop())
		e.recent += s.steps - before - e.recent/recentTrees
	default:
		for _, k := range e.parked {
			e.unplaced.Push(k)
		}
		e.parked, e.rounds, e.rows = e.parked[:0], e.rounds+1, e.rows+len(s.wanted)
		s.ask(request{price: s.price, scale: 1})
	}
}

// recentTrees is how many trees search.recent is, roughly, the cost of.
const recentTrees = 32

// tired says that the search has taken, or is set to take, more steps or lists than
// the auction would.
func (s *solver) tired() bool {
	const mostRounds = 8
	e := &s.search
	ahead := e.recent / recentTrees * int64(e.unplaced.Len())
	return s.steps-e.began+ahead > s.Patience+4*s.listed || e.rounds > mostRounds || e.rows > 2*s.Bidders || len(e.parked) > s.Bidders/8+mostRounds
}

// place seats a bidder at the least prices that allow it. If a list ends first, the
// prices rise that far, and the bidder is parked until the tree has new lists.
func (s *solver) place(root int32) {
	e := &s.search
	e.number++
	e.tree, e.members, e.frontier = e.tree[:0], e.members[:0], e.frontier[:0]
	e.exit, e.end = keyed{key: unknown}, keyed{key: unknown}
	s.scan(root, 0)
	for len(e.frontier) > 0 && e.frontier[0].key < e.exit.key && e.frontier[0].key <= e.end.key {
		next := e.frontier.pop()
		if i := next.what; next.key == e.reached[i].distance {
			e.tree = append(e.tree, i)
			for k := s.first[i]; k >= 0 && next.key < e.exit.key; k = s.next[k] {
				s.scan(k, next.key+s.bidders[k].value-s.price[i])
			}
		}
	}
	for _, i := range e.tree {
		s.price[i] += min(e.exit.key, e.end.key) - e.reached[i].distance
	}
	if e.end.key < e.exit.key {
		if b := &s.bidders[e.end.what]; !b.asked {
			b.width *= 2
		}
		for _, k := range e.members {
			s.want(k)
		}
		e.parked = append(e.parked, root)
		return
	}
	for i := e.exit.what; i >= 0; {
		by := e.reached[i]
		s.bidders[by.bidder].value, i = by.value, s.move(by.bidder, i)
	}
}

// scan follows a bidder's list. An item's distance is base less its payoff.
func (s *solver) scan(k int32, base int64) {
	e, b := &s.search, &s.bidders[k]
	for _, o := range b.list {
		distance := base + s.price[o.item] - o.value
		if distance >= e.exit.key {
			continue
		}
		if r := &e.reached[o.item]; r.tree != e.number || distance < r.distance {
			if *r = (reach{distance, o.value, k, e.number}); s.free(o.item) {
				e.exit = keyed{distance, o.item}
			} else {
				e.frontier.push(keyed{distance, o.item})
			}
		}
	}
	if b.rest != complete {
		if e.members = append(e.members, k); base-b.rest < e.end.key {
			e.end = keyed{base - b.rest, k}
		}
	}
	s.steps += int64(len(b.list)) + 1
}
