package sim

import "time"

// agenda is virtual time: a heap of the events to come. Those of one time run in
// the order of their making. It is the simulator's inner loop, and container/heap
// would allocate for each event.
type agenda struct {
	now    time.Duration
	serial uint64
	events []event
}

type event struct {
	at     time.Duration
	serial uint64
	run    func()
}

func (e event) before(other event) bool {
	return e.at < other.at || e.at == other.at && e.serial < other.serial
}

func (a *agenda) after(wait time.Duration, run func()) {
	a.serial++
	e, k := event{a.now + wait, a.serial, run}, len(a.events)
	for a.events = append(a.events, e); k > 0 && e.before(a.events[(k-1)/2]); k = (k - 1) / 2 {
		a.events[k] = a.events[(k-1)/2]
	}
	a.events[k] = e
}

// step runs the earliest event.
func (a *agenda) step() {
	next, size := a.events[0], len(a.events)-1
	last, k := a.events[size], 0
	for child := 1; child < size; k, child = child, 2*child+1 {
		if child+1 < size && a.events[child+1].before(a.events[child]) {
			child++
		}
		if last.before(a.events[child]) {
			break
		}
		a.events[k] = a.events[child]
	}
	a.events[k] = last
	a.events, a.now = a.events[:size], next.at
	next.run()
}
