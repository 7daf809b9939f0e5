package generate

import (
	"math/rand/v2"

	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/prefix"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
)

func randomMarket(n int, rng *rand.Rand) problem.Statement {
	values := decimal.Column{Units: uniform(n*n, 0, 1_000_000, rng)}
	return problem.Statement{Instance: &market.Instance{Bidders: prefixed("b", n), Items: prefixed("i", n), Values: values}}
}

func randomPrefix(n int, rng *rand.Rand) problem.Statement {
	return problem.Statement{Instance: &prefix.Instance{Values: decimal.Column{Units: uniform(n, 0, 1000, rng)}}}
}
