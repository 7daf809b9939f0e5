package fixed

import (
	"strconv"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/values/names"
)

// Assignment reads the DIMACS format for assignment. The nodes that have a line "n"
// are the bidders, and the others are the items.
func Assignment(file *text.File, opts *reading.Options) (problem.Instance, error) {
	const header, arc = `"p asn NODES ARCS"`, `"a BIDDER ITEM COST"`
	w := newWords(file, opts, "cC#%")
	if w.need("the line %s", header) && (len(w.list) != 4 || string(w.list[0]) != "p" || string(w.list[1]) != "asn") {
		w.fail("expected %s, found %s", header, text.Quote(w.Text))
	}
	g := w.graph(w.count(2, "nodes", reading.MaxCount), w.count(3, "arcs", market.MaxPairs))
	bids := map[int32]bool{}
	for w.next() {
		switch kind := string(w.list[0]); {
		case kind == "n" && len(g.From) == 0 && w.shape(2, `"n BIDDER"`):
			bids[int32(w.whole(1, "the node", 1, g.vertices)-1)] = true
		case kind == "a" && w.shape(4, arc):
			if g.add(w, 1); !bids[g.From[len(g.From)-1]] || bids[g.To[len(g.To)-1]] {
				w.fail(`an arc must lead from a node that has a line "n" to one that has none`)
			}
		default:
			w.fail("expected %s, found %s", arc, text.Quote(w.Text))
		}
	}
	if err := g.finish(w); err != nil {
		return nil, err
	}
	in := &market.Instance{Bidders: &names.List{}, Items: &names.List{}, Values: g.Weights}
	positions := make([]int32, g.vertices)
	for node := range positions {
		side := in.Items
		if bids[int32(node)] {
			side = in.Bidders
		}
		position, _ := side.Add(strconv.Itoa(node + 1))
		positions[node] = int32(position)
	}
	if in.Bidders.Len() == 0 || in.Items.Len() == 0 {
		return nil, file.Errorf(g.line, `a market needs bidders, which have a line "n", and items, which have none`)
	}
	for e := range g.From {
		g.From[e], g.To[e] = positions[g.From[e]], positions[g.To[e]]
	}
	if first, again := in.List(g.From, g.To); first >= 0 {
		return nil, file.Errorf(0, "arcs %d and %d join the same two nodes", first+1, again+1)
	}
	if !opts.Minimize && !opts.Scores {
		file.Warnf(0, "the numbers are read as values, but in this format they are usually costs; give --minimize for costs, or --scores for values")
	}
	return in, nil
}
