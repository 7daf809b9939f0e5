package llp_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/llp/llp"
	"github.com/llp/llp/llptest"
)

// ring is Safra's token, written as a user would. On one block it sends to itself.
type (
	token struct {
		Count int
		Black bool
	}
	ring struct {
		send         func(int, token)
		self, blocks int
		own          token
		held         *token
		// blind makes it ignore colours, which is wrong.
		blind bool
	}
	relay struct{ receive func() bool }
)

func (r *ring) Sent(int)               { r.own.Count++ }
func (r *ring) Applied(int)            { r.own = token{r.own.Count - 1, !r.blind} }
func (r *ring) Receive(_ int, t token) { r.held = &t }

func (r *ring) Idle() {
	if r.held == nil {
		return
	}
	t := token{r.held.Count + r.own.Count, r.held.Black || r.own.Black}
	switch r.held, r.own.Black = nil, false; {
	case r.self > 0:
		r.send((r.self+1)%r.blocks, t)
	case t != token{}:
		r.send(1%r.blocks, token{})
	default:
		r.send(llp.Coordinator, t)
	}
}

func (r relay) Receive(int, token) bool { return r.receive() }

func defineRing(name string, blind bool, receive func() bool) string {
	return llp.DefineDetector(name,
		func(self, blocks int, send func(int, token)) *ring {
			return &ring{send: send, self: self, blocks: blocks, blind: blind}
		},
		func(_ int, send func(int, token)) relay {
			send(0, token{Black: true})
			return relay{receive}
		})
}

var (
	ownRing   = defineRing("ring", false, func() bool { return true })
	blindRing = defineRing("blind", true, func() bool { return true })
	muteRing  = defineRing("mute", false, func() bool { return false })

	_, _, panicLine, _ = runtime.Caller(0)
	panicRing          = defineRing("panic", false, func() bool { return []bool{}[len(ownRing)] })
	panicking          = llp.Define("panicking", func(where string) llp.Predicate {
		at := func(here string) int64 { return 1 / int64(strings.Compare(here, where)) * 0 }
		at("build")
		return llp.Predicate{Size: 2, Bottom: func(int) int64 { return at("Bottom") }, Alpha: func(llp.View, int) int64 { return at("Alpha") }}
	})

	// leapfrog has each index overtake the one before it, up to 20.
	leapfrog = llp.Define("leapfrog", func(size int) llp.Predicate {
		return llp.Predicate{Size: size, Alpha: func(g llp.View, i int) int64 { return min(g((i+size-1)%size)+1, g((i+1)%size)+2, 20) }}
	})
)

func TestAnOwnDetectorRunsOnEveryEngine(t *testing.T) {
	for _, o := range []llp.Options{
		{Processes: 1}, {}, {Engine: llp.NATS, Processes: 3},
		{Engine: llp.Sim, Faults: llp.Faults{Seed: 1, Loss: 0.2, Duplicate: 0.2, Crashes: 2, Pauses: 1}},
	} {
		var log, page strings.Builder
		o.Detector, o.Trace, o.Report = ownRing, &log, &page
		found, err := llp.Solve(t.Context(), leapfrog(4), o)
		if err != nil || !slices.Equal(found.Values, []int64{20, 20, 20, 20}) || found.Measures()["detector_messages"] < 2 {
			t.Fatalf("%s: got %v, %v", o.Engine, found, err)
		}
		for text, want := range map[*strings.Builder][]string{
			&log:  {`to block0: {"Count":0,"Black":true}`, ": it is forbidden with G[0] = 0"},
			&page: {"detector ring", "own: {Count: 0, Black: false}", "<h1>leapfrog"},
		} {
			for _, part := range want {
				if !strings.Contains(text.String(), part) {
					t.Errorf("%s: the trace or the report lacks %q", o.Engine, part)
				}
			}
		}
	}
}

func TestTheCheckerJudgesOwnDetectors(t *testing.T) {
	for name, want := range map[string]string{ownRing: "", blindRing: "too early", muteRing: "never announces", panicRing: "detector_test.go:"} {
		coverage, err := llptest.CheckDetector(name, llptest.System{Blocks: 3, Messages: 4})
		refuted, _ := errors.AsType[*llptest.Refutation](err)
		if want == "" && (err != nil || coverage.Schedules < 1e6) || want != "" && (refuted == nil || !strings.Contains(refuted.Reason, want)) {
			t.Errorf("%s: got %v and %v, want %q", name, coverage, err, want)
		}
	}
}

