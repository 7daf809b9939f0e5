// Package sim runs the production nodes, coordinator and detectors on virtual
// time, over a network whose every fault is drawn from one seed. Frames go
// through the real wire encoding. The same seed gives the same run.
package sim

import (
	"container/heap"
	"context"
	"math/rand/v2"
	"time"

	"github.com/llp/llp/internal/engine"
	"github.com/llp/llp/internal/engine/coordinator"
	"github.com/llp/llp/internal/engine/node"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

// Config is the network and its faults.
type Config struct {
	Seed uint64
	// Loss and Duplicate are the chances for each frame.
	Loss, Duplicate float64
	// A frame takes from MinDelay to MaxDelay, so frames overtake one another.
	MinDelay, MaxDelay time.Duration
	// A crash loses all of a node's state. A partition cuts some parties from the
	// rest for a while, one way or both. A pause stops one node for a while.
	Crashes, Partitions, Pauses int
	// Spread lets those faults fall anywhere in a job of many passes, or after its
	// end. Without it they all fall in the first pass.
	Spread bool
	// Payload is the most bytes in a frame, or 0 for protocol.MaxFrame.
	Payload int
	// Deadline, if positive, is the most ticks that a pass may take.
	Deadline int
	// Watch, if set, sees each node's view after each of its turns.
	Watch func(node.Sight) error
}

// stepTime is how long a node takes for a step of work.
const stepTime = 10 * time.Nanosecond

// Network implements engine.Network.
type Network struct {
	config Config
	needs  engine.Needs
	random *rand.Rand
	tick   time.Duration
	stats  meter.Sim
	err    error

	now    time.Duration
	agenda agenda
	serial uint64
	ticks  int // since Drive began

	coordinator *coordinator.Coordinator
	// hosts is by block. The last is its owner; any before have been given up.
	hosts  [][]*host
	faults faults
	watch  watcher
}

type host struct {
	node        *node.Node
	assignment  protocol.Assignment
	dead        bool
	pausedUntil time.Duration
	scheduled   bool
}

func (h *host) gone() bool { return h.node == nil || h.dead || h.node.Fenced() }

// New returns a network.
func New(config Config) *Network {
	return &Network{
		config: config, random: rand.New(rand.NewPCG(config.Seed, 0x11b)),
		tick: max(config.MaxDelay, time.Millisecond), stats: meter.Sim{Seed: config.Seed},
	}
}

// Stats returns what the simulator has done and seen.
func (n *Network) Stats() meter.Sim { return n.stats }

// Now implements engine.Network.
func (n *Network) Now() time.Duration { return n.now }

// Close implements engine.Network.
func (*Network) Close() {}

// Open implements engine.Network.
func (n *Network) Open(_ context.Context, needs engine.Needs) (engine.Opened, error) {
	n.needs, n.hosts = needs, make([][]*host, needs.Blocks)
	n.planFaults()
	n.after(n.tick, n.tickAll)
	medium := protocol.Medium{Payload: protocol.MaxFrame, Tick: n.tick}
	if n.config.Payload > 0 {
		medium.Payload = n.config.Payload
	}
	// A fault that was asked for is not a failed recovery.
	recoveries := coordinator.DefaultRecoveries + n.config.Crashes + 2*n.config.Partitions + n.config.Pauses
	return engine.Opened{Run: n.random.Uint64(), Medium: medium, Recoveries: recoveries}, nil
}

// Place implements engine.Network.
func (n *Network) Place(a protocol.Assignment) {
	hosts := n.hosts[a.Block]
	if len(hosts) > 0 && hosts[len(hosts)-1].assignment.Incarnation == a.Incarnation {
		return
	}
	h := &host{assignment: a}
	n.hosts[a.Block] = append(hosts, h)
	sink := n.sink(h)
	n.after(n.delay(), func() {
		send := func(f *protocol.Frame) int { return n.carry(f, sink) }
		h.node = node.New(a, node.Host{Send: send, Log: n.needs.Log, Trace: n.needs.Trace})
	})
}

func (n *Network) sink(h *host) trace.Sink {
	if h == nil {
		return n.needs.Trace.On(protocol.Coordinator, 0)
	}
	return n.needs.Trace.On(h.assignment.Block, int(h.assignment.Incarnation))
}

// Send implements engine.Network.
func (n *Network) Send(f *protocol.Frame) int { return n.carry(f, n.sink(nil)) }

func (n *Network) carry(f *protocol.Frame, sender trace.Sink) int {
	data := protocol.Encode(f)
	n.watch.sent(f)
	if n.random.Float64() < n.config.Loss || n.faults.cut(f.From, f.To) {
		if n.stats.Lost++; sender != nil {
			sender(trace.Event{Kind: trace.Dropped, Message: f.Describe()})
		}
		return len(data)
	}
	n.after(n.delay(), func() { n.deliver(data) })
	if n.random.Float64() < n.config.Duplicate {
		n.stats.Duplicated++
		n.after(n.delay(), func() { n.deliver(data) })
	}
	return len(data)
}

func (n *Network) delay() time.Duration {
	return n.between(n.config.MinDelay, n.config.MaxDelay)
}

func (n *Network) between(least, most time.Duration) time.Duration {
	return least + time.Duration(n.random.Int64N(int64(most-least)+1))
}

func (n *Network) deliver(data []byte) {
	f, err := protocol.Decode(data)
	if err != nil {
		n.err = err
		return
	}
	if f.Seq > 0 {
		n.faults.delivered++
	}
	if f.To == protocol.Coordinator {
		n.coordinator.Receive(f)
		return
	}
	for _, h := range n.hosts[f.To] { // like a subject, it reaches old owners too
		n.hand(h, f)
	}
}

func (n *Network) hand(h *host, f *protocol.Frame) {
	switch {
	case h.gone():
	case n.now < h.pausedUntil:
		n.after(h.pausedUntil-n.now, func() { n.hand(h, f) })
	default:
		h.node.Receive(f)
		n.schedule(h, time.Microsecond)
	}
}

func (n *Network) schedule(h *host, wait time.Duration) {
	if !h.scheduled {
		h.scheduled = true
		n.after(wait, func() { n.work(h) })
	}
}

// work gives a node a turn of random length.
func (n *Network) work(h *host) {
	if h.scheduled = false; h.gone() {
		return
	}
	if n.now < h.pausedUntil {
		n.schedule(h, h.pausedUntil-n.now)
		return
	}
	if sight := h.node.Look(); sight.Busy {
		n.watch.busy(sight.Pass, n.now)
	}
	before := h.node.Done().Steps
	if h.node.Work(1 << n.random.IntN(16)) {
		n.schedule(h, time.Duration(h.node.Done().Steps-before+1)*stepTime)
	}
	if n.config.Watch != nil && n.err == nil {
		n.err = n.config.Watch(h.node.Look())
	}
}

func (n *Network) tickAll() {
	n.ticks++
	n.coordinator.Tick()
	for _, hosts := range n.hosts {
		for _, h := range hosts {
			if !h.gone() && n.now >= h.pausedUntil {
				h.node.Tick()
			}
		}
	}
	n.after(n.tick, n.tickAll)
}

// Drive implements engine.Network.
func (n *Network) Drive(ctx context.Context, c *coordinator.Coordinator) error {
	n.coordinator, n.ticks = c, 0
	for events := 0; n.err == nil && !c.Settled(); events++ {
		if events%1024 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		n.injectFaults()
		next := n.agenda[0]
		heap.Pop(&n.agenda)
		n.now = next.at
		next.run()
		n.observe()
	}
	return n.err
}

func (n *Network) after(wait time.Duration, run func()) {
	n.serial++
	heap.Push(&n.agenda, &event{n.now + wait, n.serial, run})
}

type event struct {
	at     time.Duration
	serial uint64
	run    func()
}

type agenda []*event

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }

func (a agenda) Less(i, j int) bool {
	return a[i].at < a[j].at || a[i].at == a[j].at && a[i].serial < a[j].serial
}

func (a *agenda) Push(x any) {
	e, _ := x.(*event)
	*a = append(*a, e)
}

func (a *agenda) Pop() any {
	*a = (*a)[:len(*a)-1]
	return nil
}
