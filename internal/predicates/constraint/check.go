package constraint

import (
	"math/big"
	"slices"

	"github.com/llp/llp/internal/values/decimal"
)

// Broken returns the first source that g violates, if there is one. It evaluates
// the constraints as written, in rational arithmetic, and uses none of the rules.
func (s *Set) Broken(g []int64) (source int, found bool) {
	fails := func(c comparison) bool { return !s.holds(c, g) }
	source = slices.IndexFunc(s.formulas, func(f formula) bool {
		return !slices.ContainsFunc(f.when, fails) && slices.ContainsFunc(f.then, fails)
	})
	return source, source >= 0
}

func (s *Set) holds(c comparison, g []int64) bool {
	difference := s.evaluate(c.difference, g)
	switch c.op {
	case "<=":
		return difference.Sign() <= 0
	case ">=":
		return difference.Sign() >= 0
	case "==":
		return difference.Sign() == 0
	case "!=":
		return difference.Sign() != 0
	case "<":
		difference.Neg(difference)
	}
	return difference.Cmp(big.NewRat(1, decimal.Pow10(s.unit))) >= 0
}

func (s *Set) evaluate(f form, g []int64) *big.Rat {
	total := new(big.Rat).Set(f.constant)
	for i, coefficient := range f.terms {
		value := big.NewRat(g[i], decimal.Pow10(s.grid))
		total.Add(total, value.Mul(value, coefficient))
	}
	for _, group := range f.groups {
		values := make([]*big.Rat, len(group.args))
		for k, arg := range group.args {
			values[k] = s.evaluate(arg, g)
		}
		if group.isMax {
			total.Add(total, slices.MaxFunc(values, (*big.Rat).Cmp))
		} else {
			total.Add(total, slices.MinFunc(values, (*big.Rat).Cmp))
		}
	}
	return total
}
