package sim

import (
	"fmt"
	"slices"

	"github.com/llp/llp/internal/engine/coordinator"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
)

type fault uint8

const (
	pause fault = iota
	partition
	crash
)

// faults is the plan of crashes, partitions and pauses, and those in force.
type faults struct {
	pending []fault
	// The next one falls when delivered, a count of numbered frames, reaches due.
	delivered, due int
	// forcedIn is the pass in whose collection faults were last forced.
	forcedIn   uint64
	partitions []*split
}

// split cuts frames from the parties inside to the others, and perhaps back.
type split struct {
	inside []bool // the coordinator, then the blocks
	oneWay bool
}

func (f *faults) cut(from, to int) bool {
	return slices.ContainsFunc(f.partitions, func(s *split) bool {
		return s.inside[from+1] != s.inside[to+1] && (s.inside[from+1] || !s.oneWay)
	})
}

func (n *Network) planFaults() {
	f, c := &n.faults, n.config
	f.pending = slices.Concat(
		slices.Repeat([]fault{pause}, c.Pauses), slices.Repeat([]fault{partition}, c.Partitions), slices.Repeat([]fault{crash}, c.Crashes))
	n.random.Shuffle(len(f.pending), func(i, j int) { f.pending[i], f.pending[j] = f.pending[j], f.pending[i] })
	n.planNext()
}

// planNext sets the next fault a few frames for each block ahead. Counting frames
// and not time keeps it inside a run of any speed.
func (n *Network) planNext() {
	frames := 12 * n.needs.Blocks
	if n.config.Spread {
		frames <<= n.random.IntN(5)
	}
	n.faults.due = n.faults.delivered + n.random.IntN(frames)
}

// injectFaults lets the next fault fall if it is due. When the values of the pass
// are about to be collected, it is the last chance for all of them: they fall up
// to the first crash, which makes the pass begin again.
func (n *Network) injectFaults() {
	f, c := &n.faults, n.coordinator
	if len(f.pending) == 0 {
		return
	}
	pass, _ := c.Announced()
	if n.config.Spread || !c.Collecting() {
		if f.delivered >= f.due {
			n.strike()
		}
		return
	}
	if f.forcedIn != pass {
		f.forcedIn = pass
		for crashes := n.stats.Crashes; len(f.pending) > 0 && n.stats.Crashes == crashes && n.strike(); {
			continue
		}
	}
}

// strike lets the next fault fall, if the block that it picks is alive.
func (n *Network) strike() bool {
	f := &n.faults
	block := n.random.IntN(len(n.hosts))
	victim := n.hosts[block][len(n.hosts[block])-1]
	if victim.gone() {
		return false
	}
	// Some outlast the coordinator's patience, and leave an old owner to be fenced off.
	length := n.between(n.tick, 2*coordinator.SilenceLimit*n.tick)
	switch sink := n.sink(victim); f.pending[0] {
	case crash:
		n.stats.Crashes++
		victim.dead = true
		sink.Emit(trace.Event{Kind: trace.Crashed})
	case pause:
		n.stats.Pauses++
		victim.pausedUntil = max(victim.pausedUntil, n.now+length)
		sink.Emit(trace.Event{Kind: trace.Paused})
		n.after(victim.pausedUntil-n.now, func() {
			if !victim.dead {
				sink.Emit(trace.Event{Kind: trace.Resumed})
			}
		})
	case partition:
		n.stats.Partitions++
		s := n.split(block)
		f.partitions = append(f.partitions, s)
		n.sink(nil).Emit(trace.Event{Kind: trace.Partitioned, Text: s.String()})
		n.after(length, func() {
			f.partitions = slices.DeleteFunc(f.partitions, func(other *split) bool { return other == s })
			n.sink(nil).Emit(trace.Event{Kind: trace.Healed, Text: s.String()})
		})
	}
	f.pending = f.pending[1:]
	n.planNext()
	return true
}

// split draws two sides, with a block on one and some other party on the other.
func (n *Network) split(block int) *split {
	s := &split{inside: make([]bool, len(n.hosts)+1), oneWay: n.random.IntN(2) == 0}
	for party := range s.inside {
		s.inside[party] = n.random.IntN(2) == 0
	}
	other := (block + 2 + n.random.IntN(len(n.hosts))) % len(s.inside)
	s.inside[other] = !s.inside[block+1]
	return s
}

func (s *split) String() string {
	var inside []string
	for party, in := range s.inside {
		if in && party-1 == protocol.Coordinator {
			inside = append(inside, "coordinator")
		} else if in {
			inside = append(inside, fmt.Sprint("block", party-1))
		}
	}
	if s.oneWay {
		return fmt.Sprintf("%v cannot reach the rest", inside)
	}
	return fmt.Sprintf("%v and the rest cannot reach each other", inside)
}
