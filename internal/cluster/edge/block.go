package edge

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/nats-io/nats.go"

	"github.com/llp/llp/internal/cluster/connect"
	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/engine/node"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
)

// ErrCrashed means that the scenario has ended a node.
var ErrCrashed = errors.New("the job's scenario has crashed this block")

// briefing is the Scenario of an Assignment.
type briefing struct {
	Script Script
	Fired  []firing
	// Sent counts the state messages of the block's earlier incarnations.
	Sent int64
}

// Block is the edge of one incarnation of a block.
type Block struct {
	edge
	assignment protocol.Assignment
	node       *node.Node
	sentBefore int64
	// latest is the pass and number of its latest state message, by peer.
	latest map[int][2]uint64
	// counts is its progress, and told what the coordinator knows of that.
	counts, told      cue
	greeted, crashed  bool
	counting, tracing bool
}

// Join returns the edge that an assignment asks for, or nil if it asks for none.
func Join(conn *connect.Conn, a protocol.Assignment, inbox chan *nats.Msg) (*Block, error) {
	var brief briefing
	if len(a.Scenario) == 0 {
		return nil, nil
	} else if err := cbor.Unmarshal(a.Scenario, &brief); err != nil {
		return nil, fmt.Errorf("the job's scenario cannot be read: %w", err)
	}
	b := &Block{
		edge: edge{script: brief.Script, conn: conn, run: a.Run, self: a.Block}, assignment: a, sentBefore: brief.Sent,
		latest: map[int][2]uint64{}, counts: cue{Block: a.Block, Incarnation: a.Incarnation}, tracing: a.Trace,
	}
	b.counting = slices.ContainsFunc(b.script.Steps, func(s fault.Step) bool { return s.When.Kind != fault.Time })
	b.start(inbox, b.heard)
	b.locked(func() { b.heard(cue{Fired: brief.Fired}) })
	return b, nil
}

func (b *Block) heard(c cue) {
	for _, f := range c.Fired {
		if f.Step >= 0 && f.Step < len(b.script.Steps) {
			b.strike(f.Step, f.Left, f.Incarnation == b.assignment.Incarnation)
		}
	}
}

func (b *Block) strike(k int, left time.Duration, thisIncarnation bool) {
	step := &b.script.Steps[k]
	mine := thisIncarnation && step.Party == b.self
	if !b.fire(k, left, mine) || !mine {
		return
	}
	switch step.Action {
	case fault.Crash:
		b.note(trace.Event{Kind: trace.Crashed})
		b.crashed = true
	case fault.Pause:
		b.note(trace.Event{Kind: trace.Paused})
	default:
	}
	b.report()
}

// note keeps an event for the next cue. Events go in cues and not in frames, so that no fault loses any.
func (b *Block) note(e trace.Event) {
	if b.tracing && !b.crashed {
		e.Time, e.Host = time.Duration(time.Now().UnixNano()), trace.Host{Block: b.self, Incarnation: int(b.assignment.Incarnation)}
		b.counts.Events = append(b.counts.Events, e)
	}
}

// report tells the coordinator's edge what it does not yet know.
func (b *Block) report() {
	news := !b.greeted || b.counting && (b.counts.Sent != b.told.Sent || b.counts.Advances != b.told.Advances)
	for events := b.counts.Events; news || len(events) > 0; news = false {
		fit := 0
		for room := b.assignment.Medium.Payload - protocol.Overhead; fit < len(events) && (fit == 0 || events[fit].Size() <= room); fit++ {
			if e := &events[fit]; e.Size() > room && e.Message != nil {
				e.Message.Keys, e.Message.Values = nil, nil
			}
			room -= events[fit].Size()
		}
		b.told, b.greeted = b.counts, true
		b.told.Events, events = events[:fit], events[fit:]
		b.tell(protocol.Coordinator, b.told)
	}
	b.counts.Events = nil
}

// Node returns a new node behind the edge, or behind none if b is nil. Of its events,
// the first so many are passed on.
func (b *Block) Node(a protocol.Assignment, host node.Host, events int) *node.Node {
	if b == nil {
		return node.New(a, host)
	}
	host.Send, host.Events = func(f *protocol.Frame) int {
		b.count()
		return b.Send(f)
	}, nil
	if host.Trace != nil {
		host.Trace = func(e trace.Event) {
			if events--; events >= 0 {
				b.locked(func() { b.note(e) })
			}
		}
	}
	b.node = node.New(a, host)
	return b.node
}

// count reads the node's advances, on the node's goroutine.
func (b *Block) count() {
	b.locked(func() {
		if b.node != nil && !b.crashed {
			b.counts.Advances = b.node.Done().Advances
		}
	})
}

// Send takes a frame from the node, and returns its size. It is safe for concurrent use.
func (b *Block) Send(f *protocol.Frame) int {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.crashed {
		return 0
	}
	last := b.latest[f.To]
	first := f.Kind == protocol.State && (f.Epoch != last[0] || f.Seq > last[1])
	if first {
		b.latest[f.To] = [2]uint64{f.Epoch, f.Seq}
		b.counts.Sent++
	}
	b.report()
	size := b.carry(f, b.note)
	// Its own steps cannot wait for the coordinator's word, or the node would send more.
	for k, step := range b.script.Steps {
		own := step.Party == b.self || step.Action == fault.Partition || step.Action == fault.Stall
		if when := step.When; first && own && when.Kind == fault.Sent && when.Block == b.self && b.sentBefore+b.counts.Sent >= when.Count {
			b.strike(k, step.For, true)
		}
	}
	return size
}

// Wait holds the node for as long as it is paused. If it has crashed, Wait lets the
// frames that had left it arrive, and returns ErrCrashed. A nil Block does nothing.
func (b *Block) Wait(ctx context.Context) error {
	if b == nil {
		return nil
	}
	var paused, crashed bool
	b.count()
	b.locked(func() {
		b.report()
		paused = b.now() < b.paused
	})
	b.sleep(ctx, func() time.Duration {
		if crashed = b.crashed; !crashed {
			return b.paused
		} else if len(b.queue) == 0 {
			return 0
		}
		return max(b.queue[len(b.queue)-1].at, b.stalled, b.now()+time.Millisecond)
	})
	if crashed {
		b.conn.Settle()
		return ErrCrashed
	}
	if paused {
		b.locked(func() { b.note(trace.Event{Kind: trace.Resumed}) })
	}
	return nil
}
