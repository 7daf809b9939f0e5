package solve_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/predicates/system"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// A large set of constraints has a kernel of its own. Saying each constraint many
// times over puts a small instance on that kernel, and must change nothing.
func TestRepeatedConstraintsChangeNothing(t *testing.T) {
	for seed := range uint64(80) {
		instance := tangle(seed, []int64{20, 1_000_000_000_000}[seed/4%2])
		few := read(t, instance)
		many := few
		many.Constraints = slices.Repeat(few.Constraints, 1500/len(few.Constraints))
		options := simulated(seed)
		options.Processes, options.Sim.Crashes = 1+int(seed%3), int(seed/8%2)
		var want string
		for _, statement := range []problem.Statement{few, many} {
			found := run(t, statement, options)
			found.Stats, found.Reason, found.Cycle = nil, "", nil
			if got := asJSON(t, found); want != "" && got != want {
				t.Fatalf("seed %d: got %s\nwant %s\n%s", seed, got, want, instance)
			}
			want = asJSON(t, found)
		}
	}
}

func TestRepeatedConstraintsListTheSameSolutions(t *testing.T) {
	market := read(t, `{"problem": "market", "valuations": {"p": {"a": 6, "b": 5, "c": 4}, "q": {"a": 5, "b": 6, "c": 3}, "r": {"a": 4, "b": 4, "c": 6}}}`)
	for _, constraints := range [][]string{{"a >= b + 1", "c != 2"}, {"a == b", "a >= 2 => c >= 3", "c <= 4"}, {"a >= min(b, c) + 1"}} {
		want, err := all(t.Context(), prepare(t, where(market, constraints...), local))
		if err != nil || len(want) < 5 {
			t.Fatal(want, err)
		}
		got, err := all(t.Context(), prepare(t, where(market, slices.Repeat(constraints, 1000)...), local))
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%q: got %v (%v), want %v", constraints, got, err, want)
		}
	}
}

// In each shape, variable k must come to 3k. The variables and the constraints are shuffled.
func TestWorkFollowsTheNumberOfConstraints(t *testing.T) {
	const size = 5000
	for shape, constraints := range map[string]func(k int) []string{
		"a chain": func(k int) []string { return []string{fmt.Sprintf("x%d >= x%d + 3", k, k-1)} },
		"a chain with deadlines": func(k int) []string {
			return []string{fmt.Sprintf("x%d >= x%d + 3", k, k-1), fmt.Sprintf("x%d <= x%d + 30", k, max(k-9, 0))}
		},
		"a chain of min": func(k int) []string {
			return []string{fmt.Sprintf("x%d >= min(x%d + 3, x%d + 6)", k, k-1, max(k-2, 0))}
		},
		"a hub": func(k int) []string {
			if k <= size/2 {
				return []string{fmt.Sprintf("x%d >= %d", k, 3*k), fmt.Sprintf("x%d >= x%d + 3", size/2, k-1)}
			}
			return []string{fmt.Sprintf("x%d >= x%d + %d", k, size/2, 3*(k-size/2))}
		},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		order, variables := random.Perm(size), new(names.List)
		statement := problem.Statement{Instance: &system.Instance{Variables: variables}}
		for _, k := range order {
			variables.Add(fmt.Sprint("x", k))
		}
		for _, k := range random.Perm(size - 1) {
			for _, text := range constraints(k + 1) {
				statement.Constraints = append(statement.Constraints, input.Line{Text: text})
			}
		}
		for _, processes := range []int{1, 3} {
			found := run(t, statement, solve.Options{Engine: solve.Sim, Processes: processes})
			if !slices.EqualFunc(values(found), order, func(value int64, k int) bool { return value == 3*int64(k) }) {
				t.Errorf("%s on %d: wrong values", shape, processes)
			}
			if stats := found.Stats; stats.Passes != 1 || stats.Advances > int64(processes)*size {
				t.Errorf("%s on %d: %d advances in %d passes", shape, processes, stats.Advances, stats.Passes)
			}
		}
	}
}
