package marriage

import (
	"fmt"
	"slices"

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

func (b *bound) Explain(g []int64, j int) []string {
	if g[j] == 1 {
		return []string{"no choice comes before the first"}
	}
	return b.refusals(g, j, g[j]-1)
}

// refusals says, for each of proposer j's first few choices, why it has no seat there.
func (b *bound) refusals(g []int64, j int, choices int64) []string {
	in, best := b.in, b.lists.best(g)
	receivers, ranks := b.lists.reached(int32(j), choices)
	var lines []string
	for k, z := range receivers {
		var holders []string
		settled := true
		for _, v := range best[z] {
			if v.rank < ranks[k] {
				holders = append(holders, b.Names.At(int(v.proposer)))
				settled = settled && v.position == g[v.proposer]
			}
		}
		choice := fmt.Sprintf("choice %d, %s,", k+1, in.Receivers.At(int(z)))
		switch {
		case in.Capacity[z] == 0:
			lines = append(lines, choice+" has no seat")
		case !slices.Contains(in.Rankings[z], int32(j)):
			lines = append(lines, choice+" does not list "+b.Names.At(j))
		case len(holders) < in.Capacity[z]:
		case settled:
			lines = append(lines, fmt.Sprintf("%s holds %s, whom it prefers", choice, problem.Enumerate(holders)))
		default:
			lines = append(lines, fmt.Sprintf("%s prefers %s, who came that far", choice, problem.Enumerate(holders)))
		}
	}
	return lines
}
