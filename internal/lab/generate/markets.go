package generate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
)

const (
	maxValue = 1_000_000
	maxNoise = 1000
)

// matrix returns a market of n bidders and n items.
func matrix(n int, value func(bidder, item int) int64) problem.Statement {
	units := make([]int64, n*n)
	for e := range units {
		units[e] = value(e/n, e%n)
	}
	return problem.Statement{Instance: &market.Instance{Bidders: prefixed("b", n), Items: prefixed("i", n), Values: decimal.Column{Units: units}}}
}

func randomMarket(n int, rng *rand.Rand) problem.Statement {
	return matrix(n, func(int, int) int64 { return rng.Int64N(maxValue + 1) })
}

func tiedMarket(n int, rng *rand.Rand) problem.Statement {
	return matrix(n, func(int, int) int64 { return rng.Int64N(6) })
}

// distances puts the bidders in one square, and the items in another that is
// shifted sideways. A pair is worth the more, the nearer the two are.
func distances(shift int64) func(int, *rand.Rand) problem.Statement {
	return func(n int, rng *rand.Rand) problem.Statement {
		bidders, items := uniform(2*n, 0, maxValue, rng), uniform(2*n, 0, maxValue, rng)
		return matrix(n, func(b, i int) int64 {
			x, y := items[2*i]+shift-bidders[2*b], items[2*i+1]-bidders[2*b+1]
			return 3*maxValue - int64(math.Sqrt(float64(x*x+y*y)))
		})
	}
}

func productMarket(n int, rng *rand.Rand) problem.Statement {
	means, quality := uniform(n, 100, 1000, rng), uniform(n, 100, 1000, rng)
	return matrix(n, func(b, i int) int64 { return means[b]*quality[i] + rng.Int64N(maxNoise+1) })
}

func commonMarket(n int, rng *rand.Rand) problem.Statement {
	worth := uniform(n, 0, maxValue, rng)
	return matrix(n, func(_, i int) int64 { return worth[i] + rng.Int64N(maxNoise+1) })
}

// macholWien is the hard case of Machol and Wien, with its rows in a random order.
func macholWien(n int, rng *rand.Rand) problem.Statement {
	row := permutation(n, rng)
	return matrix(n, func(b, i int) int64 { return int64(row[b]+1) * int64(i+1) })
}

// sparseMarket has an assignment planted in it.
func sparseMarket(n int, rng *rand.Rand) problem.Statement {
	lists := make([][]int32, n)
	for b, own := range permutation(n, rng) {
		lists[b] = topUp([]int32{own}, shortList, 0, n, rng)
	}
	in := &market.Instance{Bidders: prefixed("b", n), Items: prefixed("i", n)}
	// Items are numbered in order of first mention, as they will be when the file is read.
	number, mentioned := slices.Repeat([]int32{-1}, n), int32(0)
	var bidders, items []int32
	for b, list := range lists {
		for _, i := range list {
			if number[i] < 0 {
				number[i] = mentioned
				mentioned++
			}
			bidders, items = append(bidders, int32(b)), append(items, number[i])
		}
	}
	in.Values.Units = uniform(len(items), 0, maxValue, rng)
	in.List(bidders, items)
	return problem.Statement{Instance: in}
}
