package market

import "slices"

// matching grows a maximum matching of bidders and seats, by breadth-first search
// from either side. The order of its searches decides ties in the assignment.
type matching struct {
	seating
	edges [][]int32 // by bidder
	// via is the bidder by which a search reached an item, or -1. The marks of a
	// failed search stay, since no later path can use its items.
	via   []int32
	queue []int32 // items
	// unplaced are the bidders for whom a search has failed.
	unplaced []int

	// For searches from items: the bidders who have an edge to each, of whom those
	// before its cursor are seated, and the item from which each was reached.
	takers       [][]int32
	cursor, from []int32
}

func newMatching(edges [][]int32, seats []int32) *matching {
	return &matching{seating: newSeating(len(edges), seats), edges: edges, via: nobody(len(seats))}
}

// place tries to seat a bidder. No item loses a holder without gaining one.
func (m *matching) place(root int32) {
	m.queue = m.queue[:0]
	found := m.follow(root)
	for at := 0; at < len(m.queue) && found < 0; at++ {
		for b := m.first[m.queue[at]]; b >= 0 && found < 0; b = m.next[b] {
			found = m.follow(b)
		}
	}
	if found < 0 {
		m.unplaced = append(m.unplaced, int(root))
		return
	}
	for found >= 0 {
		found = m.move(m.via[found], found)
	}
	m.unmark()
}

// follow queues a bidder's items until it comes to a free one, which it returns.
func (m *matching) follow(bidder int32) int32 {
	for _, i := range m.edges[bidder] {
		if m.via[i] < 0 {
			if m.via[i], m.queue = bidder, append(m.queue, i); m.free(i) {
				return i
			}
		}
	}
	return -1
}

func (m *matching) unmark() {
	for _, i := range m.queue {
		m.via[i] = -1
	}
}

// fill gives each item in turn as many holders as it can. No bidder loses its
// seat without gaining one. It forgets the searches that have failed before.
func (m *matching) fill(items []int32) {
	counts, pairs := make([]int32, len(m.seats)), 0
	for _, row := range m.edges {
		for _, i := range row {
			counts[i]++
		}
		pairs += len(row)
	}
	store := make([]int32, pairs)
	m.takers = make([][]int32, len(m.seats))
	for i, count := range counts {
		m.takers[i], store = store[:0:count], store[count:]
	}
	for b, row := range m.edges {
		for _, i := range row {
			m.takers[i] = append(m.takers[i], int32(b))
		}
	}
	m.via, m.unplaced, m.cursor, m.from = nobody(len(m.seats)), nil, make([]int32, len(m.seats)), make([]int32, len(m.seats))
	for _, i := range items {
		for more := true; more && m.free(i) && m.via[i] < 0; {
			more = m.attract(i)
		}
	}
}

// attract tries to give an item one more holder.
func (m *matching) attract(root int32) bool {
	m.queue, m.via[root] = append(m.queue[:0], root), 0
	last, bidder := root, m.unseated(root)
	for at := 0; at < len(m.queue) && bidder < 0; at++ {
		for _, b := range m.takers[m.queue[at]] {
			if last = m.item[b]; m.via[last] >= 0 {
				continue
			}
			m.via[last], m.from[last], m.queue = b, m.queue[at], append(m.queue, last)
			if bidder = m.unseated(last); bidder >= 0 {
				break
			}
		}
	}
	if bidder < 0 {
		return false
	}
	for m.move(bidder, last); last != root; last = m.from[last] {
		m.move(m.via[last], m.from[last])
	}
	m.unmark()
	return true
}

// unseated returns an item's first taker who has no seat, or -1.
func (m *matching) unseated(item int32) int32 {
	for takers := m.takers[item]; int(m.cursor[item]) < len(takers); m.cursor[item]++ {
		if b := takers[m.cursor[item]]; m.item[b] < 0 {
			return b
		}
	}
	return -1
}

// stuck returns all that the failed searches have reached. After place, the
// bidders outnumber the items' seats, and have no other edge. After fill, the seats
// outnumber the bidders, and have no other edge.
func (m *matching) stuck() (bidders, items []int) {
	bidders = slices.Clone(m.unplaced)
	for i, via := range m.via {
		if via < 0 {
			continue
		}
		items = append(items, i)
		for b := m.first[i]; b >= 0; b = m.next[b] {
			bidders = append(bidders, int(b))
		}
	}
	slices.Sort(bidders)
	return bidders, items
}
