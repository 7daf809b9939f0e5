package llp_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/llp/llp"
)

var couples = llp.Marriage{
	Proposers: []llp.List{{"ann", []string{"x", "y"}}, {"bob", []string{"y", "x"}}},
	Receivers: []llp.List{{"x", []string{"bob", "ann"}}, {"y", []string{"ann", "bob"}}},
}.Problem()

func ExampleAll() {
	for result, err := range llp.All(context.Background(), couples, llp.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Answer().Matching)
	}
	// Output:
	// map[ann:x bob:y]
	// map[ann:y bob:x]
}

func ExampleFaults() {
	result, err := llp.Solve(context.Background(), couples, llp.Options{
		Engine: llp.Sim,
		Faults: llp.Faults{Scenario: "steps: [{when: {time: 0s}, crash: 1}]"},
		Report: io.Discard,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer().Matching, result.Restarts)
	// Output: map[ann:x bob:y] 1
}

// The latest starts of three tasks of length 2, which run in turn.
func ExamplePredicate_descending() {
	latest := llp.New(llp.Predicate{
		Size: 3, Descending: true, Top: func(int) int64 { return 10 },
		Alpha: func(g llp.View, i int) int64 {
			if i == 2 {
				return g(i)
			}
			return g(i+1) - 2
		},
	})
	for _, problem := range []*llp.Problem{latest, latest.Where("G[1] <= 5")} {
		result, err := llp.Solve(context.Background(), problem, llp.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Values)
	}
	// Output:
	// [6 8 10]
	// [3 5 10]
}
