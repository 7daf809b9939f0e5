package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/engine/coordinator"
	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

func where(statement problem.Statement, constraints ...string) problem.Statement {
	for _, text := range constraints {
		statement.Constraints = append(slices.Clip(statement.Constraints), input.Line{Text: text, Place: "--where"})
	}
	return statement
}

// Each of these would take about 10^12 steps by counting. Work is bounded in place of time.
func TestNoCountingUp(t *testing.T) {
	const (
		far       = `{"problem": "paths", "source": "s", "edges": [["s", "a", 1], ["a", "b", 1], ["s", "far", 1e12]`
		xyz       = `{"problem": "system", "variables": ["x", "y", "z"]}`
		twoJobs   = `{"problem": "jobs", "jobs": {"a": {"duration": 1}, "b": {"duration": 2, "after": ["a"]}, "c": {"duration": 1e12}}}`
		sameTaste = `"p": {"a": 1e12, "b": 1e12%[1]s}, "q": {"a": 1e12, "b": 1e12%[1]s}`
		big       = 1_000_000_000_000
	)
	market := func(more, rest string) string {
		return `{"problem": "market", "valuations": {` + fmt.Sprintf(sameTaste, more) + rest + `}}`
	}
	for _, c := range []struct {
		instance, constraints string
		want                  []int64
		cycle                 string
	}{
		{far + `]}`, "a >= b", nil, "a b"},
		{far + `, ["s", "b", 1e12]]}`, "a >= b", []int64{0, big, big, big}, ""},
		{far + `]}`, "a >= far + 1; far >= a", nil, "a far"},
		{far + `]}`, "s >= b", nil, "s a b"},
		{far + `, ["b", "c", 0], ["c", "b", 0], ["far", "c", 5]]}`, "a >= c", []int64{0, big + 5, big + 5, big, big + 5}, ""},
		{far + `, ["b", "a", -2]]}`, "", nil, "a b"},
		{xyz, "x > y; y >= x", nil, "x y"},
		{xyz, "x > x", nil, "x"},
		{xyz, "x == y; z > y; x >= z", nil, "x y z"},
		{xyz, "x > min(y, 1e12); y >= x", []int64{big + 1, big + 1, 0}, ""},
		{xyz, "x > min(y, z); y >= x; z >= 1e12", []int64{big + 1, big + 1, big}, ""},
		{xyz, "x >= y + z; y >= x; z >= 1", nil, "x y"},
		{xyz, "x >= 2 * y + 1; y >= x", nil, "x y"},
		{xyz, "2 * x > y + z; y >= x; z >= x", nil, "x y"},
		{xyz, "x >= 2 * y + 1; 2 * y >= x", nil, "x y"},
		{xyz, "x >= 3 * y + 1; 2 * y >= x", nil, "x y"},
		{xyz, "x >= 5 => x > y; y >= x; x >= 5; x != 1e9", nil, "x y"},
		{xyz, "x > min(y, 1e12); y >= x; x <= 1e12", nil, ""},
		{twoJobs, "a >= b - 1", nil, "a b"},
		{twoJobs, "a >= min(b, c)", []int64{big, big + 2, big}, ""},
		{`{"problem": "prefix", "values": [1, 1e12]}`, "G[0] >= G[1]", nil, "0 1"},
		{`{"problem": "prefix", "values": [1, 1, 1]}`, "G[2] >= 2 * G[1]; 2 * G[0] >= G[2]", nil, "0 1 2"},
		{twoJobs, "c >= 2 * b; 2 * a >= c", nil, "a b c"},
		{far + `]}`, "far >= 2 * b; 2 * a >= far", nil, "a b far"},
		{`{"problem": "paths", "edges": [["s", "f", 9e11], ["f", "a", 1], ["a", "b", 0], ["b", "c", 1], ["c", "d", 1], ["d", "c", 0],
			["c", "f", 3], ["d", "e", 2], ["d", "g", 3]]}`, "s >= e", nil, "s f a b c d e"},
		{market("", ""), "a > b", nil, "a b"},
		{market(`, "c": 7`, ""), "a > b", []int64{big - 6, big - 7, 0}, ""},
		{market("", `, "r": {"a": 1, "b": 1}`), "a > b", nil, ""},
	} {
		statement := read(t, c.instance)
		if c.constraints != "" {
			statement = where(statement, strings.Split(c.constraints, "; ")...)
		}
		for _, algorithm := range solve.Algorithms(statement.Instance) {
			if algorithm == "a" && strings.Contains(c.instance, ", 0]") || algorithm != solve.Fastest && c.constraints == "" {
				continue // refused by name
			}
			for _, processes := range []int{1, 5} {
				t.Run(fmt.Sprint(c.constraints, "/", algorithm, "/", processes), func(t *testing.T) {
					found := run(t, statement, solve.Options{Engine: solve.Local, Algorithm: algorithm, Processes: processes})
					if !slices.Equal(values(found), c.want) || strings.Join(found.Cycle, " ") != c.cycle {
						t.Errorf("got %v, cycle %v (%s); want %v, cycle %s", values(found), found.Cycle, found.Reason, c.want, c.cycle)
					}
					if found.Stats.Advances > 2_000_000 || found.Stats.Passes > 12 {
						t.Errorf("%d advances in %d passes", found.Stats.Advances, found.Stats.Passes)
					}
				})
			}
		}
	}
}

