package llp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"github.com/llp/llp"
)

func ExampleLoad() {
	marriage, err := llp.Load("examples/marriage.json")
	if err != nil {
		log.Fatal(err)
	}
	result, err := llp.Solve(context.Background(), marriage.Where("P2 <= P1"), llp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var answer struct{ Matching map[string]string }
	if text, err := json.Marshal(result); err != nil || json.Unmarshal(text, &answer) != nil {
		log.Fatal("the result is not JSON")
	}
	fmt.Println(result.Name(0), "has choice", result.Values[0], "in", answer.Matching)
	// Output: P1 has choice 2 in map[P1:w1 P2:w3 P3:w4 P4:w2]
}

func ExampleInfeasibleError() {
	problem := llp.New(llp.Predicate{Size: 2}).Where("G[0] > G[1]", "G[1] >= G[0]")
	_, err := llp.Solve(context.Background(), problem, llp.Options{})
	if why, ok := errors.AsType[*llp.InfeasibleError](err); ok {
		fmt.Println(why.Cycle, errors.Is(err, llp.ErrInfeasible))
	}
	// Output: [0 1] true
}

func ExampleAnd() {
	multiple := func(of int64) llp.Predicate {
		return llp.Predicate{Size: 1, Bottom: func(int) int64 { return of }, Forbidden: func(g llp.View, i int) bool { return g(i)%of != 0 }}
	}
	result, err := llp.Solve(context.Background(), llp.New(llp.And(multiple(4), multiple(6))), llp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values)
	// Output: [12]
}
