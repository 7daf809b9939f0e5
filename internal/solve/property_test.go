package solve_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/solve/verify"
	"github.com/llp/llp/internal/testkit/oracle"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/document"
)

// eachCase runs test on the oracle's cases, and fails unless some are feasible and some not.
func eachCase(t *testing.T, kinds []string, test func(t *testing.T, c oracle.Case, seed uint64)) {
	for _, kind := range kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			cases, feasible := *seeds/6, 0
			for seed := range uint64(cases) {
				c := oracle.New(kind, seed)
				if test(t, c, seed); t.Failed() {
					t.Fatalf("seed %d: %s", seed, c.JSON)
				}
				feasible += min(len(c.Solutions), 1)
			}
			if feasible < cases/5 || feasible > cases-cases/20 {
				t.Errorf("%d of %d cases are feasible, which tests too little", feasible, cases)
			}
		})
	}
}

func least(c oracle.Case) []int64 {
	if len(c.Solutions) == 0 {
		return nil
	}
	return c.Solutions[0]
}

func TestLeastAgainstBruteForce(t *testing.T) {
	eachCase(t, oracle.Kinds, func(t *testing.T, c oracle.Case, seed uint64) {
		statement, want := read(t, c.JSON), ""
		for _, algorithm := range c.Algorithms {
			for _, rounds := range []bool{false, true} {
				options := solve.Options{Engine: solve.Local, Algorithm: algorithm, Rounds: rounds, Processes: int(seed % 4)}
				job := prepare(t, statement, options)
				found, err := job.Solve(t.Context())
				if err != nil || !slices.Equal(values(found), least(c)) {
					t.Errorf("algorithm %q, rounds %v: %v, %+v; want %v", algorithm, rounds, err, found, least(c))
					return
				}
				found.Stats, found.Rounds, found.Reason, found.Cycle = nil, nil, "", nil
				if got := asJSON(t, found); want == "" {
					want = got
				} else if got != want {
					t.Errorf("algorithm %q, rounds %v:\n%s\ndiffers from\n%s", algorithm, rounds, got, want)
				}
			}
		}
		saved, err := document.ReadJSON("-", text.Options{Stdin: strings.NewReader(want)})
		if err == nil {
			_, err = verify.Result(t.Context(), prepare(t, statement, local), saved)
		}
		if err != nil {
			t.Errorf("verifying %s: %v", want, err)
		}
	})
}

// Every index of a least solution has a reason to be no lower.
func TestExplainFindsAReason(t *testing.T) {
	eachCase(t, oracle.Kinds, func(t *testing.T, c oracle.Case, seed uint64) {
		if len(c.Solutions) == 0 {
			return
		}
		statement, options := read(t, c.JSON), local
		options.Explain = statement.Instance.Indices().At(int(seed) % len(c.Solutions[0]))
		if lines := run(t, statement, options).Explanation; len(lines) < 2 {
			t.Errorf("no reason: %q", lines)
		}
	})
}

// The checker accepts just the solutions, or just the least where it can prove that.
func TestCheckAgainstBruteForce(t *testing.T) {
	eachCase(t, oracle.Kinds, func(t *testing.T, c oracle.Case, seed uint64) {
		if len(c.Solutions) == 0 {
			return
		}
		job := prepare(t, read(t, c.JSON), local)
		provesLeast := job.Rules.Empty() && slices.Contains([]string{"paths", "jobs", "prefix"}, c.Kind)
		near := c.Solutions[int(seed)%len(c.Solutions)]
		for i := range near {
			for _, by := range []int64{-1, 0, 1} {
				g := slices.Clone(near)
				if g[i] += by; near[i] == oracle.None {
					g[i] = by
				}
				at := slices.IndexFunc(c.Solutions, func(s []int64) bool { return slices.Equal(s, g) })
				if err := job.Check(g); (err == nil) != (at == 0 || at > 0 && !provesLeast) {
					t.Errorf("Check(%v) = %v, and it is solution %d", g, err, at)
				}
			}
		}
	})
}

// A job's slack is how far the greatest schedule within the makespan lies beyond the least.
func TestSlackAgainstBruteForce(t *testing.T) {
	eachCase(t, []string{"jobs"}, func(t *testing.T, c oracle.Case, _ uint64) {
		if len(c.Solutions) == 0 || !c.Joins {
			return
		}
		latest := least(c)
		for _, g := range c.Solutions {
			if slices.Max(g) == slices.Max(least(c)) {
				latest = g
			}
		}
		answer := run(t, read(t, c.JSON), local).Answer
		for j, finish := range least(c) {
			if got := answer.Cell(j, slices.Index(answer.Columns, "slack")).Units; got != latest[j]-finish {
				t.Errorf("job %d has slack %d, want %d", j, got, latest[j]-finish)
			}
		}
	})
}

