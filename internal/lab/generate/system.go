package generate

import (
	"fmt"
	"math/rand/v2"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/predicates/system"
)

// plantedSystem draws a vector first and then only constraints that it meets,
// so the system is feasible although its variables read one another in cycles.
func plantedSystem(n int, rng *rand.Rand) problem.Statement {
	const maxSlack = 20
	variables := prefixed("x", n)
	planted := uniform(n, maxSlack+1, 1000, rng)
	below := func(i int) int64 { return planted[i] - rng.Int64N(maxSlack+1) }
	term := func(i int) string {
		other := (i + 1 + rng.IntN(n-1)) % n
		offset := below(i) - planted[other]
		if offset < 0 {
			return fmt.Sprintf("%s - %d", variables.At(other), -offset)
		}
		return fmt.Sprintf("%s + %d", variables.At(other), offset)
	}
	s := problem.Statement{Instance: &system.Instance{Variables: variables}}
	addConstraint(&s, "x1 >= %d", below(0))
	for i := 1; i < n; i++ {
		x := variables.At(i)
		addConstraint(&s, "%s >= %s", x, term(i))
		switch rng.IntN(4) {
		case 0:
			addConstraint(&s, "%s >= %d", x, below(i))
		case 1:
			addConstraint(&s, "%s >= min(%s, %s)", x, term(i), term(i))
		default:
			addConstraint(&s, "%s >= max(%s, %s)", x, term(i), term(i))
		}
	}
	return s
}
