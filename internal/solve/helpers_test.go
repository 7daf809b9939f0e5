package solve_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/llp/llp/internal/cluster/worker"
	"github.com/llp/llp/internal/engine/sim"
	"github.com/llp/llp/internal/formats"
	"github.com/llp/llp/internal/formats/output"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
)

func TestMain(m *testing.M) {
	worker.RunIfChild()
	os.Exit(m.Run())
}

var local = solve.Options{Engine: solve.Local}

func simulated(seed uint64) solve.Options {
	return solve.Options{Engine: solve.Sim, Sim: sim.Config{Seed: seed, MinDelay: time.Millisecond, MaxDelay: 10 * time.Millisecond, Deadline: 50_000}}
}

func read(t testing.TB, instance string) problem.Statement {
	t.Helper()
	in, err := formats.Read([]string{"-"}, formats.Options{Stdin: strings.NewReader(instance)})
	if err != nil {
		t.Fatalf("%v\n%s", err, instance)
	}
	return in.Statement
}

func prepare(t testing.TB, statement problem.Statement, options solve.Options) *solve.Job {
	t.Helper()
	job, err := solve.Prepare(statement, options)
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func run(t testing.TB, statement problem.Statement, options solve.Options) *result.Result {
	t.Helper()
	found, err := prepare(t, statement, options).Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// values returns G in units, or nil for an infeasible result.
func values(r *result.Result) []int64 {
	if r.Values == nil {
		return nil
	}
	g := make([]int64, r.Indices.Len())
	for i := range g {
		if g[i] = r.Values(i).Units; r.Values(i).Kind != problem.Numeric {
			g[i] = predicates.None
		}
	}
	return g
}

func all(ctx context.Context, job *solve.Job) (listed [][]int64, err error) {
	err = job.All(ctx, func(present func() *result.Result) (bool, error) {
		listed = append(listed, values(present()))
		return true, nil
	})
	if _, none := errors.AsType[*problem.Infeasible](err); none {
		err = nil
	}
	return listed, err
}

func asJSON(t testing.TB, r *result.Result) string {
	t.Helper()
	var text bytes.Buffer
	if err := output.Result(&text, r, output.JSON); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// ideals returns the join of the bottom with each order ideal of the slice's covers.
func ideals(s *result.Slice) [][]int64 {
	var joins [][]int64
	in := make([]bool, len(s.Elements))
	var grow func(k int, g []int64)
	grow = func(k int, g []int64) {
		if k == len(in) {
			joins = append(joins, g)
			return
		}
		grow(k+1, g)
		for _, cover := range s.Covers {
			if cover[1] == k && !in[cover[0]] {
				return
			}
		}
		join := values(s.Elements[k])
		for i := range join {
			join[i] = max(join[i], g[i])
		}
		in[k] = true
		grow(k+1, join)
		in[k] = false
	}
	grow(0, values(s.Bottom))
	return joins
}
