package marriage

import (
	"fmt"

	"github.com/llp/llp/internal/predicates/problem"
)

func (b *bound) Answer(g []int64) problem.Answer {
	partner := func(j int) problem.Cell {
		if z := b.partner(g, j); z >= 0 {
			return problem.TextCell(b.in.Receivers.At(z))
		}
		return problem.Cell{}
	}
	matched, first := 0, 0
	for j := range g {
		if b.partner(g, j) >= 0 {
			if matched++; g[j] == 1 {
				first++
			}
		}
	}
	return problem.Answer{
		Fields:  []problem.Field{{Name: "matching", Keys: b.Names, At: partner}},
		Columns: []string{"proposer", "receiver", "choice"}, Rows: len(g),
		Cell: func(j, column int) problem.Cell {
			switch column {
			case 0:
				return problem.TextCell(b.Names.At(j))
			case 1:
				return partner(j)
			}
			return b.Cell(g[j])
		},
		Summary: []string{fmt.Sprintf("%d of %d proposers are matched, %d to their first choice", matched, len(g), first)},
	}
}