// A guarded cycle is harmless at the least solution, but in force at the top.
func TestNoCountingDown(t *testing.T) {
	market := read(t, `{"problem": "market", "valuations": {"p": {"a": 1e12, "b": 1e12}, "q": {"a": 1e12, "b": 1e12}}}`)
	for _, processes := range []int{1, 2} {
		found := run(t, where(market, "a >= 5 => b > a"), solve.Options{Engine: solve.Local, Greatest: true, Processes: processes})
		if !slices.Equal(values(found), []int64{4, 4}) || found.Stats.Passes > 5 {
			t.Errorf("got %v in %d passes", values(found), found.Stats.Passes)
		}
	}
	plan := read(t, `{"problem": "jobs", "jobs": {"a": {"duration": 1}, "b": {"duration": 1, "after": ["a"]}, "far": {"duration": 1e12}}}`)
	if text := asJSON(t, run(t, where(plan, "b >= 5 => a >= b"), local)); !strings.Contains(text, `"slack": {"a": 2, "b": 2, "far": 0}`) {
		t.Error(text)
	}
}

func TestAChainOfConstraintsTakesOnePass(t *testing.T) {
	edges, chain := []string{`["s", "v0", 1]`}, []string{"v0 >= 1000000"}
	for i := range 2000 {
		edges, chain = append(edges, fmt.Sprintf(`["s", "v%d", 1]`, i+1)), append(chain, fmt.Sprintf("v%d >= v%d - 1", i+1, i))
	}
	found := run(t, where(read(t, `{"problem": "paths", "edges": [`+strings.Join(edges, ", ")+`]}`), chain...), local)
	if last := values(found)[2001]; last != 998_000 || found.Stats.Passes != 2 {
		t.Errorf("the last vertex costs %d, after %d passes", last, found.Stats.Passes)
	}
}

func TestATopDoesNotChangeTheUnit(t *testing.T) {
	if got := values(run(t, read(t, `{"problem": "system", "variables": ["x"], "constraints": ["x > 1"], "top": 10.5}`), local)); got[0] != 2 {
		t.Errorf("x is %d units", got[0])
	}
}

func TestCycleAmongAMillionJobs(t *testing.T) {
	const size = 1_000_000
	in := &jobs.Instance{Jobs: names.Numbered(0, size), Durations: decimal.Column{Units: slices.Repeat([]int64{1}, size)}}
	for j := range int32(size) {
		in.From, in.To = append(in.From, j), append(in.To, (j+1)%size)
	}
	in.Links, in.Lags.Units = make([]jobs.Link, size), make([]int64, size)
	found := run(t, problem.Statement{Instance: in}, local)
	if len(found.Cycle) != size || found.Stats.Passes != 1 || len(found.Reason) > 1000 {
		t.Errorf("a cycle of %d after %d passes: %.1000s", len(found.Cycle), found.Stats.Passes, found.Reason)
	}
}

