package systemtest

import (
	"strconv"
	"testing"

	"github.com/llp/llp/internal/protocol"
)

func TestBadMessagesAreDroppedAndLogged(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	processes, conn := startProcesses(t, 4, b.url), dial(t, b.url)
	job := longRing.solve(t, "--nats", b.url)
	run, err := strconv.ParseUint(job.event("opened a run").Run, 16, 64)
	must(t, err)
	job.await(underWay)

	// If block 2 took this in, it would pass the solution.
	foreign := protocol.Encode(&protocol.Frame{Run: run + 1, From: 1, To: 2, Epoch: 1, Seq: 1, Message: protocol.Message{
		Kind: protocol.State, Keys: []int32{1}, Values: []int64{1 << 40},
	}})
	newer := append([]byte(nil), foreign...)
	newer[len("LLP")]++
	bad := []struct {
		data []byte
		why  string
	}{
		{nil, "not an llp frame"},
		{[]byte(`{"kind": "state"}`), "not an llp frame"},
		{foreign[:len(foreign)-2], "wrong checksum"},
		{newer, "protocol version"},
		{protocol.Encode(&protocol.Frame{Message: protocol.Message{Data: make([]byte, protocol.MaxFrame)}}), "over the limit"},
		{protocol.Encode(&protocol.Frame{Message: protocol.Message{Kind: protocol.Assign}}), "incomplete"},
		{foreign, "it is "}, // for another job, or not for this subject
		{protocol.Encode(&protocol.Frame{Message: protocol.Message{Kind: protocol.Assign, Assignment: &protocol.Assignment{
			Blocks: 1, Medium: protocol.Medium{Payload: protocol.MinFrame, Tick: 1e9},
		}}}), "it is "}, // without an incarnation
	}
	for subject, reader := range map[string]*program{
		protocol.Subject(run, protocol.Coordinator): job, protocol.Offers: job,
		protocol.Subject(run, 2): processes[2], protocol.Workers: processes[0],
	} {
		for _, message := range bad {
			must(t, conn.Publish(subject, message.data))
		}
		for _, message := range bad {
			reader.await("dropped a message", message.why)
		}
	}
	longRing.check(job)
	checkFigure2(solve(t, figure2, "--nats", b.url)) // which needs all four
}
