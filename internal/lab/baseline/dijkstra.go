// Package baseline holds the classical single-thread solvers that the engine is
// measured against. Each New function builds arrays and is not to be timed; the
// method that solves is, and it allocates its own working memory.
package baseline

import (
	"errors"
	"math"

	"github.com/llp/llp/internal/predicates/paths"
)

// Unreachable is the distance of a vertex that no path leads to.
const Unreachable = math.MaxInt64

// Graph is a graph in compressed arrays, at eight bytes an arc.
type Graph struct {
	first  []int32 // the arcs out of v are arcs[first[v]:first[v+1]]
	arcs   []arc
	source int32
}

type arc struct{ to, weight int32 }

// NewGraph compresses a graph whose weights are from 0 to 2^31 - 1 units.
func NewGraph(in *paths.Instance) (*Graph, error) {
	from, to, weights := in.From, in.To, in.Weights.Units
	if in.Undirected {
		from, to = append(from[:len(from):len(from)], in.To...), append(to[:len(to):len(to)], in.From...)
		weights = append(weights[:len(weights):len(weights)], weights...)
	}
	g := &Graph{arcs: make([]arc, len(from)), source: int32(in.Source)}
	g.first = offsets(in.Vertices.Len(), from)
	next := append([]int32(nil), g.first...)
	for e, v := range from {
		if weights[e] < 0 || weights[e] > math.MaxInt32 {
			return nil, errors.New("weights must be from 0 to 2147483647 units")
		}
		g.arcs[next[v]] = arc{to[e], int32(weights[e])}
		next[v]++
	}
	return g, nil
}

// offsets returns where each of n groups starts once entries are sorted by group.
func offsets(n int, groups []int32) []int32 {
	first := make([]int32, n+1)
	for _, group := range groups {
		first[group+1]++
	}
	for v := range n {
		first[v+1] += first[v]
	}
	return first
}

// Dijkstra returns the distances from the source, in O(m log m). It leaves stale
// entries in its binary heap, which is faster than keeping positions to decrease.
func (g *Graph) Dijkstra() []int64 {
	distances := make([]int64, len(g.first)-1)
	for v := range distances {
		distances[v] = Unreachable
	}
	distances[g.source] = 0
	queue := append(make(heap, 0, 1024), entry{0, g.source})
	for len(queue) > 0 {
		nearest := queue[0]
		queue = queue.pop()
		if nearest.distance > distances[nearest.vertex] {
			continue
		}
		for _, a := range g.arcs[g.first[nearest.vertex]:g.first[nearest.vertex+1]] {
			if distance := nearest.distance + int64(a.weight); distance < distances[a.to] {
				distances[a.to] = distance
				queue = queue.push(entry{distance, a.to})
			}
		}
	}
	return distances
}

type entry struct {
	distance int64
	vertex   int32
}

// heap is written out because container/heap's calls through an interface would
// make the baseline easy to beat.
type heap []entry

func (h heap) push(e entry) heap {
	h = append(h, e)
	at := len(h) - 1
	for ; at > 0 && h[(at-1)/2].distance > e.distance; at = (at - 1) / 2 {
		h[at] = h[(at-1)/2]
	}
	h[at] = e
	return h
}

func (h heap) pop() heap {
	n := len(h) - 1
	last, at := h[n], 0
	for child := 1; child < n; child = 2*at + 1 {
		// h[n] is still there, so the right child needs no test of its own.
		// Adding 0 or 1 compiles without a branch, which could not be predicted.
		right := 0
		if h[child+1].distance < h[child].distance {
			right = 1
		}
		child += right
		if h[child].distance >= last.distance {
			break
		}
		h[at], at = h[child], child
	}
	h[at] = last
	return h[:n]
}