// tangle draws an instance whose numbers are either tiny or near a multiple of scale.
func tangle(seed uint64, scale int64) string {
	random := rand.New(rand.NewPCG(seed, 3))
	size := 3 + random.IntN(6)
	name := func() string { return fmt.Sprint("i", random.IntN(size)) }
	small := func() int64 { return random.Int64N(4) }
	number := func() int64 { return small() + scale*max(random.Int64N(6)-2, 0) }
	list := func(count int, item func(k int) string) string {
		items := make([]string, count)
		for k := range items {
			items[k] = item(k)
		}
		return strings.Join(items, ", ")
	}
	body, constraints := "", 1+random.IntN(4)
	switch seed % 4 {
	case 0:
		body, constraints = `"system", "variables": [`+list(size, func(k int) string { return fmt.Sprintf(`"i%d"`, k) })+`]`, 2*size
	case 1:
		body = `"paths", "edges": [` + list(3*size, func(k int) string {
			if k < size-1 {
				return fmt.Sprintf(`["i%d", "i%d", %d]`, random.IntN(k+1), k+1, number())
			}
			return fmt.Sprintf(`["%s", "%s", %d]`, name(), name(), number())
		}) + `]`
	case 2:
		body = `"market", "valuations": {` + list(size-2+random.IntN(4), func(b int) string {
			return fmt.Sprintf(`"b%d": {%s}`, b, list(size, func(i int) string { return fmt.Sprintf(`"i%d": %d`, i, number()) }))
		}) + `}`
	case 3:
		body = `"jobs", "jobs": {` + list(size, func(j int) string {
			return fmt.Sprintf(`"i%d": {"duration": %d, "after": [%s]}`, j, number(), list(min(j, 1), func(int) string { return fmt.Sprintf(`"i%d"`, random.IntN(j)) }))
		}) + `}`
	}
	return fmt.Sprintf(`{"problem": %s, "constraints": [%s]}`, body, list(constraints, func(int) string {
		return `"` + []string{
			fmt.Sprintf("%s >= %s + %d - 2", name(), name(), small()),
			fmt.Sprintf("%s >= min(%s, %s + %d) + %d", name(), name(), name(), number(), small()),
			fmt.Sprintf("%s >= min(max(%s, %s - %d) + %d, %d)", name(), name(), name(), small(), small(), number()),
			fmt.Sprintf("%s >= %s - %d", name(), name(), number()),
			fmt.Sprintf("%s >= %d => %s >= %s", name(), number(), name(), name()),
		}[random.IntN(5)] + `"`
	}))
}

func TestWorkDoesNotGrowWithTheNumbers(t *testing.T) {
	most := 0
	for seed := range uint64(*seeds / 3) {
		instance := tangle(seed, 1_000_000_000_000)
		ctx, stop := context.WithCancel(t.Context())
		options := simulated(seed)
		statement := read(t, instance)
		if algorithms := solve.Algorithms(statement.Instance); len(algorithms) > 1 && seed%20 < 4 {
			options.Algorithm = algorithms[2]
		}
		options.Processes, options.Progress = 1+int(seed/4%3), func(status coordinator.Status) {
			if status.Passes > 100 {
				stop()
			}
		}
		found, err := prepare(t, statement, options).Solve(ctx)
		if stop(); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, instance)
		}
		most = max(most, found.Stats.Passes)
	}
	t.Logf("at most %d passes", most)
}

// With numbers small enough to count to, lock step is the reference.
func TestLiftsAgreeWithCounting(t *testing.T) {
	for seed := range uint64(*seeds / 6) {
		instance := tangle(seed, 20)
		statement := read(t, instance)
		statement.Top = &decimal.Number{Units: 150}
		want := values(run(t, statement, solve.Options{Engine: solve.Local, Processes: 1, Rounds: true}))
		g, err := prepare(t, statement, local).Problem.Least(&impatient{ceiling: want})
		if _, none := errors.AsType[*problem.Infeasible](err); none {
			g, err = nil, nil
		}
		if err != nil || !slices.Equal(g, want) {
			t.Fatalf("seed %d: %v, %v; want %v\n%s", seed, g, err, want, instance)
		}
	}
}
