package worker

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/llp/llp/internal/cluster/connect"
	"github.com/llp/llp/internal/engine/node"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/link"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

const (
	// turn is the steps that a node takes before it sends and looks at its inbox.
	turn = 32 << 10
	// maxEvents bounds what a traced node ever reports, so that its account has no
	// gap. It is more than the coordinator keeps, which thus knows that it is cut short.
	maxEvents = trace.MaxEvents + trace.MaxEvents/4
)

// host runs one node until ctx ends or the node is fenced off. It calls did, if
// that is set, with the node's work so far.
func host(ctx context.Context, conn *connect.Conn, a protocol.Assignment, log *zap.Logger, did func(meter.Work)) error {
	// One subscription, with room for a full window from the coordinator and many
	// peers. What does not fit is dropped, and resent.
	inbox := make(chan *nats.Msg, 2*link.Window*min(a.Blocks+1, 128))
	stop, err := conn.Listen(protocol.Subject(a.Run, a.Block), inbox)
	if err != nil {
		return err
	}
	defer stop()

	h := node.Host{Log: log, Send: func(f *protocol.Frame) int { return conn.Post(protocol.Subject(a.Run, f.To), f) }}
	if a.Trace {
		h.Trace, h.Events = buffer()
	}
	n := node.New(a, h)
	receive := func(message *nats.Msg) {
		if f := conn.Read(message); f != nil {
			n.Receive(f)
		}
	}
	if did == nil {
		did = func(meter.Work) {}
	}
	defer func() { did(n.Done()) }()
	ticker, always := time.NewTicker(a.Medium.Tick), make(chan struct{})
	defer ticker.Stop()
	close(always)
	for busy := (chan struct{})(nil); !n.Fenced(); {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
			n.Tick()
			did(n.Done())
		case message := <-inbox:
			receive(message)
		case <-busy:
		}
		for range len(inbox) {
			receive(<-inbox)
		}
		if busy = nil; n.Work(turn) {
			busy = always
		}
	}
	log.Info("this block has a new owner")
	return nil
}

// buffer returns a sink that stamps and keeps events, and the function that takes them.
func buffer() (trace.Sink, func() []trace.Event) {
	var events []trace.Event
	room := maxEvents
	return func(e trace.Event) {
			if room > 0 {
				room--
				e.Time = time.Duration(time.Now().UnixNano())
				events = append(events, e)
			}
		}, func() []trace.Event {
			taken := events
			events = nil
			return taken
		}
}
