package lift

import "container/heap"

// Solution is what a Graph implies.
type Solution struct {
	// Rise is by index. It is nil when Cycle is not.
	Rise []int64
	// Cycle lists indices that push one another up without end, each pushing the
	// next, and Labels the labels of the edges between them.
	Cycle, Labels []int
}

// Solve runs in O(E log N), whatever the size of the gaps.
//
// The least rises that satisfy every edge would take counting to find, because
// nodes on a cycle without gain may hold one another down. So Solve first orders
// the nodes that must rise at all by the proof that they must, and drops each
// gapless edge that runs against that order. Every cycle that is left has gain,
// or is one that holds nothing down. The system then has a single solution,
// which a shortest-path search finds from the nodes that need not rise.
func (g *Graph) Solve() Solution {
	s := &solver{Graph: g, out: g.rowsBy(byTail), order: make([]int32, len(g.isMin))}
	s.orderRisers()
	rise := s.search()
	for i, r := range rise[:g.indices] {
		if r == Forever {
			return s.cycle(Node(i), rise)
		}
	}
	return Solution{Rise: rise[:g.indices]}
}

type solver struct {
	*Graph
	out rows
	// order is 0 for a node that need not rise, else when it was shown to.
	order []int32
	clock int32
}

func (s *solver) orderRisers() {
	tight := make([]int32, len(s.isMin)) // gapless edges that could still hold a min node down
	var queue []Node
	rises := func(n Node) {
		if s.order[n] == 0 {
			s.clock++
			s.order[n] = s.clock
			queue = append(queue, n)
		}
	}
	mins := false
	for _, e := range s.edges {
		switch {
		case e.kind == influence:
		case s.isMin[e.head] && e.gap == 0:
			tight[e.head]++
		case !s.isMin[e.head] && e.gap > 0:
			rises(e.head)
		}
	}
	for n, isMin := range s.isMin {
		if mins = mins || isMin; isMin && tight[n] == 0 {
			rises(Node(n))
		}
	}
	for {
		for at := 0; at < len(queue); at++ {
			for _, k := range s.out.of(queue[at]) {
				if e := &s.edges[k]; e.gap == 0 && e.kind != influence {
					if tight[e.head]--; !s.isMin[e.head] || tight[e.head] == 0 {
						rises(e.head)
					}
				}
			}
		}
		if !mins {
			return
		}
		if queue = s.unrooted(); len(queue) == 0 {
			return
		}
	}
}

// unrooted orders, all at once, the nodes that only one another still hold down.
func (s *solver) unrooted() []Node {
	leans := make([]bool, len(s.isMin))
	copy(leans, s.isMin)
	for _, e := range s.edges {
		if e.kind == support && e.gap == 0 {
			leans[e.head] = true
		}
	}
	var queue []Node
	for n := range leans {
		if !leans[n] && s.order[n] == 0 {
			queue = append(queue, Node(n))
		}
	}
	for at := 0; at < len(queue); at++ {
		for _, k := range s.out.of(queue[at]) {
			e := &s.edges[k]
			if e.gap == 0 && leans[e.head] && s.order[e.head] == 0 && (e.kind == support || e.kind == push && s.isMin[e.head]) {
				leans[e.head] = false
				queue = append(queue, e.head)
			}
		}
	}
	s.clock++
	queue = queue[:0]
	for n := range leans {
		if leans[n] && s.order[n] == 0 {
			s.order[n] = s.clock
			queue = append(queue, Node(n))
		}
	}
	return queue
}

func (s *solver) kept(e *edge) bool {
	head, tail := s.order[e.head], s.order[e.tail]
	switch {
	case head == 0 || e.kind == influence:
		return false
	case e.gap > 0 || s.isMin[e.head]:
		return true
	default:
		return tail != 0 && (tail < head || tail == head && e.kind == support)
	}
}

// search settles a max node when all of its tails are settled, and min nodes in
// ascending order. Nodes that it never settles rise for ever.
func (s *solver) search() []int64 {
	rise := make([]int64, len(s.isMin))
	bound := make([]int64, len(s.isMin))
	missing := make([]int32, len(s.isMin))
	for k := range s.edges {
		if s.kept(&s.edges[k]) {
			missing[s.edges[k].head]++
		}
	}
	var ready []Node
	for n, isMin := range s.isMin {
		rise[n] = Forever
		if s.order[n] == 0 || !isMin && missing[n] == 0 {
			ready = append(ready, Node(n))
		} else if isMin {
			bound[n] = Forever
		}
	}
	var offers offerHeap
	for len(ready) > 0 || len(offers) > 0 {
		var n Node
		if last := len(ready) - 1; last >= 0 {
			n, ready = ready[last], ready[:last]
		} else if n = offers.take(); rise[n] != Forever {
			continue
		}
		rise[n] = bound[n]
		for _, k := range s.out.of(n) {
			e := &s.edges[k]
			if !s.kept(e) {
				continue
			}
			need := min(rise[n]+e.gap, Forever/2)
			if !s.isMin[e.head] {
				bound[e.head] = max(bound[e.head], need)
				if missing[e.head]--; missing[e.head] == 0 {
					ready = append(ready, e.head)
				}
			} else if need < bound[e.head] {
				bound[e.head] = need
				heap.Push(&offers, offer{e.head, need})
			}
		}
	}
	return rise
}

type offer struct {
	node Node
	rise int64
}

type offerHeap []offer

func (h offerHeap) Len() int           { return len(h) }
func (h offerHeap) Less(a, b int) bool { return h[a].rise < h[b].rise }
func (h offerHeap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }

func (h *offerHeap) Push(x any) {
	o, _ := x.(offer)
	*h = append(*h, o)
}

func (h *offerHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

func (h *offerHeap) take() Node {
	n := (*h)[0].node
	heap.Pop(h)
	return n
}
