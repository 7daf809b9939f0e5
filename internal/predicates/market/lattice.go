package market

import (
	"maps"
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/difference"
	"github.com/llp/llp/internal/values/input"
)

// Above implements problem.Lattice.
func (b *bound) Above(r predicates.Runner, g []int64) (bool, error) {
	stop, err := b.From(r, g, "")
	return err == nil && stop == nil && (!b.table.crowded() || len(b.table.sell(g).idle) == 0), err
}

// ClosedUnderJoins implements problem.Lattice.
func (b *bound) ClosedUnderJoins() error {
	t, bidders := b.table, "bidders"
	if t.partial() {
		bidders = "bidders who can be placed"
	}
	if !t.crowded() && total(t.Seats) > t.Bidders {
		return input.Errorf("", "with more %[1]ss than %[2]s, the clearing prices are not closed under joins: "+
			"two of them can sell different %[1]ss", b.unit(), bidders)
	}
	return nil
}

// Greatest implements problem.Lattice. When every seat sells, one best assignment
// fits all clearing prices, which makes them the solutions of difference constraints.
func (b *bound) Greatest(r predicates.Runner, least []int64) ([]int64, error) {
	t, top := b.table, slices.Clone(b.top)
	var arcs predicates.Arcs
	// Each item's least valuation by a holder, and its greatest by a bidder who is left out.
	held, missed := slices.Repeat([]int64{largest}, t.Items), map[int32]int64{}
	for bidder, own := range t.sell(least).item {
		items, values := t.row(bidder)
		at, placed := slices.BinarySearch(items, own)
		for e, other := range items {
			if placed && other != own {
				arcs.Add(other, own, values[e]-values[at])
			} else if known, ok := missed[other]; !placed && t.partial() && (!ok || values[e] > known) {
				missed[other] = values[e]
			}
		}
		if placed {
			if held[own] = min(held[own], values[at]); t.crowded() {
				top[own] = min(top[own], values[at])
			}
		}
	}
	if len(missed)*t.Items > MaxPairs {
		return nil, input.Errorf("--partial", "the greatest prices would take %d by %d conditions, past the limit of %d", len(missed), t.Items, MaxPairs)
	}
	// No holder may have a lower payoff than one who is left out could have.
	for _, other := range slices.Sorted(maps.Keys(missed)) {
		for own, value := range held {
			if t.Seats[own] > 0 {
				arcs.Add(other, int32(own), missed[other]-value)
			}
		}
	}
	system := &difference.System{Loose: *arcs.Graph(t.Items)}
	return b.Descend(r, &predicates.Program{
		Size: t.Items, Bottom: predicates.Vector{Each: predicates.Negate(top)},
		Factors: []predicates.Factor{system.Factor},
	}, system.Steps(), system.Pushes)
}
