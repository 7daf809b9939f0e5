package llp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/llp/llp"
)

// quotients is the least G for which a[i] / G[i] is the same for every i. That
// ratio is then the greatest common divisor.
func quotients(a []int64) llp.Predicate {
	return llp.Predicate{
		Size:   len(a),
		Bottom: func(int) int64 { return 1 },
		Top:    func(j int) int64 { return a[j] },
		Alpha: func(g llp.View, j int) (alpha int64) {
			for i := range a {
				alpha = max(alpha, (a[j]*g(i)+a[i]-1)/a[i]) // rounded up
			}
			return alpha
		},
	}
}

// A predicate with a name can be built by other processes.
var gcd = llp.Define("gcd", quotients)

// This runs on three OS processes, which are copies of this program. Its main
// function, or here TestMain, begins with llp.Init().
func Example_gcd() {
	a := []int64{84, 126, 210}
	result, err := llp.Solve(context.Background(), gcd(a), llp.Options{Engine: llp.NATS})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("quotients", result.Values, "gcd", a[0]/result.Values[0])
	// Output: quotients [2 3 5] gcd 42
}
