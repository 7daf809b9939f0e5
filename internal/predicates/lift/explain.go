package lift

import "slices"

// cycle walks back from an index that rises for ever, until a node repeats.
func (s *solver) cycle(from Node, rise []int64) Solution {
	in := s.rowsBy(byHead)
	step := make([]int32, len(s.isMin)) // position in walk, from 1
	var walk []*edge
	n := from
	for step[n] == 0 {
		cause := s.cause(in.of(n), rise)
		if cause == nil { // a min node with nothing to rest on
			return Solution{Cycle: []int{int(from)}}
		}
		walk = append(walk, cause)
		step[n], n = int32(len(walk)), cause.tail
	}
	var found Solution
	for _, e := range slices.Backward(walk[step[n]-1:]) {
		if int(e.head) < s.indices {
			found.Cycle = append(found.Cycle, int(e.head))
		}
		if e.label != NoLabel {
			found.Labels = append(found.Labels, int(e.label))
		}
	}
	if len(found.Cycle) == 0 {
		return Solution{Cycle: []int{int(from)}}
	}
	first := slices.Index(found.Cycle, slices.Min(found.Cycle))
	found.Cycle = slices.Concat(found.Cycle[first:], found.Cycle[:first])
	slices.Sort(found.Labels)
	found.Labels = slices.Compact(found.Labels)
	return found
}

// cause picks, among the edges into one node, the one that explains its endless
// rise best: the tightest into a min node, the most violated into a max node.
func (s *solver) cause(edges []int32, rise []int64) *edge {
	var best *edge
	for _, k := range edges {
		e := &s.edges[k]
		if !s.kept(e) || rise[e.tail] != Forever {
			continue
		}
		if best == nil || e.gap != best.gap && (e.gap < best.gap) == s.isMin[e.head] {
			best = e
		}
	}
	return best
}

// Blame returns up to most labels of the edges that lead to the given indices,
// nearest first.
func (g *Graph) Blame(indices []int, most int) []int {
	in := g.rowsBy(byHead)
	seen := make([]bool, len(g.isMin))
	var queue []Node
	for _, i := range indices {
		seen[i] = true
		queue = append(queue, Node(i))
	}
	var labels []int
	for at := 0; at < len(queue); at++ {
		for _, k := range in.of(queue[at]) {
			e := &g.edges[k]
			if e.label != NoLabel && len(labels) < most && !slices.Contains(labels, int(e.label)) {
				labels = append(labels, int(e.label))
			}
			if !seen[e.tail] {
				seen[e.tail] = true
				queue = append(queue, e.tail)
			}
		}
	}
	return labels
}
