package market

import (
	"fmt"
	"math"
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/difference"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/packed"
)

const (
	// barred is the valuation of a pair that is not allowed. Less any price, it is
	// still below every real payoff.
	barred = math.MinInt64 + 2*largest
	// largest bounds valuations and prices, so that sums of six of them fit.
	largest = predicates.Limit / 4
)

// table is the valuations, row by row, with costs turned into valuations.
type table struct {
	Bidders, Items int
	Values         packed.Int64s
	Top            packed.Int64s
}

func (t *table) row(bidder int) []int64 { return t.Values[bidder*t.Items : (bidder+1)*t.Items] }

// crowded says that there are more bidders than items. Each may then take nothing
// for a payoff of 0, and every item must sell.
func (t *table) crowded() bool { return t.Bidders > t.Items }

type bound struct {
	problem.Climb
	in    *Instance
	given []int64 // the instance's numbers in the unit of G
	table *table
}

// Algorithms implements problem.Varied.
func (*Instance) Algorithms() []string { return []string{"unit", "dgs"} }

// Advice implements problem.Advising.
func (in *Instance) Advice(name string) string {
	if _, ok := in.Bidders.Find(name); !ok {
		return ""
	}
	return "it is a bidder, and the indices are the items, each standing for its price"
}

// Bind implements problem.Instance.
func (in *Instance) Bind(terms problem.Terms) (problem.Problem, error) {
	listed, err := terms.Scale(&in.Values, "a valuation")
	if err != nil {
		return nil, err
	}
	if in.Partial || in.Capacity != nil || in.Bidders.Len()*in.Items.Len() > MaxPairs {
		return nil, input.Errorf("", "the solver takes a matrix of single seats only")
	}
	given := make([]int64, in.Bidders.Len()*in.Items.Len())
	for b := range in.Bidders.Len() {
		for i, e := range in.Row(b) {
			given[b*in.Items.Len()+i] = listed[e]
		}
	}
	t := &table{Bidders: in.Bidders.Len(), Items: in.Items.Len()}
	if err := t.fill(in, given, terms); err != nil {
		return nil, err
	}
	stepwise := predicates.Everywhere(&stepping{Table: *t, Unit: terms.Algorithm == "unit"})
	factor := stepwise
	if terms.Algorithm == "" {
		factor = predicates.Everywhere(&bidding{*t})
	}
	b := &bound{in: in, given: given, table: t}
	b.Climb = problem.Climb{
		Terms: terms, Settle: t.settle, Pushes: t.pushes, Why: b.why, Holds: b.Explain,
		Program: &predicates.Program{
			Size: t.Items, Top: predicates.Vector{Each: t.Top},
			Factors: []predicates.Factor{factor, terms.Rules.Factor()}, Stepwise: stepwise,
		},
	}
	if !terms.Rules.Empty() {
		b.Steps = 8 * len(given)
	}
	return b, nil
}

// fill sets the valuations and the tops. A cost c is the valuation (highest cost) - c.
func (t *table) fill(in *Instance, given []int64, terms problem.Terms) error {
	low, high := largest, -largest
	for e, v := range given {
		if in.allowed(e) {
			low, high = min(low, v), max(high, v)
		}
	}
	pairs, spread := int64(max(min(t.Bidders, t.Items), 1)), max(high-low, 0)
	if len(given) > 0 && low <= high && (max(high, -low, spread) > largest/pairs) || terms.HasTop && terms.Top > largest {
		return problem.TooLarge("the sum of the valuations, or a price,")
	}
	t.Values, t.Top = given, make([]int64, t.Items)
	if in.Minimize || in.start != nil {
		t.Values = slices.Clone(given)
	}
	for e, v := range given {
		if !in.allowed(e) {
			t.Values[e] = barred
		} else if in.Minimize {
			t.Values[e] = high - v
		}
	}
	for bidder := range t.Bidders {
		for i, v := range t.row(bidder) {
			// Where all must buy, adding one amount to every valuation changes no
			// price. So negative ones are raised to 0, as the paper has them.
			if !in.Minimize && !t.crowded() {
				v -= min(low, 0)
			}
			t.Top[i] = max(t.Top[i], v)
		}
	}
	for i := range t.Top {
		switch {
		case terms.HasTop:
			t.Top[i] = terms.Top
		case in.start != nil: // a price can then be a difference at every step of a chain of bidders
			t.Top[i] = min(max(high, 0)+pairs*spread, largest)
		}
	}
	return nil
}

