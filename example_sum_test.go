package llp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/llp/llp"
)

// sums is a binary tree over a, whose length is a power of two and whose values are
// not negative. Index j has the children 2j and 2j+1; index 0 is not used.
func sums(a []int64) llp.Predicate {
	n := len(a)
	return llp.Predicate{
		Size: n,
		Reads: func(j int) []int {
			if j == 0 || j >= n/2 {
				return nil
			}
			return []int{2 * j, 2*j + 1}
		},
		Alpha: func(g llp.View, j int) int64 {
			switch {
			case j == 0:
				return 0
			case j >= n/2:
				return a[2*j-n] + a[2*j+1-n]
			}
			return g(2*j) + g(2*j+1)
		},
	}
}

// This runs on a simulated network that loses a fifth of its messages and crashes a node.
func Example_recursiveSum() {
	options := llp.Options{Engine: llp.Sim, Faults: llp.Faults{Seed: 1, Loss: 0.2, Crashes: 1}}
	result, err := llp.Solve(context.Background(), llp.New(sums([]int64{3, 1, 4, 1, 5, 9, 2, 6})), options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values[1:], "after", result.Restarts, "restart")
	// Output: [31 9 22 4 5 14 8] after 1 restart
}
