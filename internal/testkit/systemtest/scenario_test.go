package systemtest

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// eventsOf returns the texts of one host's events in a trace.
func eventsOf(t *testing.T, log, host string) (events []string) {
	t.Helper()
	data, err := os.ReadFile(log)
	must(t, err)
	lines := strings.Split(string(data), "\n")
	for k := 3; k < len(lines); k += 2 {
		if strings.HasPrefix(lines[k], host+" ") {
			events = append(events, lines[k-1])
		}
	}
	return events
}

func TestOneScenarioGivesTheSameRecoveriesOnEveryNetwork(t *testing.T) {
	t.Parallel()
	instance := generate(t, "marriage", 40)
	for name, c := range map[string]struct {
		scenario string
		restarts int
	}{
		"a crash, and faults too short to cost a recovery": {`
links:
  - {from: 1, to: 2, delay: 100ms..120ms, loss: 0.2, bandwidth: 10Mbit}
steps:
  - {when: {block: 2, sent: 3}, crash: 2}
  - {when: {time: 40ms}, partition: [0, 1], for: 300ms}
  - {when: {advances: 30}, pause: 1, for: 300ms}
  - {when: {advances: 40}, pause: coordinator, for: 100ms}
  - {when: {advances: 50}, stall: broker, for: 100ms}
  - {when: {advances: 100000}, crash: 0}`, 1},
		"a pause that outlasts the coordinator's patience": {`
steps:
  - {when: {block: 2, sent: 3}, pause: 2, for: 1h}
  - {when: {block: 2, sent: 100000}, crash: 0}`, 1},
		"crashes of other blocks, one of which comes twice": {`
steps:
  - {when: {block: 2, sent: 3}, crash: 0}
  - {when: {advances: 5}, crash: 1}
  - {when: {advances: 6}, crash: 1}
  - {when: {time: 1h}, crash: 0}`, 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b, file, dir := startBroker(t), write(t, "scenario.yaml", []byte(c.scenario)), t.TempDir()
			startProcesses(t, 4, b.url)
			jobs := map[string]*program{}
			for network, flags := range map[string][]string{"sim": {"--engine", "sim"}, "children": nil, "standing": {"--nats", b.url}} {
				jobs[network] = solve(t, instance, append(flags, "--processes", "4", "--scenario", file, "--trace", filepath.Join(dir, network))...)
			}
			// The same processes serve a job without faults meanwhile.
			if beside := shortRing.check(shortRing.solve(t, "--nats", b.url)); beside.Restarts > 0 {
				t.Errorf("the job beside it had %d restarts", beside.Restarts)
			}
			want := solve(t, instance, "--engine", "local").result()
			for network, job := range jobs {
				got := job.result()
				if !maps.Equal(got.Values, want.Values) || got.Stats.Restarts != c.restarts || strings.Count(job.log(), "never fired") != 1 {
					t.Errorf("%s: %d restarts, want %d, the same answer and one unfired step\n%s", network, got.Stats.Restarts, c.restarts, job.log())
				}
				if events := eventsOf(t, filepath.Join(dir, network), "block2"); strings.Contains(c.scenario, "crash: 2") {
					sends := slices.DeleteFunc(slices.Clone(events), func(e string) bool { return !strings.HasPrefix(e, "send state") })
					if len(sends) != 3 || !slices.Equal(events[len(events)-2:], []string{sends[2], "crash"}) {
						t.Errorf("%s: block 2 does not crash just after its third state message: %q", network, events)
					}
				}
			}
		})
	}
}

func TestLinksAreFaultyOverNATS(t *testing.T) {
	t.Parallel()
	instance, log := generate(t, "marriage", 40), filepath.Join(t.TempDir(), "run.log")
	checkAgainstLocal(solve(t, instance, "--processes", "3", "--loss", "0.2", "--duplicate", "0.2", "--delay", "0s..2ms", "--trace", log), instance)
	for _, host := range []string{"coordinator", "block1"} {
		events := strings.Join(eventsOf(t, log, host), "\n")
		if !strings.Contains(events, "(lost)") || !strings.Contains(events, "\nresend ") || strings.Contains(events, "(inferred)") {
			t.Errorf("%s lost and resent nothing, or its account has a gap:\n%s", host, events)
		}
	}
}
