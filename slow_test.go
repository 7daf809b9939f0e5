package llp_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/llp/llp"
	"github.com/llp/llp/internal/cluster/broker"
)

// Each function in turn is slow, and cancels the job at its fifth call.
func TestASlowFunctionIsNotCalledForLongAfterTheEnd(t *testing.T) {
	const size = 3000
	for k, where := range []string{"Bottom", "Reads", "Alpha", "the check", "Alpha"} {
		engine := []llp.Engine{llp.Local, llp.Sim}[k/4]
		ctx, cancel := context.WithCancel(t.Context())
		var calls, alphas atomic.Int64
		slow := func(here string) {
			if here == where {
				if time.Sleep(time.Millisecond); calls.Add(1) == 5 {
					cancel()
				}
			}
		}
		_, err := llp.Solve(ctx, llp.New(llp.Predicate{
			Size:   size,
			Bottom: func(int) int64 { slow("Bottom"); return 0 },
			Reads:  func(int) []int { slow("Reads"); return nil },
			Alpha: func(llp.View, int) int64 {
				if slow("Alpha"); alphas.Add(1) > size {
					slow("the check")
				}
				return 0
			},
		}), llp.Options{Engine: engine, Processes: 2})
		if cancel(); !errors.Is(err, context.Canceled) || calls.Load() > size/5 {
			t.Errorf("%s on %s: %v, after %d calls", where, engine, err, calls.Load())
		}
	}
}

func TestReadingEveryIndexTakesNoMemoryForEachPair(t *testing.T) {
	const size = 6000
	p := llp.Predicate{Size: size, Alpha: func(g llp.View, i int) int64 { return min(g(size-1-i)+1, 3) }}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	found, err := llp.Solve(t.Context(), llp.New(p), llp.Options{Processes: 3})
	if runtime.ReadMemStats(&after); err != nil || !slices.Equal(found.Values, slices.Repeat([]int64{3}, size)) {
		t.Fatalf("not all 3: %v", err)
	}
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > size*size {
		t.Errorf("%d bytes were allocated", bytes)
	}
}

func TestSomeIndicesReadEveryOther(t *testing.T) {
	all := llp.Predicate{Size: 3, Alpha: func(g llp.View, i int) int64 { return g(2) - int64(i) }}
	all.Reads = func(i int) []int { return [][]int{{1, 2, 2}, {2, 0}, {}}[i] }
	all.Bottom = func(i int) int64 { return int64(5 * i) }
	if found, err := llp.Solve(t.Context(), llp.New(all), llp.Options{}); err != nil || !slices.Equal(found.Values, []int64{10, 9, 10}) {
		t.Errorf("%+v, %v", found, err)
	}
}

// Index 0 of held calls hold, and the second half take 3 ms each.
var (
	hold = func() { time.Sleep(2500 * time.Millisecond) } // which is over the silence limit
	held = llp.Define("held", func(half int) llp.Predicate {
		return llp.Predicate{Size: 2 * half, Reads: func(int) []int { return nil }, Alpha: func(g llp.View, i int) int64 {
			if g(i) == 0 && i == 0 {
				hold()
			} else if g(i) == 0 && i >= half {
				time.Sleep(3 * time.Millisecond / 2) // in Forbidden, and again in Alpha
			}
			return 1
		}}
	})
)

// One block has one long call, and the other a thousand short ones.
func TestSlowCodeIsNotTakenForADeadProcess(t *testing.T) {
	found, err := llp.Solve(t.Context(), held(1000), llp.Options{Engine: llp.NATS, Processes: 2})
	if err != nil || found.Restarts > 0 {
		t.Errorf("%+v, %v", found, err)
	}
}

func TestServeEndsInTheMiddleOfACall(t *testing.T) {
	server, err := broker.Start(broker.Config{}, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	defer server.Stop()
	ctx, cancel := context.WithCancel(t.Context())
	release, solved := make(chan struct{}), make(chan error)
	defer func(before func()) { hold = before }(hold)
	hold = func() {
		cancel()
		<-release
	}
	go func() {
		_, err := llp.Solve(ctx, held(1), llp.Options{Engine: llp.NATS, Processes: 1, Server: llp.Server{URL: server.URL()}})
		solved <- err
	}()
	if err := llp.Serve(ctx, llp.Server{URL: server.URL()}, nil); err != nil {
		t.Error(err)
	}
	if close(release); !errors.Is(<-solved, context.Canceled) {
		t.Error("the job was not cancelled")
	}
}
