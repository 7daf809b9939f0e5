package market

import (
	"fmt"

	"github.com/llp/llp/internal/predicates"
)

// Check proves that prices g clear the market, though not that they are the
// least. It takes an assignment as a witness, and trusts nothing about it.
func (b *bound) Check(g []int64) error {
	for i, price := range g {
		if price == predicates.None || price < 0 || price > b.table.Top[i] {
			return fmt.Errorf("the price of %s must be from 0 to %s", b.Names.At(i), b.Number(b.table.Top[i]))
		}
	}
	switch s := b.table.sell(g); {
	case len(s.rivals) > 0:
		return fmt.Errorf("the prices do not clear, and a bidder is left envious: %s", b.compete(s.rivals, s.scarce))
	case len(s.idle) > 0:
		return fmt.Errorf("the prices do not clear: %s", b.unsold(s))
	default:
		return b.checkAssignment(g, s.item)
	}
}

// checkAssignment tests an assignment against the numbers as they were given.
func (b *bound) checkAssignment(g []int64, items []int32) error {
	in, width := b.in, len(g)
	allowed := in.allowed
	sign, offset := int64(1), int64(0)
	if in.Minimize {
		sign, offset = -1, -predicates.Limit
		for e, cost := range b.given {
			if allowed(e) {
				offset = max(offset, cost)
			}
		}
	}
	sold, left, surplus := make([]bool, width), 0, max(len(items)-width, 0)
	for bidder, own := range items {
		name, row := in.Bidders.At(bidder), bidder*width
		payoff := func(i int) int64 { return offset + sign*b.given[row+i] - g[i] }
		has, holding := int64(0), "nothing"
		if own >= 0 {
			if holding = b.Names.At(int(own)); sold[own] || !allowed(row+int(own)) {
				return fmt.Errorf("%s cannot have %s, which is barred or goes twice", name, holding)
			}
			sold[own], has = true, payoff(int(own))
		} else if left++; left > surplus {
			return fmt.Errorf("%s gets nothing, although an item is left for it", name)
		}
		if surplus > 0 && has < 0 {
			return fmt.Errorf("%s is envious: it would rather have nothing than %s", name, holding)
		}
		for i := range width {
			if allowed(row+i) && payoff(i) > has {
				return fmt.Errorf("%s is envious: it would rather have %s than %s", name, b.Names.At(i), holding)
			}
		}
	}
	return nil
}
