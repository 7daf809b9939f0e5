package market

import (
	"cmp"
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/lift"
)

// demand returns each bidder's best payoff at prices g, and the demand graph with
// a maximum matching of the bidders who must have an item.
func (t *table) demand(g []int64) (payoff []int64, m *matching) {
	payoff = make([]int64, t.Bidders)
	edges, store := make([][]int32, t.Bidders), make([]int32, 0, 2*t.Bidders)
	for bidder := range payoff {
		best, from := -3*largest, len(store)
		if t.crowded() {
			best = 0
		}
		for i, v := range t.row(bidder) {
			if v-g[i] > best {
				best, store = v-g[i], store[:from]
			}
			if v-g[i] == best {
				store = append(store, int32(i))
			}
		}
		payoff[bidder], edges[bidder] = best, store[from:len(store):len(store)]
	}
	m = newMatching(edges, t.Items)
	for bidder, best := range payoff {
		if !t.crowded() || best > 0 {
			m.augment(int32(bidder))
		}
	}
	return payoff, m
}

// sale is the outcome of offering the items at some prices.
type sale struct {
	// item is by bidder, and -1 for nothing.
	item []int32
	// rivals are bidders who want only the items in scarce, which are too few.
	rivals, scarce []int
	// idle are items that must sell, but only takers want them, who are too few.
	idle, takers []int
}

// sell returns the best assignment that prices g allow. Payoffs are the same in
// all of them, so the best is the one that sells the dearest items.
func (t *table) sell(g []int64) sale {
	_, m := t.demand(g)
	s := sale{item: m.left}
	if s.rivals, s.scarce = m.stuck(); len(s.rivals) > 0 || t.Items == t.Bidders {
		return s
	}
	if !t.crowded() {
		m = newMatching(m.edges, t.Items)
	}
	dearest := make([]int32, t.Items)
	for i := range dearest {
		dearest[i] = int32(i)
	}
	slices.SortStableFunc(dearest, func(a, b int32) int { return cmp.Compare(g[b], g[a]) })
	m = m.turned()
	for _, i := range dearest {
		m.augment(i)
	}
	if s.item = m.right; t.crowded() {
		s.idle, s.takers = m.stuck()
	}
	return s
}

// settle raises g until no set of items is over-demanded, if the tops allow it.
func (t *table) settle(g []int64) bool {
	if slices.ContainsFunc(g, func(price int64) bool { return price > largest }) {
		return false
	}
	a := newAuction(t)
	a.restart(g)
	if a.finish(); a.over >= 0 {
		return false
	}
	copy(g, a.price)
	return true
}

// pushes describes prices g at which no set of items is over-demanded. When an
// item's price rises, its holder's payoff falls by as much, and so must that of
// every item that it likes as well; unless the holder escapes for less, along a
// chain of bidders that ends at an unsold item or at taking nothing.
func (t *table) pushes(graph *lift.Graph, g []int64) {
	payoff, m := t.demand(g)
	escape := make([]lift.Node, t.Items)
	for i, holder := range m.right {
		if escape[i] = int32(i); holder >= 0 && t.Items != t.Bidders {
			escape[i] = graph.Min()
		}
	}
	for own, holder := range m.right {
		if holder < 0 {
			continue
		}
		loss := int32(own)
		if t.Items != t.Bidders {
			loss = graph.Min()
			graph.Push(loss, int32(own), 0, lift.NoLabel)
			graph.Push(loss, escape[own], 0, lift.NoLabel)
		}
		if t.crowded() {
			graph.Push(escape[own], graph.Still, payoff[holder], lift.NoLabel)
		}
		for i, v := range t.row(int(holder)) {
			if v == barred || i == own {
				continue
			}
			shortfall := payoff[holder] - (v - g[i])
			graph.Push(int32(i), loss, -shortfall, lift.NoLabel)
			if t.Items != t.Bidders {
				graph.Push(escape[own], escape[i], shortfall, lift.NoLabel)
			}
		}
	}
}

func init() { predicates.Register("market.steps", &stepping{}) }

// stepping is the paper's algorithm. The items that alternating paths reach from
// unmatched bidders are forbidden, whichever maximum matching was found. They rise
// by one unit, or, as in Demange, Gale and Sotomayor's auction, until one of those
// bidders wants something else.
type stepping struct {
	Table table
	Unit  bool
}

func (s *stepping) Kernel(view *predicates.View) predicates.Kernel {
	t := &s.Table
	return predicates.SweepKernel(view, func(g, next []int64) int {
		payoff, m := t.demand(g)
		rivals, scarce := m.stuck()
		step := int64(1)
		if !s.Unit {
			step = 2 * largest
			for _, bidder := range rivals {
				if t.crowded() {
					step = min(step, payoff[bidder])
				}
				for i, v := range t.row(bidder) {
					if v != barred && m.via[i] < 0 {
						step = min(step, payoff[bidder]-(v-g[i]))
					}
				}
			}
		}
		for _, i := range scarce {
			next[i] += step
		}
		return len(t.Values)
	}, !s.Unit)
}
