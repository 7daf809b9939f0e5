package market

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/llp/llp/internal/predicates/problem"
)

func (b *bound) Answer(g []int64) problem.Answer {
	in, items := b.in, b.table.sell(g).item
	// The table has a row for each seat that sells, and one for each item that does not.
	type row struct{ item, bidder int }
	var rows []row
	var without []int
	sold := make([]bool, len(g))
	for bidder, i := range items {
		if i >= 0 {
			rows, sold[i] = append(rows, row{int(i), bidder}), true
		} else {
			without = append(without, bidder)
		}
	}
	for i := range g {
		if !sold[i] {
			rows = append(rows, row{i, -1})
		}
	}
	slices.SortFunc(rows, func(x, y row) int { return cmp.Or(x.item-y.item, x.bidder-y.bidder) })
	number, total := "valuation", b.total(items)
	if in.Minimize {
		number = "cost"
	}
	summary := []string{fmt.Sprintf("total %s: %s", number, b.Number(total))}
	if len(without) > 0 {
		summary = append(summary, "without an item: "+problem.Enumerate(in.Bidders.Pick(without)))
	}
	answer := problem.Answer{
		Fields: []problem.Field{
			{Name: "assignment", Keys: in.Bidders, At: func(bidder int) problem.Cell {
				if items[bidder] < 0 {
					return problem.Cell{}
				}
				return problem.TextCell(b.Names.At(int(items[bidder])))
			}, Accept: func(saved problem.Field) error { return b.acceptAssignment(g, total, saved) }},
			{Name: "total", Value: b.Cell(total)},
		},
		Columns: []string{"item", "price", "bidder", number}, Rows: len(rows),
		Cell: func(at, column int) problem.Cell {
			i, bidder := rows[at].item, rows[at].bidder
			switch {
			case column == 0:
				return problem.TextCell(b.Names.At(i))
			case column == 1:
				return b.Cell(g[i])
			case bidder < 0:
				return problem.Cell{}
			case column == 2:
				return problem.TextCell(in.Bidders.At(bidder))
			}
			return b.Cell(b.number(bidder, i))
		},
		Summary: summary,
	}
	b.allocate(&answer, g, items)
	return answer
}

func (b *bound) acceptAssignment(g []int64, total int64, saved problem.Field) error {
	items := slices.Repeat([]int32{-1}, b.table.Bidders)
	for bidder := range items {
		if cell := saved.At(bidder); cell.Kind == problem.Text {
			i, ok := b.Names.Find(cell.Text)
			if !ok {
				return errors.New(b.Names.Unknown(cell.Text, "an item"))
			}
			items[bidder] = int32(i)
		}
	}
	if err := b.checkAssignment(g, items); err != nil {
		return err
	}
	if b.total(items) != total {
		return fmt.Errorf("its total is %s, but the prices allow %s", b.Number(b.total(items)), b.Number(total))
	}
	return nil
}

func (b *bound) Explain(g []int64, i int) []string {
	if g[i] == 0 {
		return []string{"no price is below 0"}
	}
	lower := slices.Clone(g)
	lower[i]--
	if s := b.table.sell(lower); len(s.rivals) > 0 {
		return []string{fmt.Sprintf("at %s, %s", b.Number(lower[i]), b.compete(s.rivals, s.scarce))}
	}
	return nil
}

// why names the bidders who drive a price past its top from g, and says where that top is from.
func (b *bound) why(g []int64, _ int) (lines []string) {
	if !b.HasTop && b.in.Minimize {
		lines = append(lines, "T is the most that any bidder saves on the item against the highest cost, unless --top sets it")
	} else if !b.HasTop {
		lines = append(lines, "T comes from the item's highest valuation, unless --top sets it")
	}
	prices := slices.Clone(g)
	b.table.settle(&b.rules, b.fallback(), prices)
	for i, top := range b.top {
		prices[i] = min(prices[i], top)
	}
	if s := b.table.sell(prices); len(s.rivals) > 0 {
		return append([]string{b.compete(s.rivals, s.scarce)}, lines...)
	}
	return lines
}

// unit is what a bidder gets.
func (b *bound) unit() string {
	if b.in.Capacity != nil {
		return "seat"
	}
	return "item"
}

func (b *bound) compete(rivals, scarce []int) string {
	bidders := problem.Enumerate(b.in.Bidders.Pick(rivals))
	if len(scarce) == 0 {
		return bidders + " can have no item"
	}
	out := ""
	if last := len(scarce) - 1; scarce[last] == b.table.Items {
		scarce, out = scarce[:last], fmt.Sprintf(" or would rather have nothing, and only %d may be left out", b.table.outside())
	}
	return fmt.Sprintf("%d bidders (%s) compete for too few %ss (%s)%s", len(rivals), bidders, b.unit(), problem.Enumerate(b.Names.Pick(scarce)), out)
}

func (b *bound) mustSell() string {
	return fmt.Sprintf("every %[1]s must sell, as there are more bidders than %[1]ss", b.unit())
}

func (b *bound) unsold(s sale) string {
	return fmt.Sprintf("%s, but %s would buy %s", b.mustSell(), only(b.in.Bidders.Pick(s.takers)), problem.Enumerate(b.Names.Pick(s.idle)))
}

func only(names []string) string {
	if len(names) == 0 {
		return "nobody"
	}
	return "only " + problem.Enumerate(names)
}
