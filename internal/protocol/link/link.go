// Package link makes a reliable channel out of frames that may be lost, repeated
// or overtaken: messages are delivered once and in order. It is a state machine
// without I/O. A run without loss waits on no tick.
package link

import (
	"go.uber.org/zap"

	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

const (
	// Window is the most frames in flight on a link.
	Window = 32
	// ackEvery keeps the window open without ticks, when no message goes the other way.
	ackEvery = Window / 4
	// A resend waits for more than a round trip and a delayed acknowledgement, and
	// twice as long each time that it brings no answer.
	firstResend, lastResend = 5, 40
	// maxReserved is the most memory that a fragment's word alone sets aside.
	maxReserved = 256 << 20
)

// Port is one party's end of all its links.
type Port struct {
	Run    uint64
	Self   int
	Medium protocol.Medium
	// Send puts a frame on the medium and returns its size in bytes.
	Send  func(*protocol.Frame) int
	Trace trace.Sink
	Log   *zap.Logger
	// Work counts what the links send.
	Work meter.Work
}

// Drop logs a frame that is being ignored.
func (p *Port) Drop(f *protocol.Frame, why string) {
	p.Log.Warn("dropped a message", zap.String("why", why), zap.Int("from", f.From), zap.Int("to", p.Self))
}

// Link is the channel to and from one peer in one epoch.
type Link struct {
	port  *Port
	peer  int
	epoch uint64

	// queue holds the frames that are not yet acknowledged, of which the first
	// flying have been sent.
	queue          []*protocol.Frame
	flying         int
	acked          uint64
	idle, patience int

	taken     uint64
	owed      int // frames taken in since the last acknowledgement
	early     map[uint64]*protocol.Frame
	fragments []byte
}

// Open returns a new link.
func (p *Port) Open(peer int, epoch uint64) *Link {
	return &Link{port: p, peer: peer, epoch: epoch, patience: firstResend}
}

// Room says whether a message would be sent at once. Those who can wait should,
// so that what they send is newer.
func (l *Link) Room() bool { return len(l.queue) < Window }

// Send queues a message, in fragments if it is too long for a frame.
func (l *Link) Send(m protocol.Message) {
	if medium := l.port.Medium; !medium.Direct() {
		room := medium.Payload - protocol.Overhead
		if m.Size() > room {
			m = protocol.Wrap(&m)
		}
		for ; len(m.Data) > room; m.Data = m.Data[room:] {
			l.enqueue(protocol.Message{Kind: protocol.Fragment, Pass: uint64(len(m.Data)), Data: m.Data[:room]})
		}
	}
	l.enqueue(m)
	l.fill()
}

// Shout sends a message once, unnumbered, with an acknowledgement.
func (l *Link) Shout(m protocol.Message) { l.transmit(l.frame(0, m), false) }

func (l *Link) frame(seq uint64, m protocol.Message) *protocol.Frame {
	return &protocol.Frame{Run: l.port.Run, From: l.port.Self, To: l.peer, Epoch: l.epoch, Seq: seq, Message: m}
}

func (l *Link) enqueue(m protocol.Message) {
	l.queue = append(l.queue, l.frame(l.acked+uint64(len(l.queue))+1, m))
}

func (l *Link) fill() {
	for ; l.flying < min(len(l.queue), Window); l.flying++ {
		l.transmit(l.queue[l.flying], false)
	}
}

func (l *Link) transmit(f *protocol.Frame, resend bool) {
	p := l.port
	f.Ack, l.owed = l.taken, 0
	if p.Trace != nil {
		described := f.Describe()
		described.Resend = resend
		p.Trace(trace.Event{Kind: trace.Sent, Message: described})
	}
	p.Work.Count(f.Class(), p.Send(f))
}

// Receive takes a frame of this link, and calls deliver for each message that is now due.
func (l *Link) Receive(f *protocol.Frame, deliver func(from int, m *protocol.Message)) {
	if f.Ack > l.acked+uint64(l.flying) || f.Seq > l.taken+Window {
		l.port.Drop(f, "its numbers are outside the window")
		return
	}
	l.acknowledged(f.Ack)
	switch {
	case f.Seq == 0:
		if f.Kind != protocol.Ack {
			deliver(l.peer, &f.Message)
		}
		return
	case f.Seq <= l.taken || l.early[f.Seq] != nil:
		if l.owed = max(l.owed, 1); f.Kind == protocol.State {
			l.port.Work.StaleUpdates++
		}
		return
	case f.Seq > l.taken+1:
		if l.early == nil {
			l.early = map[uint64]*protocol.Frame{}
		}
		l.early[f.Seq] = f
		return
	}
	for ; f != nil; f = l.early[l.taken+1] {
		delete(l.early, f.Seq)
		l.taken++
		l.owed++
		l.take(f, deliver)
	}
	if l.owed >= ackEvery {
		l.Flush()
	}
}

func (l *Link) acknowledged(count uint64) {
	if count <= l.acked {
		return
	}
	done := int(count - l.acked)
	kept := copy(l.queue, l.queue[done:])
	clear(l.queue[kept:])
	l.queue, l.flying, l.acked = l.queue[:kept], l.flying-done, count
	l.idle, l.patience = 0, firstResend
	l.fill()
}

func (l *Link) take(f *protocol.Frame, deliver func(int, *protocol.Message)) {
	if l.port.Trace != nil {
		l.port.Trace(trace.Event{Kind: trace.Received, Message: f.Describe()})
	}
	m := &f.Message
	if m.Kind == protocol.Fragment {
		if l.fragments == nil {
			l.fragments = make([]byte, 0, min(m.Pass, maxReserved))
		}
		l.fragments = append(l.fragments, m.Data...)
		return
	}
	if l.fragments != nil {
		whole := *m
		whole.Data, l.fragments = append(l.fragments, m.Data...), nil
		m = &whole
	}
	if m.Kind == protocol.Wrapped {
		var err error
		if m, err = protocol.Unwrap(m.Data); err != nil {
			l.port.Drop(f, err.Error())
			return
		}
	}
	deliver(l.peer, m)
}

// Flush sends any acknowledgement that is owed.
func (l *Link) Flush() {
	if l.owed > 0 {
		l.Shout(protocol.Message{})
	}
}

// Tick acknowledges what came in, and resends what has gone unanswered.
func (l *Link) Tick() {
	if l.port.Medium.Direct() {
		return
	}
	if l.idle++; l.flying == 0 {
		l.idle = 0
	} else if l.idle >= l.patience {
		l.idle, l.patience = 0, min(2*l.patience, lastResend)
		for _, f := range l.queue[:l.flying] {
			again := *f
			l.port.Work.Resends++
			l.transmit(&again, true)
		}
	}
	l.Flush()
}
