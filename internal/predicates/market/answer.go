package market

import (
	"errors"
	"fmt"
	"slices"

	"github.com/llp/llp/internal/predicates/problem"
)

func (b *bound) Answer(g []int64) problem.Answer {
	in, items := b.in, b.table.sell(g).item
	buyers := slices.Repeat([]int{-1}, len(g))
	var without []int
	for bidder, i := range items {
		if i >= 0 {
			buyers[i] = bidder
		} else {
			without = append(without, bidder)
		}
	}
	number, total := "valuation", b.total(items)
	if in.Minimize {
		number = "cost"
	}
	summary := []string{fmt.Sprintf("total %s: %s", number, b.Number(total))}
	if len(without) > 0 {
		summary = append(summary, "without an item: "+problem.Enumerate(in.Bidders.Pick(without)))
	}
	return problem.Answer{
		Fields: []problem.Field{
			{Name: "assignment", Keys: in.Bidders, At: func(bidder int) problem.Cell {
				if items[bidder] < 0 {
					return problem.Cell{}
				}
				return problem.TextCell(b.Names.At(int(items[bidder])))
			}, Accept: func(saved problem.Field) error { return b.acceptAssignment(g, total, saved) }},
			{Name: "total", Value: b.Cell(total)},
		},
		Columns: []string{"item", "price", "bidder", number}, Rows: len(g),
		Cell: func(i, column int) problem.Cell {
			switch {
			case column == 0:
				return problem.TextCell(b.Names.At(i))
			case column == 1:
				return b.Cell(g[i])
			case buyers[i] < 0:
				return problem.Cell{}
			case column == 2:
				return problem.TextCell(in.Bidders.At(buyers[i]))
			}
			return b.Cell(b.given[buyers[i]*len(g)+i])
		},
		Summary: summary,
	}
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
	a := newAuction(b.table)
	a.restart(g)
	if a.finish(); a.over < 0 {
		return lines
	}
	rivals, scarce := []int{int(a.root)}, []int{}
	for _, i := range a.tree {
		rivals, scarce = append(rivals, int(a.holder[i])), append(scarce, int(i))
	}
	slices.Sort(rivals)
	slices.Sort(scarce)
	return append([]string{b.compete(rivals, scarce)}, lines...)
}

func (b *bound) compete(rivals, scarce []int) string {
	bidders := problem.Enumerate(b.in.Bidders.Pick(rivals))
	if len(scarce) == 0 {
		return bidders + " can have no item"
	}
	return fmt.Sprintf("%d bidders (%s) compete for too few items (%s)", len(rivals), bidders, problem.Enumerate(b.Names.Pick(scarce)))
}

func (b *bound) unsold(s sale) string {
	return fmt.Sprintf("every item must sell, as there are more bidders than items, but %s would buy %s",
		only(b.in.Bidders.Pick(s.takers)), problem.Enumerate(b.Names.Pick(s.idle)))
}

func only(names []string) string {
	if len(names) == 0 {
		return "nobody"
	}
	return "only " + problem.Enumerate(names)
}