func TestADetectorThatNeverAnnouncesIsAnError(t *testing.T) {
	for _, engine := range []llp.Engine{llp.Local, llp.Sim} {
		_, err := llp.Solve(t.Context(), leapfrog(2), llp.Options{Engine: engine, Detector: muteRing})
		if err == nil || !strings.Contains(err.Error(), "has not announced it") {
			t.Errorf("%s: got %v", engine, err)
		}
	}
}

func TestAPanicIsReportedWithItsFileAndLine(t *testing.T) {
	for _, engine := range []llp.Engine{llp.Local, llp.Sim, llp.NATS} {
		for where, line := range map[string]int{"build": 3, "Bottom": 3, "Alpha": 3, "monitor": 1} {
			_, err := llp.Solve(t.Context(), panicking(where), llp.Options{Engine: engine, Detector: panicRing})
			if want := fmt.Sprintf("detector_test.go:%d: panic: runtime error", panicLine+line); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, %s: got %v, want %q", engine, where, err, want)
			}
		}
	}
}

type (
	secret struct{ n int }
	deaf   struct{ ring }
)

func (*deaf) Receive(int, secret)         {}
func (s secret) Receive(int, secret) bool { return s.n > 0 }

func TestAMessageThatJSONWouldLoseIsRefused(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "the field n of llp_test.secret must be exported") {
			t.Errorf("got %s", cause)
		}
	}()
	llp.DefineDetector("secret", func(int, int, func(int, secret)) *deaf { return nil }, func(int, func(int, secret)) secret { return secret{} })
}

func TestAFailingSeedShrinksToAScenarioThatFails(t *testing.T) {
	o := llp.Options{Engine: llp.Sim, Detector: blindRing, Faults: llp.Faults{Loss: 0.2, Duplicate: 0.2, Pauses: 1, MinDelay: time.Millisecond, MaxDelay: 20 * time.Millisecond}}
	early := func() bool {
		_, err := llp.Solve(t.Context(), leapfrog(4), o)
		return err != nil && strings.Contains(err.Error(), "too early")
	}
	for !early() {
		if o.Faults.Seed++; o.Faults.Seed > 1000 {
			t.Fatal("no seed fools a ring without colours")
		}
	}
	var err error
	if o.Faults, err = llp.Shrink(t.Context(), leapfrog(4), o, nil); err != nil || !early() || strings.Count(o.Faults.Scenario, "\n") > 10 {
		t.Errorf("got %v and %+v, which must be short, and fail alike", err, o.Faults)
	}
	t.Log(o.Faults.Scenario)
	o.Detector = ownRing
	if _, err = llp.Shrink(t.Context(), leapfrog(4), o, nil); err == nil || !strings.Contains(err.Error(), "does not fail") {
		t.Errorf("got %v for a run that passes", err)
	}
}

func TestAnExperimentRunsAnOwnPredicateAndDetector(t *testing.T) {
	var rows, page strings.Builder
	trials, err := llp.Experiment{
		Problem: func(size int, _ uint64) *llp.Problem { return leapfrog(size) },
		Vary:    map[string][]string{"size": {"2", "3"}, "detector": {ownRing}, "engine": {"sim", "local", "nats"}, "delay": {"0s..1ms"}},
		Seeds:   1, Rows: &rows, Page: &page,
	}.Run(t.Context())
	if err != nil || len(trials) != 6 || strings.Count(rows.String(), ",solved,") != 6 || !strings.Contains(page.String(), "<svg") {
		t.Fatalf("got %v, and the rows\n%s", err, &rows)
	}
	for _, trial := range trials {
		if trial.Err != nil || fmt.Sprint(trial.Measures["actual_processes"]) != trial.Setting["size"] {
			t.Errorf("%+v", trial)
		}
	}
	for want, vary := range map[string]map[string][]string{"not a factor": {"los": {"1"}}, `loss "much"`: {"loss": {"much"}}, "a detector": {"detector": {"rign"}}} {
		if _, err := (llp.Experiment{Vary: vary}).Run(t.Context()); !errors.Is(err, llp.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
