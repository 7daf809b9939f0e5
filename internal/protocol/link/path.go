package link

// Sizes, in bytes.
const (
	// leastPiece is the smallest fragment that is worth its header.
	leastPiece  = 2 << 10
	leastWindow = 2 * leastPiece
	mostWindow  = 8 << 20
	// A party's first windows share firstFlight, which must not hold up its heartbeats.
	firstWindow, firstFlight = 16 << 10, 64 << 10
)

// Times, in ticks.
const (
	// queueTarget is how long a link lets its frames wait in the network's queues.
	// Heartbeats, and other jobs' frames, wait there as long.
	queueTarget = 2
	// mostDrift is how much longer than its shortest round trip a path may be taken to have become.
	mostDrift = 16
	// A link waits for an answer at least leastPatience, and doubles that up to mostPatience.
	leastPatience, mostPatience = 5, 40
)

// path is what a port has measured of the way to one peer. It outlasts the links
// that use it, of which each pass has a new one.
//
// A round trip that is longer than the shortest has waited in a queue. The window,
// the most bytes in flight, grows until that wait is queueTarget, and shrinks when it
// is more. So the path is kept full, and little is ever queued on it.
type path struct {
	window int
	// trip is the smoothed round trip, in eighths of a tick.
	trip int
	// shortest is the least round trip, or -1, and empty what one takes with no queue.
	shortest, empty int
	// echoes says that the peer answers probes, which the first release does not.
	echoes bool
}

func newPath(parties int) *path {
	return &path{window: min(max(firstFlight/max(parties, 1), leastWindow), firstWindow), shortest: -1}
}

// measure takes a round trip that has acknowledged so many bytes of a flight.
func (p *path) measure(ticks, bytes, flight int) {
	if p.shortest < 0 {
		p.shortest, p.empty, p.trip = ticks, ticks, 8*ticks
	}
	p.shortest, p.empty, p.trip = min(p.shortest, ticks), min(p.empty, ticks), p.trip+ticks-(p.trip+7)/8
	goal := p.empty + queueTarget
	switch {
	case 2*flight < p.window: // the window was not what held it back
		return
	case ticks == p.empty:
		p.window += bytes // which doubles it in a round trip
	case ticks > goal && p.window == leastWindow: // the wait is not of this link's making
		p.empty = min(p.empty+1, p.shortest+mostDrift)
	default:
		// The last term is the same for every link in a round trip, so that those which
		// share a queue come to equal shares.
		p.window += max(bytes*(goal-ticks)/max(goal, ticks), -bytes/2) + bytes*(leastPiece/4)/p.window
	}
	p.window = min(max(p.window, leastWindow), mostWindow)
}

// roundTrip returns about the longest that an answer takes.
func (p *path) roundTrip() int { return p.trip/4 + 2 }

// piece returns the bytes for a frame. One frame must not take long on the path.
func (p *path) piece() int { return max(p.window/ackEvery, leastPiece) }