func TestLatticeAgainstBruteForce(t *testing.T) {
	eachCase(t, []string{"marriage", "market"}, func(t *testing.T, c oracle.Case, seed uint64) {
		statement := read(t, c.JSON)
		options := solve.Options{Engine: solve.Local, Processes: int(seed % 3), Algorithm: c.Algorithms[int(seed)%len(c.Algorithms)]}
		if listed, err := all(t.Context(), prepare(t, statement, options)); err != nil || !reflect.DeepEqual(listed, c.Solutions) {
			t.Errorf("all: %v, %v; want %v", listed, err, c.Solutions)
		}
		if !c.Joins || len(c.Solutions) == 0 {
			return
		}
		slice, err := prepare(t, statement, options).Slice(t.Context())
		if err != nil {
			t.Error(err)
			return
		}
		if joins := slices.SortedFunc(slices.Values(ideals(slice)), slices.Compare); !reflect.DeepEqual(joins, c.Solutions) {
			t.Errorf("the slice's ideals are %v, want %v", joins, c.Solutions)
		}
		covers := slice.Covers
		for k := range covers {
			if slice.Covers = slices.Delete(slices.Clone(covers), k, k+1); len(ideals(slice)) == len(c.Solutions) {
				t.Errorf("%v follows from the other covers", covers[k])
			}
		}
		if finite, ok := prepare(t, statement, options).Problem.(problem.Lattice); ok {
			if got, err := finite.Greatest(new(impatient), least(c)); err != nil || !slices.Equal(got, c.Solutions[len(c.Solutions)-1]) {
				t.Errorf("with many lifts, greatest is %v, %v", got, err)
			}
		}
		for _, options.Rounds = range []bool{false, true} {
			options.Greatest = true
			if got, want := values(run(t, statement, options)), c.Solutions[len(c.Solutions)-1]; !slices.Equal(got, want) {
				t.Errorf("greatest is %v, want %v", got, want)
			}
		}
	})
}

// impatient is a Runner that calls every budget spent after a step or two, so that
// the smallest instance is lifted again and again.
type impatient struct {
	view    *predicates.View
	kernel  predicates.Kernel
	passes  int
	ceiling []int64
	rising  bool
}

func (r *impatient) Load(program *predicates.Program) error {
	r.view, r.kernel = program.Split(1).Parts[0].Open()
	r.rising = !program.Descending
	return nil
}

func (r *impatient) Run(g []int64, pass predicates.Pass) (predicates.Outcome, error) {
	for i := range r.ceiling {
		if r.rising && g[i] > r.ceiling[i] {
			return predicates.Outcome{}, fmt.Errorf("lifted to %v, past the least solution", g)
		}
	}
	v := r.view
	v.Clear()
	copy(v.G, g)
	v.Caps = map[int32]int64{}
	for i, limit := range pass.Caps {
		v.Caps[int32(i)] = limit
	}
	r.kernel.Begin(predicates.Start{Unordered: pass.Unordered})
	r.passes++
	outcome := predicates.Outcome{Verdict: predicates.Terminated}
	for turns := 0; !v.Overflowed; turns++ {
		if pass.Budget > 0 && r.passes < 12 && turns == (r.passes-1)%3 {
			outcome.Verdict = predicates.Spent
			break
		}
		if !r.kernel.Work(1) {
			break
		}
	}
	if copy(g, v.G); v.Overflowed {
		outcome = predicates.Outcome{Verdict: predicates.Overflow, Index: int(v.OverSlot), Alpha: v.OverAlpha}
	}
	outcome.Held = v.Held
	return outcome, nil
}

func TestLiftsNeverPassTheLeastSolution(t *testing.T) {
	eachCase(t, oracle.Kinds[1:], func(t *testing.T, c oracle.Case, _ uint64) {
		for _, algorithm := range c.Algorithms {
			job := prepare(t, read(t, c.JSON), solve.Options{Algorithm: algorithm})
			g, err := job.Problem.Least(&impatient{ceiling: least(c)})
			if _, none := errors.AsType[*problem.Infeasible](err); none {
				g, err = nil, nil
			}
			if err != nil || !slices.Equal(g, least(c)) {
				t.Errorf("algorithm %q: %v, %v; want %v", algorithm, g, err, least(c))
			}
		}
	})
}
