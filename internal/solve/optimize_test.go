package solve_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/solve/verify"
	"github.com/llp/llp/internal/testkit/oracle"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/document"
	"github.com/llp/llp/internal/values/input"
)

// fairest returns the first of the solutions that is best by an objective, and its cost.
func fairest(objective string, solutions [][]int64, positions func([]int64) []int64) (best []int64, lowest int64) {
	for _, g := range solutions {
		var cost int64
		for _, position := range positions(g) {
			if objective == "regret" {
				cost = max(cost, position)
			} else {
				cost += position
			}
		}
		if best == nil || cost < lowest {
			best, lowest = g, cost
		}
	}
	return best, lowest
}

func objectiveOf(r *result.Result) int64 {
	for _, field := range r.Answer.Fields {
		if field.Name == "objective" {
			return field.Value.Units
		}
	}
	return 0
}

func verified(t *testing.T, statement problem.Statement, options solve.Options, saved string) error {
	value, err := document.ReadJSON("-", text.Options{Stdin: strings.NewReader(saved)})
	if err == nil {
		_, err = verify.Result(t.Context(), prepare(t, statement, options), value)
	}
	return err
}

func TestOptimizeAgainstBruteForce(t *testing.T) {
	eachCase(t, []string{"marriage"}, func(t *testing.T, c oracle.Case, seed uint64) {
		statement, options := read(t, c.JSON), simulated(seed)
		options.Sim.Loss, options.Sim.Crashes = 0.2, 1
		for _, options.Optimize = range solve.Objectives() {
			found, err := prepare(t, statement, options).Solve(t.Context())
			if _, refused := errors.AsType[*input.Error](err); refused && !c.Joins && options.Optimize == "egalitarian" {
				continue
			}
			want, lowest := fairest(options.Optimize, c.Solutions, c.Positions)
			if err != nil || !slices.Equal(values(found), want) || objectiveOf(found) != lowest {
				t.Errorf("%s: %v, %+v; want %v at %d", options.Optimize, err, found, want, lowest)
			} else if err := verified(t, statement, local, asJSON(t, found)); err != nil {
				t.Errorf("%s: verifying: %v", options.Optimize, err)
			}
		}
	})
}

// Brute force meets few stable matchings. These instances have up to hundreds, and
// supervisors whose limits bind, so the listing is the reference.
func TestOptimizeAgainstTheListing(t *testing.T) {
	t.Parallel()
	inside := 0
	for seed := range uint64(*seeds / 30) {
		random := rand.New(rand.NewPCG(seed, 18))
		statement, err := generate.Instance("marriage-xor", 8, seed)
		if err != nil {
			t.Fatal(err)
		}
		in := statement.Instance.(*marriage.Instance)
		for _, list := range slices.Concat(in.Choices, in.Rankings) {
			if a := random.IntN(7); random.IntN(3) == 0 {
				list[a], list[a+1] = list[a+1], list[a]
			}
		}
		rankings := slices.Clone(in.Rankings)
		if seed%2 == 1 {
			in.Supervisors = &marriage.Supervisors{
				Names: in.Receivers, Rankings: slices.Clone(rankings), Capacity: slices.Repeat([]int{1}, 8), Of: []int32{0, 0, 2, 3, 4, 5, 6, 7},
			}
			in.Supervisors.Capacity[0], in.Capacity[1], in.Rankings, rankings[1] = 2, 2, make([][]int32, 8), rankings[0]
		}
		solutions, err := all(t.Context(), prepare(t, statement, local))
		if err != nil {
			t.Fatal(err)
		}
		positions := func(g []int64) (all []int64) {
			for j, choice := range g {
				all = append(all, choice, int64(slices.Index(rankings[in.Choices[j][choice-1]], int32(j))+1))
			}
			return all
		}
		options := local
		for _, options.Optimize = range solve.Objectives() {
			want, lowest := fairest(options.Optimize, solutions, positions)
			if found := run(t, statement, options); !slices.Equal(values(found), want) || objectiveOf(found) != lowest {
				t.Fatalf("seed %d, %s: %v at %d, want %v at %d", seed, options.Optimize, values(found), objectiveOf(found), want, lowest)
			}
			if !slices.Equal(want, solutions[0]) && !slices.Equal(want, solutions[len(solutions)-1]) {
				inside++
			}
		}
	}
	if inside < *seeds/30 {
		t.Errorf("only %d answers are at neither end of the lattice, which tests too little", inside)
	}
}
