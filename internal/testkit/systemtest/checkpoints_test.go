package systemtest

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/llp/llp/internal/cluster/checkpoint"
)

func checkpoints(t *testing.T, where []string, words ...string) *program {
	t.Helper()
	return start(t, slices.Concat([]string{"coordinator", "checkpoints"}, words, where)...)
}

func expectCheckpoints(t *testing.T, where []string, halfWritten int, jobs ...string) {
	t.Helper()
	var listed struct {
		Jobs        []checkpoint.Kept
		HalfWritten int `json:"half_written"`
	}
	must(t, json.Unmarshal(checkpoints(t, where, "list", "--format", "json").exits(0).stdout.Bytes(), &listed))
	if listed.HalfWritten != halfWritten || !slices.EqualFunc(listed.Jobs, jobs, func(kept checkpoint.Kept, id string) bool {
		return kept.Job == id && kept.Checkpoints == 2 && kept.Bytes > 0 && !kept.Saved.IsZero()
	}) {
		t.Errorf("listed %+v, want %v and %d half-written", listed, jobs, halfWritten)
	}
}

func TestCheckpointsAreListedAndRemoved(t *testing.T) {
	t.Parallel()
	store := []string{"--store", t.TempDir()}
	expectCheckpoints(t, store, 0)
	for _, id := range []string{"night", "day"} {
		checkFigure2(solve(t, figure2, append(store, "--job", id)...))
	}
	expectCheckpoints(t, store, 0, "day", "night")
	checkpoints(t, store, "remove", "day", "nigt").exits(2, `did you mean "night"`)
	checkpoints(t, store, "remove", "day").exits(0)
	expectCheckpoints(t, store, 0, "night")
	checkpoints(t, store, "remove", "night").exits(0)
	solve(t, generate(t, "jobs", 3), append(store, "--job", "night")...).exits(0).neverSaid("damaged")

	checkpoints(t, nil, "list").exits(2, "--store DIR or --nats URL")
	checkpoints(t, []string{"--store", store[1] + "/missing"}, "list").exits(2, "missing")
	checkpoints(t, []string{"--nats", startBroker(t).url}, "list").exits(1, "no JetStream")
}

func TestHalfWrittenCheckpointsArePurged(t *testing.T) {
	t.Parallel()
	store := []string{"--store", t.TempDir()}
	b := startBroker(t, store...)
	server := []string{"--nats", b.url}
	startProcesses(t, 4, b.url)
	checkFigure2(solve(t, figure2, append(server, "--job", "j")...))
	js, err := jetstream.New(dial(t, b.url))
	must(t, err)
	for _, object := range []string{"j~CUTSHORT", "other~STILLWRITING"} {
		_, err := js.Publish(t.Context(), "$O."+checkpoint.Bucket+".C."+object, []byte("chunk"))
		must(t, err)
	}
	expectCheckpoints(t, server, 2, "j")
	solve(t, figure2, append(server, "--job", "j")...).exits(0, "resuming") // which purges its own
	checkpoints(t, server, "purge").exits(0)                                // which spares what is fresh
	expectCheckpoints(t, server, 1, "j")
	b.kill()
	checkpoints(t, store, "purge").exits(0)
	expectCheckpoints(t, store, 0, "j")
}
