package llp_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp"
	"github.com/llp/llp/llptest"
)

// atMost is "G[i] <= G[from[i]] + add[i]", from Top down.
type atMost struct {
	From []int
	Add  []int64
	Top  int64
}

func (a atMost) predicate() llp.Predicate {
	return llp.Predicate{
		Size: len(a.From), Descending: true, Top: func(int) int64 { return a.Top },
		Reads: func(i int) []int { return a.From[i : i+1] },
		Alpha: func(g llp.View, i int) int64 { return g(a.From[i]) + a.Add[i] },
	}
}

var ceilings = llp.Define("ceilings", atMost.predicate)

func TestADescentFindsTheGreatestSolution(t *testing.T) {
	constraints := map[string]func(g []int64) bool{
		"G[0] <= 2":              func(g []int64) bool { return g[0] <= 2 },
		"G[1] >= 3":              func(g []int64) bool { return g[1] >= 3 },
		"G[2] != 4":              func(g []int64) bool { return g[2] != 4 },
		"G[0] >= 2 * G[1]":       func(g []int64) bool { return g[0] >= 2*g[1] },
		"G[2] == G[0] + 1":       func(g []int64) bool { return g[2] == g[0]+1 },
		"G[1] >= 2 => G[2] >= 4": func(g []int64) bool { return g[1] < 2 || g[2] >= 4 },
		"abs(G[0] - G[1]) <= 1":  func(g []int64) bool { return max(g[0]-g[1], g[1]-g[0]) <= 1 },
	}
	for seed := range uint64(30) {
		random, a := rand.New(rand.NewPCG(seed, 0)), atMost{Top: 4}
		for range 3 {
			a.From, a.Add = append(a.From, random.IntN(3)), append(a.Add, random.Int64N(5)-1)
		}
		holds := func(g []int64) bool {
			return !slices.ContainsFunc([]int{0, 1, 2}, func(i int) bool { return g[i] > g[a.From[i]]+a.Add[i] })
		}
		if seed < 5 {
			if err := llptest.Check(llp.And(a.predicate()), holds); err != nil {
				t.Fatal(err)
			}
		}
		for text, meets := range constraints {
			var want []int64
			for n := range int64(125) {
				if g := []int64{n / 25, n / 5 % 5, n % 5}; holds(g) && meets(g) {
					want = g
				}
			}
			found, err := llp.Solve(t.Context(), ceilings(a).Where(text), llp.Options{})
			if want == nil && !errors.Is(err, llp.ErrInfeasible) || want != nil && (err != nil || !slices.Equal(found.Values, want)) {
				t.Errorf("%+v, %s: got %v, %v; want %v", a, text, found, err, want)
			}
		}
	}
}

func TestADescentFromTheLimit(t *testing.T) {
	chain := ceilings(atMost{From: []int{0, 0, 1, 3}, Add: []int64{0, 5, 2, 0}, Top: llp.Limit})
	found, err := llp.Solve(t.Context(), chain.Where("G[0] <= 1"), llp.Options{Engine: llp.NATS, Processes: 2})
	if err != nil || !slices.Equal(found.Values, []int64{1, 6, 8, llp.Limit}) {
		t.Errorf("got %v, %v", found, err)
	}
	for want, p := range map[string]*llp.Problem{
		"pulls itself down":       chain.Where("G[0] < G[3]", "G[3] < G[0]"),
		"below its bottom, 0":     ceilings(atMost{From: []int{0}, Add: []int64{-1}, Top: 9}),
		"not closed under joins":  chain.Where("G[0] + G[1] <= 5"),
		"some descend and some d": llp.New(llp.And(llp.Predicate{Size: 1}, llp.Predicate{Size: 1, Descending: true})),
	} {
		if _, err := llp.Solve(t.Context(), p, llp.Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFalsePromiseOfJoinsIsFound(t *testing.T) {
	// G[0] + G[1] <= 1.
	p := llp.Predicate{Size: 2, ClosedUnderJoins: true, Top: func(int) int64 { return 1 }, Forbidden: func(g llp.View, _ int) bool { return g(0)+g(1) > 1 }}
	if err := llptest.Check(p, nil); !strings.Contains(fmt.Sprint(err), "not closed under joins") {
		t.Errorf("got %v", err)
	}
}
