package generate

import (
	"math/rand/v2"

	"github.com/llp/llp/internal/predicates/prefix"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
)

func randomPrefix(n int, rng *rand.Rand) problem.Statement {
	return problem.Statement{Instance: &prefix.Instance{Values: decimal.Column{Units: uniform(n, 0, 1000, rng)}}}
}