func (b *bound) Least(r predicates.Runner) ([]int64, error) {
	if err := r.Load(b.Program); err != nil {
		return nil, err
	}
	if err := b.assignable(); err != nil {
		return nil, err
	}
	g, err := b.Climb.Least(r)
	if err != nil || !b.table.crowded() {
		return g, err
	}
	if sale := b.table.sell(g); len(sale.idle) > 0 {
		return nil, &problem.Infeasible{Reason: b.unsold(sale) + b.Blame(g, sale.idle)}
	}
	return g, nil
}

// assignable tests that the barred pairs leave a full assignment at all.
func (b *bound) assignable() error {
	if b.in.start == nil {
		return nil
	}
	t := b.table
	allowed := make([][]int32, t.Bidders)
	for e, v := range t.Values {
		if v != barred {
			allowed[e/t.Items] = append(allowed[e/t.Items], int32(e%t.Items))
		}
	}
	m := newMatching(allowed, t.Items)
	if t.crowded() {
		m = m.turned()
	}
	for left := range m.edges {
		m.augment(int32(left))
	}
	switch many, few := m.stuck(); {
	case len(many) == 0:
		return nil
	case t.crowded():
		return &problem.Infeasible{Reason: fmt.Sprintf("every item must sell, as there are more bidders than items, but the barred pairs leave %s to %s",
			problem.Enumerate(b.in.Items.Pick(many)), problem.Enumerate(b.in.Bidders.Pick(few)))}
	default:
		return &problem.Infeasible{Reason: "with the barred pairs, " + b.compete(many, few)}
	}
}

// Above implements problem.Lattice.
func (b *bound) Above(r predicates.Runner, g []int64) (bool, error) {
	stop, err := b.From(r, g, "")
	return err == nil && stop == nil && (!b.table.crowded() || len(b.table.sell(g).idle) == 0), err
}

// ClosedUnderJoins implements problem.Lattice.
func (b *bound) ClosedUnderJoins() error {
	if b.table.Items > b.table.Bidders {
		return input.Errorf("", "with more items than bidders, the clearing prices are not closed under joins: "+
			"two of them can sell different items")
	}
	return nil
}

// Greatest implements problem.Lattice. When every item sells, one best assignment
// fits all clearing prices, which makes them the solutions of difference constraints.
func (b *bound) Greatest(r predicates.Runner, least []int64) ([]int64, error) {
	t, top := b.table, slices.Clone(b.table.Top)
	var arcs predicates.Arcs
	for bidder, own := range t.sell(least).item {
		if own < 0 {
			continue
		}
		row := t.row(bidder)
		if t.crowded() {
			top[own] = min(top[own], row[own])
		}
		for other, v := range row {
			if v != barred && int32(other) != own {
				arcs.Add(int32(other), own, v-row[own])
			}
		}
	}
	system := &difference.System{Loose: *arcs.Graph(t.Items)}
	return b.Descend(r, &predicates.Program{
		Size: t.Items, Bottom: predicates.Vector{Each: predicates.Negate(top)},
		Factors: []predicates.Factor{system.Factor},
	}, system.Steps(), system.Pushes)
}

// total sums the assigned numbers as they were given.
func (b *bound) total(items []int32) (sum int64) {
	for bidder, i := range items {
		if i >= 0 {
			sum += b.given[bidder*b.table.Items+int(i)]
		}
	}
	return sum
}

func (in *Instance) allowed(cell int) bool {
	_, listed := in.Entry(cell/in.Items.Len(), cell%in.Items.Len())
	return listed
}
