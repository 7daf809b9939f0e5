package llp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/llp/llp"
)

// closure has an index for each pair (i, j), which becomes 1 when i reaches j.
func closure(edges [][]int64) llp.Predicate {
	m := len(edges)
	return llp.Predicate{
		Size:   m * m,
		Bottom: func(p int) int64 { return edges[p/m][p%m] },
		Top:    func(int) int64 { return 1 },
		Reads: func(p int) (reads []int) {
			for k := range m {
				reads = append(reads, p/m*m+k, k*m+p%m) // its row and its column
			}
			return reads
		},
		Forbidden: func(g llp.View, p int) bool {
			for k := range m {
				if g(p) < min(g(p/m*m+k), g(k*m+p%m)) {
					return true
				}
			}
			return false
		},
	}
}

func Example_transitiveClosure() {
	edges := [][]int64{{0, 1, 0}, {0, 0, 1}, {0, 1, 0}}
	result, err := llp.Solve(context.Background(), llp.New(closure(edges)), llp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values[0:3], result.Values[3:6], result.Values[6:9])
	// Output: [0 1 1] [0 1 1] [0 1 1]
}
