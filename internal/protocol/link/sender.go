package link

import (
	"cmp"
	"slices"
	"time"

	"github.com/llp/llp/internal/protocol"
)

const (
	// short is the most bytes in a frame that is as cheap to send again as to ask about.
	short = 256
	// maxBatch is the most values in a state message.
	maxBatch = 16 << 10
	// A key and its value take up to mostPairBytes, and mostly usualPairBytes.
	mostPairBytes, usualPairBytes = 12, 4
)

// sender is a link's outgoing half.
type sender struct {
	path *path
	// backlog waits for the window. It is cut into fragments only as it leaves, when
	// the path is better known.
	backlog []protocol.Message
	// flight is what has been sent after the acked frames, and bytes its size.
	flight []flying
	bytes  int
	acked  uint64
	// echo is the latest tick from which a frame is known to have arrived.
	echo uint64
	// answered is when the flight began or the peer last answered, and asked when
	// it was last probed, which has been done probes times since.
	answered, asked uint64
	probes          int
}

type flying struct {
	frame *protocol.Frame
	left  time.Duration // the first copy
	sent  uint64        // the tick of the latest
	bytes int
	held  bool // it has arrived, after a gap
}

func (l *Link) open() bool { return len(l.flight) < Window && l.bytes < l.path.window }

// Room returns how many values a state message may have that would be sent at once,
// which may be 0. Those who can wait should, so that what they send is newer.
func (l *Link) Room() int {
	switch medium := l.port.Medium; {
	case len(l.backlog) > 0 || !l.open():
		return 0
	case medium.Direct():
		return maxBatch
	default:
		return min(maxBatch, l.path.piece()/usualPairBytes, (medium.Payload-protocol.Overhead)/mostPairBytes)
	}
}

// Unsent returns the bytes of Data that the peer is not known to have.
func (l *Link) Unsent() int {
	bytes := l.bytes
	for k := range l.backlog {
		bytes += len(l.backlog[k].Data)
	}
	return bytes
}

// RoundTrip returns about the most ticks that an answer has lately taken.
func (l *Link) RoundTrip() int { return l.path.roundTrip() }

// Unanswered returns for how many ticks the peer has owed an answer.
func (l *Link) Unanswered() int {
	if len(l.flight) == 0 {
		return 0
	}
	return int(l.now - l.answered)
}

func (l *Link) piece() int { return min(l.path.piece(), l.port.Medium.Payload-protocol.Overhead) }

// Send queues a message, which goes in fragments if it is long. A state message
// must be within Room.
func (l *Link) Send(m protocol.Message) {
	if !l.port.Medium.Direct() && m.Kind != protocol.State && m.Size() > l.piece() {
		m = protocol.Wrap(&m)
	}
	if len(l.backlog) == 0 && len(m.Data) == 0 && l.open() {
		l.launch(m)
		return
	}
	l.backlog = append(l.backlog, m)
	l.fill()
}

func (l *Link) fill() {
	for len(l.backlog) > 0 && l.open() {
		m := &l.backlog[0]
		if piece := l.piece(); len(m.Data) > piece && !l.port.Medium.Direct() {
			l.launch(protocol.Message{Kind: protocol.Fragment, Pass: uint64(len(m.Data)), Data: m.Data[:piece], Work: m.Work})
			m.Data = m.Data[piece:]
			continue
		}
		l.launch(*m)
		*m, l.backlog = protocol.Message{}, l.backlog[1:]
	}
}

func (l *Link) launch(m protocol.Message) {
	if len(l.flight) == 0 {
		l.answered, l.probes = l.now, 0
	}
	f := l.frame(l.acked+uint64(len(l.flight))+1, m)
	var left time.Duration
	if !l.port.Medium.Direct() { // the answer is asked for before the window can close
		f.Stamp, f.Prompt = l.now, m.Kind == protocol.Fragment && !l.path.fixed || 2*(l.bytes+len(m.Data)+m.Size()) >= l.path.window
		left = l.port.Now()
	}
	bytes := l.transmit(f, false)
	l.flight, l.bytes = append(l.flight, flying{frame: f, left: left, sent: l.now, bytes: bytes}), l.bytes+bytes
}

// acknowledged takes what a frame says of those that its sender has.
func (l *Link) acknowledged(f *protocol.Frame) {
	if f.Echo > l.echo {
		l.echo, l.path.echoes, l.answered, l.probes = f.Echo, true, l.now, 0
	}
	for held, seq := f.Held, f.Ack+1; held != 0; held, seq = held>>1, seq+1 {
		if k := seq - l.acked - 1; held&1 == 1 && seq > l.acked && k < uint64(len(l.flight)) {
			l.flight[k].held = true
		}
	}
	if f.Ack <= l.acked {
		return
	}
	done, bytes := l.flight[:f.Ack-l.acked], 0
	for _, d := range done {
		bytes += d.bytes
	}
	// An answer that a resend or a probe has called forth says nothing of the first copy's trip.
	if last := done[len(done)-1]; bytes > 0 && !last.held && cmp.Or(f.Echo, last.sent) == last.frame.Stamp {
		l.path.measure(l.port.Now()-last.left, bytes, l.bytes)
	}
	l.flight, l.bytes, l.acked = slices.Delete(l.flight, 0, len(done)), l.bytes-bytes, f.Ack
	l.answered, l.probes = l.now, 0
	l.fill()
}

// repair sends again what a later frame has overtaken by more than a round trip. If
// the peer has long been silent, it sends something short that will be answered.
func (l *Link) repair() {
	trip := uint64(l.path.roundTrip())
	for k := range l.flight {
		if f := &l.flight[k]; !f.held && f.sent < l.echo && l.now-f.sent > trip {
			l.resend(f)
			l.asked = l.now
		}
	}
	patience := max(trip, leastPatience)
	if l.now-max(l.answered, l.asked) < min(patience<<min(l.probes, 3), max(2*patience, mostPatience)) {
		return
	}
	const vain = 2 // probes, after which the peer may be one that ignores them
	if first := &l.flight[0]; first.bytes <= short || !l.path.echoes && l.probes >= vain {
		l.resend(first)
	} else {
		probe := l.frame(0, protocol.Message{})
		probe.Stamp, probe.Prompt = l.now, true
		l.transmit(probe, false)
	}
	if l.asked, l.probes = l.now, l.probes+1; l.probes > vain {
		l.path.measured = false // after so long, it may lead through another broker
	}
}

func (l *Link) resend(f *flying) {
	again := *f.frame
	again.Stamp, again.Prompt, f.sent = l.now, true, l.now
	l.port.Work.Resends++
	l.transmit(&again, true)
}
