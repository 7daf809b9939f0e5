package coordinator

import (
	"fmt"

	"go.uber.org/zap"

	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

// DefaultRecoveries is how often one block is replaced, without a pass ending in
// between, before the job fails.
const DefaultRecoveries = 5

// Times, in ticks.
const (
	// SilenceLimit is how long a block may go unheard. Each failure doubles it, up to
	// four times as long, in case the block was only slow.
	SilenceLimit = 80
	// shippedPerTick lengthens it for a block that has a large part to unpack.
	shippedPerTick = 200_000
	placeEvery     = 5
	// A long pass is peeked at, ever more rarely, so that a recovery or a resumed
	// run need not start from the beginning.
	firstPeek, lastPeek = 10, 160
)

// Tick drives resends, suspicion and snapshots.
func (c *Coordinator) Tick() {
	if c.config.Ticked != nil {
		defer c.config.Ticked()
	}
	if c.config.Medium.Direct() {
		return
	}
	for k := range c.blocks {
		b := &c.blocks[k]
		b.link.Tick()
		switch b.silence++; {
		case b.silence > SilenceLimit<<min(b.failures, 2)+b.shipped/shippedPerTick:
			c.Lost(k, b.incarnation, "it has stopped answering")
		case !b.heard && b.silence%placeEvery == 0:
			c.place(k)
		}
	}
	if p := c.pass; p != nil && p.phase == running && p.peeking == 0 {
		if p.ticks++; p.ticks >= p.peekAfter {
			p.ticks, p.peekAfter, p.peeking = 0, min(2*p.peekAfter, lastPeek), len(c.blocks)
			c.tellAll(protocol.Peek)
		}
	}
}

// Lost gives up one incarnation of a block, and asks for the next. Being wrong
// about it costs time only.
func (c *Coordinator) Lost(k int, incarnation uint64, why string) {
	b := &c.blocks[k]
	if b.incarnation != incarnation || c.err != nil {
		return
	}
	if b.failures++; b.failures > c.config.Recoveries {
		c.err = fmt.Errorf("block %d is lost after %d failed recoveries: %s", k, c.config.Recoveries, why)
		return
	}
	c.config.Log.Info("recovering a block", zap.Int("block", k), zap.String("why", why))
	c.port.Trace.Emit(trace.Event{Kind: trace.Suspected, Index: k})
	if b.ready {
		c.unready++
	}
	c.replace(k)
	c.warm = false
	if p := c.pass; p != nil && p.phase != over {
		if p.phase == running {
			c.tellAll(protocol.Peek) // what the others have reached is kept, if it comes in time
		}
		p.phase, p.peeking = waiting, -1
	}
}

func (c *Coordinator) replace(k int) {
	b := &c.blocks[k]
	b.past.Add(b.work)
	b.incarnation++
	b.link, b.heard, b.ready, b.silence, b.work = c.port.Open(k, b.incarnation), false, false, 0, meter.Work{}
	c.place(k)
}

func (c *Coordinator) place(k int) {
	c.config.Place(protocol.Assignment{
		Run: c.config.Run, Block: k, Blocks: len(c.blocks), Incarnation: c.blocks[k].incarnation,
		Detector: c.config.Detector.Name, Trace: c.config.Trace != nil, Medium: c.config.Medium,
	})
}
