package generate

import (
	"math"
	"math/rand/v2"

	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/names"
)

const maxWeight = 1000

// road is a pair of opposite arcs of one weight.
type road struct{ a, b, weight int32 }

func newRoad(a, b int, rng *rand.Rand) road {
	return road{int32(a), int32(b), 1 + rng.Int32N(maxWeight)}
}

// graph lists the arcs by the vertex that they leave, so that their order tells
// nothing that the vertex numbers do not. The source is the first vertex.
func graph(n int, roads []road) problem.Statement {
	next := make([]int32, n+1)
	for _, r := range roads {
		next[r.a+1]++
		next[r.b+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	m := 2 * len(roads)
	in := &paths.Instance{Vertices: names.Numbered(1, n), From: make([]int32, m), To: make([]int32, m)}
	in.Weights.Units = make([]int64, m)
	place := func(from, to, weight int32) {
		e := next[from]
		next[from]++
		in.From[e], in.To[e], in.Weights.Units[e] = from, to, int64(weight)
	}
	for _, r := range roads {
		place(r.a, r.b, r.weight)
		place(r.b, r.a, r.weight)
	}
	return problem.Statement{Instance: in}
}

// gridRoads joins n vertices laid out row by row; the last row may be short.
func gridRoads(n int, rng *rand.Rand) []road {
	width := side(n)
	roads := make([]road, 0, 2*n)
	for v := range n {
		if (v+1)%width != 0 && v+1 < n {
			roads = append(roads, newRoad(v, v+1, rng))
		}
		if v+width < n {
			roads = append(roads, newRoad(v, v+width, rng))
		}
	}
	return roads
}

func roads(n int, rng *rand.Rand) problem.Statement { return graph(n, gridRoads(n, rng)) }

func grid(width int, rng *rand.Rand) problem.Statement { return roads(width*width, rng) }

// shuffledGrid is the very grid of the same seed. The source keeps its number
// because a .gr file cannot name another.
func shuffledGrid(width int, rng *rand.Rand) problem.Statement {
	n := width * width
	roads := gridRoads(n, rng)
	number := make([]int32, n)
	for v := range number {
		number[v] = int32(v)
	}
	shuffle(number[1:], rng)
	for i, r := range roads {
		roads[i].a, roads[i].b = number[r.a], number[r.b]
	}
	return graph(n, roads)
}

// negativeGrid is the grid of the same seed, where each vertex has a height and an
// arc also costs its climb. So its shortest paths are those of the grid.
func negativeGrid(width int, rng *rand.Rand) problem.Statement {
	statement := grid(width, rng)
	in, _ := statement.Instance.(*paths.Instance)
	height := uniform(width*width, 0, 4*maxWeight, rng)
	for e, from := range in.From {
		in.Weights.Units[e] += height[in.To[e]] - height[from]
	}
	return statement
}

// wideGrid gives a road from one to nine digits, each as likely.
func wideGrid(width int, rng *rand.Rand) problem.Statement {
	roads := gridRoads(width*width, rng)
	for i := range roads {
		least := int32(math.Pow10(rng.IntN(9)))
		roads[i].weight = least + rng.Int32N(9*least)
	}
	return graph(width*width, roads)
}

// powerLaw grows by preferential attachment: each new vertex is joined to two
// others, picked in proportion to their degree. Every vertex is reachable.
func powerLaw(n int, rng *rand.Rand) problem.Statement {
	roads := make([]road, 0, 2*n)
	if n > 1 {
		roads = append(roads, newRoad(0, 1, rng))
	}
	popular := func() int {
		r := roads[rng.IntN(len(roads))]
		if rng.IntN(2) == 0 {
			return int(r.a)
		}
		return int(r.b)
	}
	for v := 2; v < n; v++ {
		first, second := popular(), popular()
		for second == first {
			second = popular()
		}
		roads = append(roads, newRoad(first, v, rng), newRoad(second, v, rng))
	}
	return graph(n, roads)
}
