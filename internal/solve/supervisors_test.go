package solve_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/names"
)

// Brute force has three receivers to a supervisor at most. Here there are up to a
// dozen, on several blocks under faults, and the predicate in lock step is the reference.
func TestSupervisorsOnManyBlocks(t *testing.T) {
	t.Parallel()
	cases, varied := *seeds/50, 0
	for seed := range uint64(cases) {
		random := rand.New(rand.NewPCG(seed, 19))
		statement, err := generate.Instance("marriage", 24, seed)
		if err != nil {
			t.Fatal(err)
		}
		in, count := statement.Instance.(*marriage.Instance), 2+random.IntN(6)
		s := &marriage.Supervisors{Names: names.Numbered(1, count), Rankings: slices.Clone(in.Rankings[:count]), Capacity: make([]int, count)}
		for z := range in.Rankings {
			in.Choices[z], in.Capacity[z] = in.Choices[z][:8+random.IntN(17)], 1+random.IntN(3)
			if s.Of = append(s.Of, int32(random.IntN(count+1)-1)); s.Of[z] == marriage.Unsupervised {
				in.Capacity[z] = 1
			} else {
				in.Rankings[z] = nil
				s.Capacity[s.Of[z]]++
			}
		}
		in.Supervisors = s
		var ends []string
		for _, greatest := range []bool{false, true} {
			want := values(run(t, statement, solve.Options{Engine: solve.Local, Processes: 1, Rounds: true, Greatest: greatest}))
			options := simulated(seed)
			options.Greatest, options.Processes, options.Sim.Loss, options.Sim.Crashes = greatest, 2+random.IntN(6), 0.2, 1
			if got := values(run(t, statement, options)); !slices.Equal(got, want) {
				t.Fatalf("seed %d, greatest %v: got %v, want %v", seed, greatest, got, want)
			}
			ends = append(ends, fmt.Sprint(want))
		}
		varied += len(slices.Compact(ends)) - 1
	}
	if varied < cases/4 {
		t.Errorf("only %d of %d cases have several solutions, which tests too little", varied, cases)
	}
}
