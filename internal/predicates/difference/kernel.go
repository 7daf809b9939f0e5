package difference

import "github.com/llp/llp/internal/predicates"

// kernel is a topological pass and a work list in one. A slot is settled when it
// first leaves the list, and its owner then tells its readers even if it did not
// advance, since they are waiting for it.
type kernel struct {
	*System
	view    *predicates.View
	slots   []state
	inbound []int32 // Firm arcs into each owned slot
	list    []int32 // a ring; state.listed keeps a slot from standing twice
	head    int
	size    int
}

type state struct {
	alpha   int64
	waiting int32
	listed  bool
	settled bool
}

// Kernel implements predicates.Spec.
func (s *System) Kernel(view *predicates.View) predicates.Kernel {
	k := &kernel{
		System: s, view: view,
		slots: make([]state, len(view.G)), inbound: make([]int32, view.Owned), list: make([]int32, len(view.G)),
	}
	for _, j := range s.Firm.To {
		k.inbound[j]++
	}
	return k
}

func (k *kernel) Begin(start predicates.Start) {
	v := k.view
	k.head, k.size = 0, 0
	for slot, value := range v.G {
		s := &k.slots[slot]
		*s = state{alpha: value, settled: start.Unordered}
		if slot < v.Owned && !start.Unordered {
			s.waiting = k.inbound[slot]
		}
		if s.waiting > 0 {
			v.Held++
		} else if slot < v.Owned || start.Unordered {
			k.enlist(int32(slot))
		}
	}
}

func (k *kernel) enlist(slot int32) {
	if s := &k.slots[slot]; !s.listed {
		s.listed = true
		at := k.head + k.size
		if at >= len(k.list) {
			at -= len(k.list)
		}
		k.list[at] = slot
		k.size++
	}
}

func (k *kernel) Notice(slot int32) {
	s := &k.slots[slot]
	if s.alpha = max(s.alpha, k.view.G[slot]); s.waiting == 0 {
		k.enlist(slot)
	}
}

func (k *kernel) Work(limit int) bool {
	v, slots := k.view, k.slots
	steps := 0
	for k.size > 0 && steps < limit {
		slot := k.list[k.head]
		if k.head++; k.head == len(k.list) {
			k.head = 0
		}
		k.size--
		s := &slots[slot]
		value, first := s.alpha, !s.settled
		s.listed, s.settled = false, true
		if value > v.G[slot] {
			if !v.Advance(slot, value) {
				break
			}
		} else if first && int(slot) < v.Owned {
			v.Publish(slot)
		}
		steps += 1 + k.push(&k.Firm, slot, value, first)
		if len(k.Loose.To) > 0 {
			steps += k.push(&k.Loose, slot, value, false)
		}
	}
	v.Steps += int64(steps)
	return k.size > 0
}

// push offers value to the heads of a slot's arcs; release also ends their wait for it.
func (k *kernel) push(graph *predicates.Graph, slot int32, value int64, release bool) int {
	heads, weights := graph.Row(slot)
	weights, slots := weights[:len(heads)], k.slots
	if release {
		for e, j := range heads {
			s := &slots[j]
			s.alpha = max(s.alpha, value+weights[e])
			if s.waiting--; s.waiting == 0 {
				k.view.Held--
				k.enlist(j)
			}
		}
		return len(heads)
	}
	for e, j := range heads {
		if s := &slots[j]; value+weights[e] > s.alpha {
			if s.alpha = value + weights[e]; s.waiting == 0 {
				k.enlist(j)
			}
		}
	}
	return len(heads)
}

func (k *kernel) Round(next []int64) {
	for slot, value := range k.view.G {
		k.Each(int32(slot), func(j int32, weight int64) { next[j] = max(next[j], value+weight) })
	}
	k.view.Steps += int64(k.Steps())
}
