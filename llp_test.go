package llp_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/zap"

	"github.com/llp/llp"
	"github.com/llp/llp/internal/cluster/broker"
	"github.com/llp/llp/llptest"
)

func TestMain(m *testing.M) {
	llp.Init()
	os.Exit(m.Run())
}

func TestExamplesAreLatticeLinear(t *testing.T) {
	tree := sums([]int64{1, 0, 2, 1})
	tree.Top = func(int) int64 { return 5 }
	for name, p := range map[string]llp.Predicate{
		"closure": closure([][]int64{{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}), "gcd": quotients([]int64{12, 18, 8}), "sum": tree,
	} {
		if err := llptest.Check(p, nil); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestServe(t *testing.T) {
	b, err := broker.Start(broker.Config{Token: "secret"}, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	defer b.Stop()
	server := llp.Server{URL: b.URL(), Token: "secret"}
	ctx, stop := context.WithCancel(t.Context())
	var processes sync.WaitGroup
	defer processes.Wait()
	defer stop()
	for range 2 {
		processes.Go(func() {
			if err := llp.Serve(ctx, server, nil); err != nil {
				t.Error(err)
			}
		})
	}
	result, err := llp.Solve(ctx, gcd([]int64{12, 18, 8}).Where("G[2] >= 5"), llp.Options{Engine: llp.NATS, Server: server, Processes: 2})
	if err != nil || !slices.Equal(result.Values, []int64{12, 18, 8}) {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestBuiltInValues(t *testing.T) {
	p, err := llp.Parse([]byte(`{"problem": "paths", "edges": [["a", "b", 0.25], ["c", "a", 1.0000000001]]}`))
	if err != nil {
		t.Fatal(err)
	}
	result, err := llp.Solve(t.Context(), p, llp.Options{})
	if err != nil || !slices.Equal(result.Values, []int64{0, 25, llp.None}) || result.Places != 2 || len(result.Warnings) != 1 {
		t.Errorf("got %+v, %v", result, err)
	}
}

type hidden struct{ size int }

var lossy = llp.Define("lossy", func(h hidden) llp.Predicate { return llp.Predicate{Size: h.size} })

func TestErrors(t *testing.T) {
	always := func(llp.View, int) bool { return true }
	two := func(p llp.Predicate) *llp.Problem {
		p.Size = 2
		return llp.New(p)
	}
	for want, c := range map[string]struct {
		problem *llp.Problem
		options llp.Options
		is      error
	}{
		"past its top, T = 3":      {two(llp.Predicate{Forbidden: always, Top: func(int) int64 { return 3 }}), llp.Options{}, llp.ErrInfeasible},
		"lattice-linear":           {two(llp.Predicate{}).Where("G[0] != G[1]"), llp.Options{}, llp.ErrInput},
		"must come from Define":    {two(llp.Predicate{}), llp.Options{Engine: llp.NATS}, llp.ErrInput},
		"fields exported":          {lossy(hidden{3}), llp.Options{}, llp.ErrInput},
		"need the Sim engine":      {two(llp.Predicate{}), llp.Options{Faults: llp.Faults{Loss: 0.1}}, llp.ErrInput},
		`did you mean "safra"`:     {two(llp.Predicate{}), llp.Options{Detector: "safr"}, llp.ErrInput},
		"must come from New":       {new(llp.Problem), llp.Options{}, llp.ErrInput},
		"the indices are 0 to 1":   {two(llp.Predicate{Reads: func(int) []int { return []int{2} }}), llp.Options{}, llp.ErrInput},
		"is no higher":             {two(llp.Predicate{Forbidden: always, Alpha: func(llp.View, int) int64 { return 0 }}), llp.Options{}, nil},
		"the user's own panic":     {two(llp.Predicate{Alpha: func(llp.View, int) int64 { panic("the user's own panic") }}), llp.Options{}, nil},
		"which is not in its Read": {two(llp.Predicate{Reads: func(int) []int { return nil }, Alpha: func(g llp.View, i int) int64 { return g(1 - i) }}), llp.Options{Processes: 1}, nil},
	} {
		_, err := llp.Solve(t.Context(), c.problem, c.options)
		if err == nil || !strings.Contains(err.Error(), want) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := llp.Parse([]byte(`{"problem": "prefix", "valves": []}`))
	if bad, ok := errors.AsType[*llp.InputError](err); !ok || !strings.HasSuffix(bad.Place, ":1:23") {
		t.Errorf("got %v, want an InputError at line 1, column 23", err)
	}
}

func TestCancelEndsAnEndlessClimb(t *testing.T) {
	for _, engine := range []llp.Engine{llp.Local, llp.Sim} {
		ctx, cancel := context.WithCancelCause(t.Context())
		endless := llp.Predicate{Size: 3, Forbidden: func(g llp.View, i int) bool {
			if g(i) > 1000 {
				cancel(errors.New("enough"))
			}
			return true
		}}
		if _, err := llp.Solve(ctx, llp.New(endless), llp.Options{Engine: engine}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", engine, err)
		}
	}
}
