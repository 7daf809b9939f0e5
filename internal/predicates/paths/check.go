package paths

import (
	"fmt"

	"github.com/llp/llp/internal/predicates"
)

// Check proves leastness when there is no constraint: the vector is rooted, and
// no edge offers a vertex less than it has.
func (b *bound) Check(g []int64) error {
	_, err := b.tree(g)
	return err
}

// tree checks g against the instance's own edges, and returns each vertex's
// parent. The last tree is kept, since an answer asks for it right after its check.
func (b *bound) tree(g []int64) ([]int32, error) {
	in, least := b.in, b.Rules.Empty()
	if source := g[in.Source]; source == predicates.None || source < 0 || source > 0 && least {
		return nil, fmt.Errorf("the source, %s, must cost 0 unless a constraint raises it", b.Names.At(in.Source))
	}
	from, to := make([]int32, 0, len(g)+len(g)/8), make([]int32, 0, len(g)+len(g)/8)
	tails, heads := in.From, in.To
	for direction := 0; direction == 0 || direction == 1 && in.Undirected; direction++ {
		for e, i := range tails {
			j := heads[e]
			if g[i] == predicates.None {
				continue
			}
			if offer := g[i] + b.weights[e]; g[j] >= offer {
				if g[j] == predicates.None || g[j] > offer && least {
					return nil, fmt.Errorf("%s can be reached for %s, by the edge from %s",
						b.Names.At(int(j)), b.Number(offer), b.Names.At(int(i)))
				}
				from, to = append(from, i), append(to, j)
			}
		}
		tails, heads = heads, tails
	}
	parent := predicates.NewForest(len(g))
	predicates.NewGraph(len(g), from, to, nil).Search(parent, int32(in.Source))
	orphan := -1
	for j, cost := range g {
		if cost != predicates.None && parent[j] == predicates.NotFound && (orphan < 0 || cost < g[orphan]) {
			orphan = j
		}
	}
	if orphan >= 0 {
		return nil, fmt.Errorf("no route from %s reaches %s for %s", b.Names.At(in.Source), b.Names.At(orphan), b.Number(g[orphan]))
	}
	b.checked, b.parent = &g[0], parent
	return parent, nil
}

// parents returns the tree of a vector that has passed Check.
func (b *bound) parents(g []int64) []int32 {
	if b.checked == &g[0] {
		return b.parent
	}
	parent, _ := b.tree(g)
	return parent
}
