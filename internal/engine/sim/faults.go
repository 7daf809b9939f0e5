package sim

import (
	"math"
	"slices"
	"time"

	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
)

// faults is the steps that are still to fall, and the faults in force.
type faults struct {
	// whole is what the job did in its rehearsal.
	whole      progress
	rehearsing bool
	pending    []*planned
	fallen     []fault.Step
	// forcedIn is the pass in whose collection faults were last forced.
	forcedIn  uint64
	crashedAt []int64 // advances

	cuts                       []*fault.Cut
	stalled, coordinatorPaused time.Duration // until
}

type planned struct {
	fault.Step
	// drawn says that it comes from the seed, and so must fall before the job ends.
	drawn bool
	// Once it is due, it falls when the count of numbered frames delivered reaches after.
	due   bool
	after int64
}

func (f *faults) cut(from, to int) bool {
	return slices.ContainsFunc(f.cuts, func(c *fault.Cut) bool { return c.Stops(from, to) })
}

// heldUntil returns when frames can next reach a party's host.
func (f *faults) heldUntil(party int) time.Duration {
	if party == protocol.Coordinator {
		return max(f.stalled, f.coordinatorPaused)
	}
	return f.stalled
}

// Unfired returns the steps of Config.Steps that have not fallen.
func (n *Network) Unfired() (steps []fault.Step) {
	for _, p := range n.faults.pending {
		if !p.drawn {
			steps = append(steps, p.Step)
		}
	}
	return steps
}

// Fallen returns the steps that have fallen, drawn ones too, in the order of their falling.
func (n *Network) Fallen() []fault.Step { return slices.Clone(n.faults.fallen) }

// Picked returns rules that ask for just the losses and repeats that the links have had.
func (n *Network) Picked() []fault.Rule { return n.links.Picked() }

// setAlarms makes an event of each step's time, so that none falls late.
func (n *Network) setAlarms() {
	for _, p := range n.faults.pending {
		if p.When.Kind == fault.Time {
			n.after(p.When.Time, func() {})
		}
	}
}

// advancesToNextFault bounds a turn, so that it does not run far past a trigger.
func (n *Network) advancesToNextFault() int64 {
	least := int64(math.MaxInt64)
	for _, p := range n.faults.pending {
		if left := p.When.Count - n.done.advances; p.When.Kind == fault.Advances && left > 0 {
			least = min(least, left)
		}
	}
	return least
}

// injectFaults lets the steps fall that are due. At the last chance the drawn ones
// all do, up to the first crash, which makes the pass begin again.
func (n *Network) injectFaults() {
	f, c := &n.faults, n.coordinator
	if f.rehearsing && n.serial > maxRehearsed {
		n.err = errRehearsed
	}
	if len(f.pending) == 0 || n.done.passes == 0 && c.Passes() == 0 {
		return
	}
	pass, _ := c.Announced()
	last := c.Collecting() && n.lastChance()
	forced := last && f.forcedIn != pass
	if last {
		f.forcedIn = pass
	}
	f.pending = slices.DeleteFunc(f.pending, func(p *planned) bool {
		if !p.due && n.reached(p.When) {
			p.due, p.after = true, p.When.Lag+n.done.delivered
		}
		falls := p.due && n.done.delivered >= p.after
		if p.drawn && last {
			if falls = forced; falls {
				p.When = fault.Trigger{Kind: fault.Announced, Count: n.done.terminated}
			}
		}
		if falls = falls && n.strike(p); falls && p.Action == fault.Crash {
			forced = false
		}
		if falls {
			f.fallen = append(f.fallen, p.Step)
		}
		return falls
	})
}

func (n *Network) reached(t fault.Trigger) bool {
	switch t.Kind {
	case fault.Sent:
		return t.Block >= 0 && t.Block < len(n.hosts) && n.done.sent[t.Block] >= t.Count
	case fault.Time:
		return n.now >= n.done.began+t.Time
	case fault.Advances:
		return n.done.advances >= t.Count
	case fault.Terminated:
		return n.done.terminated >= t.Count && n.coordinator.Running() && n.trulyTerminated()
	default:
		return n.done.terminated >= t.Count && n.coordinator.Collecting()
	}
}

// strike lets a step fall, unless it is for a block that has no live owner just now.
func (n *Network) strike(p *planned) bool {
	f := &n.faults
	switch {
	case p.Action == fault.Partition:
		n.partition(&p.Cut, p.For)
	case p.Action == fault.Stall:
		n.stats.Stalls++
		f.stalled = max(f.stalled, n.now+p.For)
	case p.Action == fault.Pause && p.Party == protocol.Coordinator:
		f.coordinatorPaused = max(f.coordinatorPaused, n.now+p.For)
		n.pause(nil, f.coordinatorPaused)
	case p.Party < 0 || p.Party >= len(n.hosts) || n.owner(p.Party).gone():
		return false
	case p.Action == fault.Pause:
		h := n.owner(p.Party)
		h.pausedUntil = max(h.pausedUntil, n.now+p.For)
		n.pause(h, h.pausedUntil)
	default:
		n.stats.Crashes++
		n.owner(p.Party).dead, f.crashedAt = true, append(f.crashedAt, n.done.advances)
		n.sink(n.owner(p.Party)).Emit(trace.Event{Kind: trace.Crashed})
	}
	return true
}

func (n *Network) pause(h *host, until time.Duration) {
	n.stats.Pauses++
	n.sink(h).Emit(trace.Event{Kind: trace.Paused})
	n.after(until-n.now, func() {
		if h == nil || !h.dead {
			n.sink(h).Emit(trace.Event{Kind: trace.Resumed})
		}
		if h != nil {
			n.turn(h)
		}
	})
}

func (n *Network) partition(cut *fault.Cut, length time.Duration) {
	f := &n.faults
	n.stats.Partitions++
	f.cuts = append(f.cuts, cut)
	n.sink(nil).Emit(trace.Event{Kind: trace.Partitioned, Text: cut.String()})
	n.after(length, func() {
		f.cuts = slices.DeleteFunc(f.cuts, func(other *fault.Cut) bool { return other == cut })
		n.sink(nil).Emit(trace.Event{Kind: trace.Healed, Text: cut.String()})
	})
}
