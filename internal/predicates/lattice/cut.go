package lattice

import "math"

// lightestIdeal returns the least of the order ideals of lowest weight. Covers holds
// {a, b} where b needs a.
//
// It is a minimum cut: a source feeds the elements of negative weight, those of
// positive weight drain to a sink, and no cover can be cut. What the source still
// reaches after a greatest flow is the ideal.
func lightestIdeal(weights []int64, covers [][2]int) []bool {
	source, sink := len(weights), len(weights)+1
	n := network{out: make([][]int, sink+1), level: make([]int, sink+1), tried: make([]int, sink+1), sink: sink}
	for e, weight := range weights {
		if weight < 0 {
			n.join(source, e, -weight)
		} else if weight > 0 {
			n.join(e, sink, weight)
		}
	}
	for _, cover := range covers {
		n.join(cover[1], cover[0], math.MaxInt64)
	}
	for n.layer(source) {
		n.push(source, math.MaxInt64)
	}
	ideal := make([]bool, len(weights))
	for e := range ideal {
		ideal[e] = n.level[e] > 0
	}
	return ideal
}

// network is the residual graph of Dinic's method. Arc a's reverse is a^1.
type network struct {
	arcs []arc
	out  [][]int
	// level is each node's distance from the source, from 1, or 0 if it is not
	// reached. Tried counts its arcs that have no more use in this layering.
	level, tried []int
	sink         int
}

type arc struct {
	to   int
	room int64
}

func (n *network) join(from, to int, room int64) {
	n.out[from], n.out[to] = append(n.out[from], len(n.arcs)), append(n.out[to], len(n.arcs)+1)
	n.arcs = append(n.arcs, arc{to, room}, arc{from, 0})
}

// layer finds the levels, and says whether the sink is reached.
func (n *network) layer(source int) bool {
	clear(n.level)
	clear(n.tried)
	n.level[source] = 1
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for _, a := range n.out[queue[0]] {
			if next := n.arcs[a]; next.room > 0 && n.level[next.to] == 0 {
				n.level[next.to], queue = n.level[queue[0]]+1, append(queue, next.to)
			}
		}
	}
	return n.level[n.sink] > 0
}

// push sends as much as it can of most from a node to the sink, level by level.
func (n *network) push(node int, most int64) (sent int64) {
	if node == n.sink {
		return most
	}
	for ; n.tried[node] < len(n.out[node]); n.tried[node]++ {
		a := n.out[node][n.tried[node]]
		if next := n.arcs[a]; next.room > 0 && n.level[next.to] == n.level[node]+1 {
			flow := n.push(next.to, min(most-sent, next.room))
			n.arcs[a].room -= flow
			n.arcs[a^1].room += flow
			if sent += flow; sent == most {
				break
			}
		}
	}
	return sent
}
