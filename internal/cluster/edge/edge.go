// Package edge plays a scenario over NATS. Each party of the job has an edge, through
// which its frames leave: there they are lost, repeated or held back, so that neither
// the broker nor any other job is touched. A job without faults has no edges.
//
// Edges talk to one another in cues, which no fault touches. A block's edge tells the
// coordinator's how far the block has come, and that one says which steps have fired.
// A cue goes to a party's own subject, so it keeps its place among the frames: a step
// that is due fires before the pass can end.
package edge

import (
	"bytes"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/nats-io/nats.go"

	"github.com/llp/llp/internal/cluster/connect"
	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
)

// Script is what the network is to do to a job.
type Script struct {
	Seed uint64
	// All is every link, but for the Rules.
	All   fault.Link
	Rules []fault.Rule
	Steps []fault.Step
}

// Empty says that the script does nothing.
func (s *Script) Empty() bool { return s.All == fault.Link{} && len(s.Rules)+len(s.Steps) == 0 }

// cue is a message between edges.
type cue struct {
	_ struct{} `cbor:",toarray"`
	// From a block: its counts in this incarnation, and its events since the last cue.
	Block          int
	Incarnation    uint64
	Sent, Advances int64
	Events         []trace.Event
	// From the coordinator: every step that has fired.
	Fired []firing
}

type firing struct {
	_    struct{} `cbor:",toarray"`
	Step int
	// Left is how much longer it lasts.
	Left time.Duration
	// Incarnation is the one that crashes or pauses.
	Incarnation uint64
}

const cueMagic = "llp cue "

// edge is what the two kinds of party share.
type edge struct {
	// Inlet is the channel to subscribe with. Its frames go on to the party's inbox.
	Inlet chan *nats.Msg

	script  Script
	conn    *connect.Conn
	run     uint64
	self    int
	began   time.Time
	stop    chan struct{}
	running sync.WaitGroup

	mu    sync.Mutex
	links *fault.Links
	// until is when each step that has fired here ends.
	until           map[int]time.Duration
	paused, stalled time.Duration // until
	// queue holds the frames that are on their way, the earliest first.
	queue []packet
	timer *time.Timer
}

type packet struct {
	at   time.Duration
	to   int
	data []byte
}

// start sets the edge going until it is closed. It calls heard, with the lock held, for each cue.
func (e *edge) start(inbox chan *nats.Msg, heard func(cue)) {
	e.Inlet, e.began, e.until = make(chan *nats.Msg, max(cap(inbox), 4096)), time.Now(), map[int]time.Duration{}
	e.links, e.timer = fault.NewLinks(e.script.Seed, e.script.All, e.script.Rules), time.NewTimer(time.Hour)
	e.stop = make(chan struct{})
	e.running.Go(func() {
		defer e.timer.Stop()
		for {
			select {
			case <-e.stop:
				return
			case <-e.timer.C:
				e.locked(e.release)
			case message := <-e.Inlet:
				e.sort(message, inbox, heard)
			}
		}
	})
}

// Close ends the edge, and with it the frames that are still on their way.
func (e *edge) Close() {
	close(e.stop)
	e.running.Wait()
}

func (e *edge) locked(do func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	do()
}

func (e *edge) now() time.Duration { return time.Since(e.began) }

func (e *edge) sort(message *nats.Msg, inbox chan *nats.Msg, heard func(cue)) {
	var c cue
	if data, isCue := bytes.CutPrefix(message.Data, []byte(cueMagic)); !isCue {
		select {
		case inbox <- message:
		default: // as a full subscription would drop it
		}
	} else if err := cbor.Unmarshal(data, &c); err != nil {
		e.conn.Drop(message, err.Error())
	} else {
		e.locked(func() { heard(c) })
	}
}

func (e *edge) tell(to int, c cue) {
	data, _ := cbor.Marshal(c) // it has only types that CBOR can encode
	e.conn.PostData(protocol.Subject(e.run, to), append([]byte(cueMagic), data...))
}

// fire puts a step into force for so long, and says whether that is news. Mine says
// that the party which it names is this one.
func (e *edge) fire(k int, left time.Duration, mine bool) bool {
	if _, fired := e.until[k]; fired {
		return false
	}
	switch e.until[k] = e.now() + left; {
	case e.script.Steps[k].Action == fault.Pause && mine:
		e.paused = max(e.paused, e.until[k])
	case e.script.Steps[k].Action == fault.Stall:
		e.stalled = max(e.stalled, e.until[k])
	}
	return true
}

// carry puts a frame on its link, and tells sink if it is lost there.
func (e *edge) carry(f *protocol.Frame, sink trace.Sink) (size int) {
	data, now := protocol.Encode(f), e.now()
	if now < e.paused && f.Seq == 0 { // a paused party would not have sent it
		return len(data)
	}
	leaves := max(now, e.paused)
	arrivals := e.links.Carry(nil, leaves, f.From, f.To, len(data))
	for k, until := range e.until {
		if step := &e.script.Steps[k]; step.Action == fault.Partition && leaves < until && step.Cut.Stops(f.From, f.To) {
			arrivals = nil
		}
	}
	if len(arrivals) == 0 && sink != nil && f.Seq > 0 {
		sink(trace.Event{Kind: trace.Dropped, Message: f.Describe()})
	}
	for _, at := range arrivals {
		after, _ := slices.BinarySearchFunc(e.queue, at+1, func(p packet, at time.Duration) int { return int(min(max(p.at-at, -1), 1)) })
		e.queue = slices.Insert(e.queue, after, packet{at, f.To, data})
	}
	e.release()
	return len(data)
}

// release posts the frames whose time has come.
func (e *edge) release() {
	for ; len(e.queue) > 0; e.queue = e.queue[1:] {
		if wait := max(e.queue[0].at, e.stalled) - e.now(); wait > 0 {
			e.timer.Reset(wait)
			return
		}
		e.conn.PostData(protocol.Subject(e.run, e.queue[0].to), e.queue[0].data)
	}
}

// sleep waits until a time, which may move meanwhile, or until ctx ends.
func (e *edge) sleep(ctx context.Context, until func() time.Duration) {
	for ctx.Err() == nil {
		var wait time.Duration
		if e.locked(func() { wait = until() - e.now() }); wait <= 0 {
			return
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
	}
}
