package trace_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/llp/llp/internal/cluster/worker"
	"github.com/llp/llp/internal/detector"
	"github.com/llp/llp/internal/engine/sim"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/solve"
)

func TestMain(m *testing.M) {
	worker.RunIfChild()
	os.Exit(m.Run())
}

// braces names each index like a clock, to see that no name passes for one.
type braces struct{}

func (braces) Name(index int) string           { return fmt.Sprintf(`{"x": %d}`, index) }
func (braces) Value(_ int, value int64) string { return strconv.FormatInt(value, 10) }

func logOf(t *testing.T, history *trace.History, limit int) string {
	t.Helper()
	var text strings.Builder
	if _, err := (trace.Log{History: history, Labels: braces{}, Verdict: "solved", Limit: limit}).Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func record(t *testing.T, kind string, options solve.Options, limit int) (*trace.History, *result.Stats) {
	t.Helper()
	statement, err := generate.Instance(kind, 12, 1)
	if err != nil {
		t.Fatal(err)
	}
	recorder := trace.NewRecorder(limit)
	options.Recorder, options.Processes = recorder, 3
	job, err := solve.Prepare(statement, options)
	if err != nil {
		t.Fatal(err)
	}
	found, err := job.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return recorder.History(), found.Stats
}

type logged struct {
	text, host string
	clock      map[string]int
}

var message = regexp.MustCompile(`^(send|resend|receive) \w+ (#\S+) (?:to|from) (\w+)`)

// parse reads a log as ShiViz does, and works every clock out anew from the words.
func parse(t *testing.T, log string) []logged {
	t.Helper()
	const head = `(?<event>.*)\n(?<host>\S*) (?<clock>{.*})` + "\n\n"
	body, headed := strings.CutPrefix(log, head)
	matches := regexp.MustCompile(strings.TrimSpace(head)).FindAllStringSubmatch(body, -1)
	if !headed || 2*len(matches) != strings.Count(body, "\n") {
		t.Fatalf("the pattern does not read the log two lines at a time:\n%.2000s", log)
	}
	var events []logged
	clocks, carried := map[string]map[string]int{}, map[string]map[string]int{}
	for _, match := range matches {
		e, want := logged{text: match[1], host: match[2]}, map[string]int{}
		maps.Copy(want, clocks[e.host])
		want[e.host]++
		party, _, _ := strings.Cut(e.host, ".")
		switch words := message.FindStringSubmatch(e.text); {
		case words == nil:
		case words[1] == "receive":
			heard := carried[words[3]+words[2]+party]
			if heard == nil {
				t.Fatalf("%s: %q comes before its send", e.host, e.text)
			}
			for host, count := range heard {
				want[host] = max(want[host], count)
			}
		case words[1] == "send":
			carried[party+words[2]+words[3]] = want
		}
		if err := json.Unmarshal([]byte(match[3]), &e.clock); err != nil || !maps.Equal(e.clock, want) {
			t.Fatalf("%s: %q has the clock %s (%v), want %v", e.host, e.text, match[3], err, want)
		}
		clocks[e.host], events = want, append(events, e)
	}
	return events
}

func starting(events []logged, prefix string) (found []logged) {
	for _, e := range events {
		if strings.HasPrefix(e.text, prefix) {
			found = append(found, e)
		}
	}
	return found
}

func TestEveryAdvanceHappensBeforeTheAnnouncement(t *testing.T) {
	for _, engine := range []string{solve.Sim, solve.Local, solve.NATS} {
		for _, name := range detector.Names() {
			t.Run(engine+"/"+name, func(t *testing.T) {
				chosen, _ := detector.Named(name)
				history, stats := record(t, "marriage", solve.Options{Engine: engine, Detector: chosen}, trace.MaxEvents)
				events := parse(t, logOf(t, history, trace.MaxLogBytes))
				advances, announced := starting(events, "advance "), starting(events, "announce ")
				if int64(len(advances)) != stats.Advances || len(advances) == 0 || len(announced) != 1 {
					t.Fatalf("%d advances and %d announcements, want %d and 1", len(advances), len(announced), stats.Advances)
				}
				for _, e := range advances {
					if announced[0].clock[e.host] < e.clock[e.host] {
						t.Errorf("%s: %q is concurrent with the announcement", e.host, e.text)
					}
				}
			})
		}
	}
}

func faulty(seed uint64) solve.Options {
	return solve.Options{Engine: solve.Sim, Sim: sim.Config{
		Seed: seed, Loss: 0.2, Duplicate: 0.2, MinDelay: time.Millisecond, MaxDelay: 20 * time.Millisecond, Crashes: 2, Partitions: 1, Pauses: 1,
	}}
}

func TestFaultsLeaveAValidAndRepeatableLog(t *testing.T) {
	for seed := range uint64(20) {
		kind := []string{"marriage", "paths", "market", "jobs"}[seed%4]
		history, stats := record(t, kind, faulty(seed), trace.MaxEvents)
		log := logOf(t, history, trace.MaxLogBytes)
		events := parse(t, log)
		if crashes := len(starting(events, "crash")); crashes != stats.Sim.Crashes {
			t.Errorf("seed %d: %d crashes, want %d", seed, crashes, stats.Sim.Crashes)
		}
		if !strings.Contains(log, "(lost)") || !strings.Contains(log, ".2 {") || strings.Contains(log, "(inferred)") {
			t.Errorf("seed %d: want a loss, a second incarnation and nothing inferred", seed)
		}
		if again, _ := record(t, kind, faulty(seed), trace.MaxEvents); logOf(t, again, trace.MaxLogBytes) != log {
			t.Errorf("seed %d gave two logs", seed)
		}
	}
}

func TestALogThatIsCutShortIsValid(t *testing.T) {
	const kept, size = 60, 3000
	for _, options := range []solve.Options{faulty(1), {Engine: solve.Local}, {Engine: solve.NATS}} {
		history, _ := record(t, "marriage", options, kept)
		events := parse(t, logOf(t, history, trace.MaxLogBytes))
		if len(events) < kept/2 || len(events) > 2*kept || len(starting(events, "the log is cut short")) != 1 {
			t.Errorf("%s: %d events, want about %d, and one that marks the cut", options.Engine, len(events), kept)
		}
	}
	history, _ := record(t, "marriage", faulty(1), trace.MaxEvents)
	log := logOf(t, history, size)
	if len(log) > size+500 || len(starting(parse(t, log), "the log is cut short")) != 1 {
		t.Errorf("a limit of %d gave %d bytes, or no mark of the cut", size, len(log))
	}
}

func TestSkewedClocksAndASilentSender(t *testing.T) {
	boss, first, second := trace.Host{Block: -1}, trace.Host{Block: 0, Incarnation: 1}, trace.Host{Block: 1, Incarnation: 2}
	start := &trace.Message{Name: "start", ID: trace.ID{From: -1, To: 0, Epoch: 1, Seq: 1}}
	state := &trace.Message{Name: "state", ID: trace.ID{From: 1, To: 0, Epoch: 2, Seq: 1}}
	recorder := trace.NewRecorder(trace.MaxEvents)
	recorder.Record(
		trace.Event{Time: 100, Host: boss, Kind: trace.Began, Pass: 1},
		trace.Event{Time: 101, Host: boss, Kind: trace.Suspected, Index: 1},
		trace.Event{Time: 102, Host: boss, Kind: trace.Began, Pass: 2},
		trace.Event{Time: 103, Host: boss, Kind: trace.Sent, Message: start},
		trace.Event{Time: 7, Host: first, Kind: trace.Received, Message: start},
		trace.Event{Time: 5, Host: first, Kind: trace.Received, Message: state},
	)
	events := parse(t, logOf(t, recorder.History(), trace.MaxLogBytes))
	want := map[string]int{boss.String(): 4, first.String(): 2, second.String(): 1}
	if got := starting(events, "receive state"); len(got) != 1 || !maps.Equal(got[0].clock, want) {
		t.Errorf("the state message is received as %v, want the clock %v", got, want)
	}
}
