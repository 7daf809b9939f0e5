package cuts

import (
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

func init() {
	predicates.Register("cuts", &telling{})
	predicates.Register("cuts.reading", &reading{})
}

// telling is one block's hosts on the way up, by owned slot. Each holds its own
// clocks and reads nobody: when it advances, it sends each peer a note of how many
// of that peer's events it now knows.
type telling struct{ Hosts []teller }

type teller struct {
	Spans spans
	// The Peer of Stairs[s] is a slot of block Blocks[s].
	Stairs []Stair
	Blocks packed.Int32s
}

func (c *course) telling(l *predicates.Layout) []predicates.Spec {
	specs := make([]predicates.Spec, len(l.Parts))
	for block := range specs {
		spec := new(telling)
		for _, host := range l.Owned(block) {
			t := teller{Spans: c.spans[host]}
			for _, s := range c.stairs[host] {
				t.Stairs, t.Blocks = append(t.Stairs, Stair{l.Local[s.Peer], s.At, s.Knows}), append(t.Blocks, l.Owner[s.Peer])
			}
			spec.Hosts = append(spec.Hosts, t)
		}
		specs[block] = spec
	}
	return specs
}

type kernel struct {
	*telling
	view *predicates.View
	list *predicates.Queue
	// needed is the most that each slot has been told, and told the most that each has told each peer.
	needed []int64
	told   [][]int64
}

func (t *telling) Kernel(view *predicates.View) predicates.Kernel {
	k := &kernel{telling: t, view: view, list: predicates.NewQueue(view.Owned), needed: make([]int64, view.Owned)}
	for _, host := range t.Hosts {
		k.told = append(k.told, make([]int64, len(host.Stairs)))
	}
	return k
}

func (k *kernel) Begin(start predicates.Start) {
	k.list.Clear()
	clear(k.needed)
	if start.Warm && start.Rising { // all that was told in the last pass still holds
		for _, slot := range start.Changed {
			k.Notice(slot)
		}
		return
	}
	for slot, told := range k.told {
		clear(told)
		k.list.Push(int32(slot))
	}
}

func (k *kernel) Notice(slot int32) {
	if int(slot) < k.view.Owned {
		k.list.Push(slot)
	}
}

func (k *kernel) Read(_ int, slot int32, known int64) bool {
	if int(slot) >= k.view.Owned || known <= max(k.needed[slot], k.view.G[slot]) {
		return false
	}
	k.needed[slot] = known
	k.list.Push(slot)
	return true
}

func (k *kernel) Work(limit int) bool {
	v := k.view
	for end := v.Steps + int64(limit); v.Steps < end && k.list.Len() > 0; {
		slot := k.list.Pop()
		host, told := &k.Hosts[slot], k.told[slot]
		v.Steps += int64(1 + len(told))
		if alpha := host.Spans.next(max(v.G[slot], k.needed[slot])); alpha > v.G[slot] && !v.Advance(slot, alpha) {
			break
		}
		for s := range host.Stairs {
			stair, block := &host.Stairs[s], int(host.Blocks[s])
			known := stair.Known(v.G[slot])
			if known <= told[s] {
				continue
			}
			if told[s] = known; block == v.Block {
				k.Read(block, stair.Peer, known)
			} else {
				v.Note(block, stair.Peer, known)
			}
		}
	}
	return k.list.Len() > 0
}

// reading is one block's hosts where alpha comes from the view alone: each holds
// the stairs that push it, and reads the hosts that they belong to. On the way down
// those are its own clocks. In lock step on the way up, they are its entries in the
// clocks of the others.
//
// As rules, the Spans come first, one for each owned slot, and then the Stairs.
type reading struct {
	Spans []spans
	// Stairs[s] goes from slot Tails[s] to the owned slot that is its Peer.
	Stairs []Stair
	Tails  packed.Int32s
}

func (c *course) reading(l *predicates.Layout) []predicates.Spec {
	blocks, specs := make([]reading, len(l.Parts)), make([]predicates.Spec, len(l.Parts))
	for host, stairs := range c.stairs {
		own := &blocks[l.Owner[host]]
		own.Spans, specs[l.Owner[host]] = append(own.Spans, c.spans[host]), own
		for _, s := range stairs {
			block := int(l.Owner[s.Peer])
			r := &blocks[block]
			r.Stairs, r.Tails = append(r.Stairs, Stair{l.Local[s.Peer], s.At, s.Knows}), append(r.Tails, l.Slot(block, int32(host)))
		}
	}
	return specs
}

func (r *reading) Kernel(view *predicates.View) predicates.Kernel {
	return predicates.RuleKernel(view, r)
}

func (r *reading) Len() int { return len(r.Spans) + len(r.Stairs) }

func (r *reading) Target(rule int32) int32 {
	if s := int(rule) - len(r.Spans); s >= 0 {
		return r.Stairs[s].Peer
	}
	return rule
}

func (r *reading) Reads(rule int32, f func(int32)) {
	if s := int(rule) - len(r.Spans); s >= 0 {
		f(r.Tails[s])
	}
}

func (r *reading) Alpha(g []int64, rule int32) int64 {
	if s := int(rule) - len(r.Spans); s >= 0 {
		return r.Stairs[s].Known(g[r.Tails[s]])
	}
	return r.Spans[rule].next(g[rule])
}
