package generate

import (
	"fmt"
	"slices"
	"testing"

	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
)

// bound is G[a] >= G[b] + k, where b is -1 for a floor.
type bound struct {
	a, b int
	k    int64
}

func (c bound) floor(g []int64) int64 {
	if c.b < 0 {
		return c.k
	}
	return g[c.b] + c.k
}

func parseBounds(t *testing.T, lines []input.Line) []bound {
	t.Helper()
	bounds := make([]bound, len(lines))
	for i, line := range lines {
		var c bound
		if _, err := fmt.Sscanf(line.Text, "G[%d] >= G[%d] + %d", &c.a, &c.b, &c.k); err != nil {
			if _, err := fmt.Sscanf(line.Text, "G[%d] >= %d", &c.a, &c.k); err != nil {
				t.Fatalf("%q: %v", line.Text, err)
			}
		}
		bounds[i] = bound{c.a - 1, c.b - 1, c.k}
	}
	return bounds
}

// climb advances every forbidden index from 0 until there is none. With
// positive weights a vertex needs only to be no lower than its cheapest offer.
func climb(t *testing.T, instance problem.Instance, bounds []bound) []int64 {
	t.Helper()
	g := make([]int64, instance.Indices().Len())
	for range 100_000 {
		var next []int64
		switch in := instance.(type) {
		case *paths.Instance:
			next = slices.Repeat([]int64{decimal.Max}, len(g))
			for e, v := range in.To {
				next[v] = min(next[v], g[in.From[e]]+in.Weights.Units[e])
			}
			next[in.Source] = 0
		case *jobs.Instance:
			next = slices.Clone(in.Durations.Units)
			for e, j := range in.To {
				next[j] = max(next[j], g[in.From[e]]+in.Durations.Units[j])
			}
		}
		for _, c := range bounds {
			next[c.a] = max(next[c.a], c.floor(g))
		}
		if slices.Equal(g, next) {
			return g
		}
		g = next
	}
	t.Fatal("the values climb without end")
	return nil
}

func TestEveryConstraintIsFeasibleAndBites(t *testing.T) {
	const count = 12
	for _, kind := range []string{"paths", "powerlaw", "jobs"} {
		for seed := range uint64(10) {
			s := made(t, kind, 40, seed)
			if err := Constrain(&s, count, seed); err != nil || len(s.Constraints) != count {
				t.Fatalf("%s, seed %d: %d constraints, error %v", kind, seed, len(s.Constraints), err)
			}
			bounds := parseBounds(t, s.Constraints)
			least := climb(t, s.Instance, bounds)
			for i, c := range bounds {
				without := climb(t, s.Instance, slices.Delete(slices.Clone(bounds), i, i+1))
				if least[c.a] != c.floor(least) || without[c.a] >= least[c.a] {
					t.Errorf("%s, seed %d: %s does not bite", kind, seed, s.Constraints[i].Text)
				}
			}
		}
	}
}

func TestConstrainRefusesWhatItCannotPromise(t *testing.T) {
	s := made(t, "market", 3, 1)
	expectBadInput(t, Constrain(&s, 1, 1), "paths or jobs")
	s = made(t, "grid", 3, 1)
	expectBadInput(t, Constrain(&s, 9, 1), "0 to 8")
	expectBadInput(t, Constrain(&s, -1, 1), "0 to 8")
	s.Instance.(*paths.Instance).Weights.Units[0] = 0
	expectBadInput(t, Constrain(&s, 1, 1), "whole numbers from 1")
	s.Top = &decimal.Number{Units: 5}
	expectBadInput(t, Constrain(&s, 1, 1), "already")
}
