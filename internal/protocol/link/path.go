package link

import (
	"time"

	"github.com/llp/llp/internal/protocol"
)

// Sizes, in bytes.
const (
	// leastPiece is the smallest fragment that is worth its header.
	leastPiece  = 2 << 10
	leastWindow = 2 * leastPiece
	mostWindow  = 8 << 20
	// A party's first windows share firstFlight, which must not hold up its heartbeats.
	firstWindow, firstFlight = 16 << 10, 64 << 10
)

// A link waits for an answer at least leastPatience ticks, and doubles that up to mostPatience.
const leastPatience, mostPatience = 5, 40

// mostDrift is how much longer than its shortest round trip a path may be taken to have become.
const mostDrift = 500 * time.Millisecond

// path is what a port has measured of the way to one peer. It outlasts the links
// that use it, of which each pass has a new one.
//
// A round trip that is longer than the shortest has waited in a queue, where heartbeats
// and other jobs' frames wait as long. The window, the most bytes in flight, grows
// until that wait is about half a tick, and shrinks when it is more. So the path is
// kept full, and little is ever queued on it.
type path struct {
	window int
	tick   time.Duration
	// trip is the smoothed round trip, shortest the least, and empty what one takes
	// when this link has nothing queued.
	trip, shortest, empty time.Duration
	measured              bool
	// echoes says that the peer answers probes, which the first release does not.
	echoes bool
}

func (p *Port) newPath() *path {
	fresh := &path{window: min(max(firstFlight/max(p.Blocks, 1), leastWindow), firstWindow), tick: p.Medium.Tick}
	if control := p.paths[protocol.Coordinator]; control != nil { // the same broker, so a fair guess
		fresh.trip = 2 * control.trip
	}
	return fresh
}

// measure takes a round trip that has acknowledged so many bytes of a flight.
func (p *path) measure(trip time.Duration, bytes, flight int) {
	if !p.measured {
		p.measured, p.shortest, p.empty, p.trip = true, trip, trip, trip
	}
	p.shortest, p.empty, p.trip = min(p.shortest, trip), min(p.empty, trip), p.trip+(trip-p.trip)/8
	target := max(p.tick/2, p.empty/4)
	switch goal := p.empty + target; {
	case 2*flight < p.window: // the window was not what held it back
	case trip-p.empty < target/2:
		p.window += bytes // which doubles it in a round trip
	case trip > goal && p.window < leastWindow+leastPiece: // the wait is not of this link's making
		p.empty = min(p.empty+(trip-goal)/2, p.shortest+mostDrift)
	default:
		// The last term is the same for every link in a round trip, so that those which
		// share a queue come to equal shares.
		gain := max(float64(goal-trip)/float64(max(goal, trip)), -0.5)
		p.window += int(gain*float64(bytes)) + bytes*(leastPiece/4)/p.window
	}
	p.window = min(max(p.window, leastWindow), mostWindow)
}

// roundTrip returns about the most ticks that an answer takes.
func (p *path) roundTrip() int { return int(2*p.trip/p.tick) + 2 }

// piece returns the bytes for a frame. One frame must not take long on the path.
func (p *path) piece() int { return max(p.window/ackEvery, leastPiece) }
