package lattice

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestTheCheapestSolutionIsTheLeastOfItsCost(t *testing.T) {
	for seed := range uint64(600) {
		r, joins := rand.New(rand.NewPCG(seed, 2)), seed%2 == 0
		set := closed(r, joins)
		var costs [4][6]int64
		for i := range costs {
			for value := range 5 {
				costs[i][value] = r.Int64N(6)
			}
		}
		cost := func(i int, value int64) int64 { return costs[i][value] }
		try := func(name string, search func(*Lattice, Cost) ([]int64, error), merge func(a, b int64) int64) {
			total := func(g []int64) (total int64) {
				for i, value := range g {
					total = merge(total, cost(i, value))
				}
				return total
			}
			l := latticeOf(set, joins)
			want := slices.MinFunc(set, func(a, b []int64) int { return int(total(a) - total(b)) })
			g, err := search(l, cost)
			if found, _ := l.Above(g); err != nil || !found || !slices.Equal(g, want) {
				t.Fatalf("seed %d, %s: got %v (%v), want %v", seed, name, g, err, want)
			}
		}
		if try("worst", (*Lattice).LeastWorst, func(a, b int64) int64 { return max(a, b) }); joins {
			try("sum", (*Lattice).LeastSum, func(a, b int64) int64 { return a + b })
		}
	}
}

// Each index is repeated, so that every element moves many at once.
func TestGoingDownwardSavesRunsAndChangesNothing(t *testing.T) {
	const copies = 25
	runs := map[bool]int{}
	for seed := range uint64(100) {
		set := closed(rand.New(rand.NewPCG(seed, 3)), true)
		for k := range set {
			set[k] = slices.Repeat(set[k], copies)
		}
		slice := func(downward bool) []any {
			l := latticeOf(set, true)
			above := l.Above
			l.Above = func(g []int64) (bool, error) { runs[downward]++; return above(g) }
			if downward {
				l.Below = func(g []int64) error {
					under := slices.DeleteFunc(slices.Clone(set), func(solution []int64) bool { return !below(solution, g) })
					copy(g, under[len(under)-1])
					return nil
				}
			}
			elements, covers, err := l.Slice()
			return []any{elements, covers, err}
		}
		if got, want := slice(true), slice(false); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if runs[true] > runs[false]/2 {
		t.Errorf("%d runs upward with Below, and %d without", runs[true], runs[false])
	}
}
