package predicates

import (
	"slices"

	"github.com/llp/llp/internal/packed"
)

// Graph is a set of arcs in compressed rows: those that leave i are
// To[Start[i]:Start[i+1]]. Weight runs beside To, or is empty.
type Graph struct {
	Start, To packed.Int32s
	Weight    packed.Int64s
}

// NewGraph sorts arcs by tail, keeping their order within a row. If they are
// sorted already, the graph shares to and weight.
func NewGraph(size int, from, to []int32, weight []int64) *Graph {
	g := &Graph{Start: make([]int32, size+1), To: to, Weight: weight}
	for _, i := range from {
		g.Start[i+1]++
	}
	for i := range size {
		g.Start[i+1] += g.Start[i]
	}
	if slices.IsSorted(from) {
		return g
	}
	g.To, g.Weight = make([]int32, len(to)), make([]int64, len(weight))
	next := slices.Clone(g.Start)
	for e, i := range from {
		g.put(next[i], to[e], weight, e)
		next[i]++
	}
	return g
}

// Arcs collects arcs for a graph.
type Arcs struct {
	From, To []int32
	Weight   []int64
}

// Add appends an arc.
func (a *Arcs) Add(from, to int32, weight int64) {
	a.From, a.To, a.Weight = append(a.From, from), append(a.To, to), append(a.Weight, weight)
}

// Graph returns the arcs as a graph on size vertices.
func (a *Arcs) Graph(size int) *Graph { return NewGraph(size, a.From, a.To, a.Weight) }

// Search goes breadth first from the roots that are not yet found, and records
// in parent the vertex from which it found each other one.
func (g *Graph) Search(parent []int32, roots ...int32) {
	var queue []int32
	for _, root := range roots {
		if parent[root] == NotFound {
			parent[root] = Root
			queue = append(queue, root)
		}
	}
	for at := 0; at < len(queue); at++ {
		i := queue[at]
		for _, j := range g.To[g.Start[i]:g.Start[i+1]] {
			if parent[j] == NotFound {
				parent[j] = i
				queue = append(queue, j)
			}
		}
	}
}

// The entries of a forest that are not parents.
const (
	NotFound int32 = -1
	Root     int32 = -2
)

// NewForest returns parents for Search, with no vertex found.
func NewForest(size int) []int32 { return slices.Repeat([]int32{NotFound}, size) }

// PathTo returns the vertices from the root of a found vertex down to it.
func PathTo(parent []int32, vertex int) []int {
	var path []int
	for at := int32(vertex); at >= 0; at = parent[at] {
		path = append(path, int(at))
	}
	slices.Reverse(path)
	return path
}

// put stores an arc at position at, with weight[e] if there are weights.
func (g *Graph) put(at, to int32, weight []int64, e int) {
	g.To[at] = to
	if len(weight) > 0 {
		g.Weight[at] = weight[e]
	}
}

// Size returns the number of rows.
func (g *Graph) Size() int { return len(g.Start) - 1 }

// Row returns the heads and weights of the arcs that leave i, of which there
// are none beyond the last row.
func (g *Graph) Row(i int32) ([]int32, []int64) {
	if int(i) >= g.Size() {
		return nil, nil
	}
	from, to := g.Start[i], g.Start[i+1]
	return g.To[from:to], g.Weight[from:to]
}

// Reversed returns the graph with every arc turned round. All heads are below size.
func (g *Graph) Reversed(size int) *Graph {
	tails := make([]int32, len(g.To))
	for i := range g.Size() {
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			tails[e] = int32(i)
		}
	}
	return NewGraph(size, g.To, tails, g.Weight)
}

// Split gives each block the arcs into its own indices, between its slots. The
// block thereby reads their tails.
func (g *Graph) Split(l *Layout) []*Graph {
	if len(l.Parts) == 1 {
		return []*Graph{g}
	}
	parts := make([]*Graph, len(l.Parts))
	if len(g.To) == 0 {
		for b := range parts {
			parts[b] = new(Graph)
		}
		return parts
	}
	for b, part := range l.Parts {
		parts[b] = &Graph{Start: make([]int32, part.Owned+2, part.Owned+part.Owned/64+2)}
	}
	// Counts go two places on, so that after the running sum Start[s+1] is the
	// cursor of row s, and ends as the start of row s+1.
	g.each(l, func(b, slot, _ int32) {
		part := parts[b]
		for int(slot)+2 >= len(part.Start) {
			part.Start = append(part.Start, 0)
		}
		part.Start[slot+2]++
	})
	for _, part := range parts {
		for s := 1; s < len(part.Start); s++ {
			part.Start[s] += part.Start[s-1]
		}
		arcs := part.Start[len(part.Start)-1]
		part.To, part.Weight = make([]int32, arcs), make([]int64, arcs)
	}
	g.each(l, func(b, slot, e int32) {
		part := parts[b]
		part.put(part.Start[slot+1], l.Local[g.To[e]], g.Weight, int(e))
		part.Start[slot+1]++
	})
	for _, part := range parts {
		part.Start = part.Start[:len(part.Start)-1]
	}
	return parts
}

// each calls f for every arc e with the block of its head and its tail's slot there.
func (g *Graph) each(l *Layout, f func(block, slot, e int32)) {
	for i := range int32(g.Size()) {
		owner, local := l.Owner[i], l.Local[i]
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			if block := l.Owner[g.To[e]]; block == owner {
				f(block, local, e)
			} else {
				f(block, l.Slot(int(block), i), e)
			}
		}
	}
}
