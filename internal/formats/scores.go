package formats

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// score is sign x 0.digits x 10^exponent, with every digit that the file has.
type score struct {
	sign, exponent int
	digits         string // without zeros at either end
}

func parseScore(plain string) (score, bool) {
	if _, _, err := decimal.Parse(plain); errors.Is(err, decimal.ErrSyntax) {
		return score{}, false
	}
	mantissa, power, scaled := strings.Cut(strings.ToLower(plain), "e")
	exponent, err := strconv.ParseInt(power, 10, 32)
	if scaled && err != nil {
		return score{}, false
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(mantissa, "+-"), ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	s := score{1, int(exponent) + len(digits) - len(fraction), strings.TrimRight(digits, "0")}
	if digits == "" {
		return score{}, true
	}
	if plain[0] == '-' {
		s.sign = -1
	}
	return s, true
}

func (s score) compare(other score) int {
	if s.sign != other.sign {
		return cmp.Compare(s.sign, other.sign)
	}
	return s.sign * cmp.Or(cmp.Compare(s.exponent, other.exponent), strings.Compare(s.digits, other.digits))
}

// readScores reads two matrices, each with proposers as rows and receivers as columns.
func readScores(proposerSheet, receiverSheet *sheet) (problem.Instance, error) {
	first, err := proposerSheet.matrix()
	if err != nil {
		return nil, err
	}
	second, err := receiverSheet.matrix()
	if err != nil {
		return nil, err
	}
	if err := first.checkPairs(0, first.rows.Len(), first.columns.Len()); err != nil {
		return nil, err
	}
	in := &marriage.Instance{Proposers: first.rows, Receivers: first.columns, Capacity: slices.Repeat([]int{1}, first.columns.Len())}
	proposerOf, err := second.align(second.rows, in.Proposers, "proposer", "row", func(i int) int { return second.body[i].Line })
	if err != nil {
		return nil, err
	}
	receiverOf, err := second.align(second.columns, in.Receivers, "receiver", "column", func(int) int { return second.header.Line })
	if err != nil {
		return nil, err
	}
	receiverLots, proposerLots := lottery(first.opts.BreakTies, in.Receivers.Len(), in.Proposers.Len())
	if in.Choices, err = first.ranked(first.rows, first.columns, receiverLots, first.at); err != nil {
		return nil, err
	}
	rankings, err := second.ranked(second.columns, second.rows, proposerLots, func(z, j int) (string, table.Cell) { return second.at(j, z) })
	if err != nil {
		return nil, err
	}
	in.Rankings = make([][]int32, len(rankings))
	for column, ranking := range rankings {
		for k, row := range ranking {
			ranking[k] = proposerOf[row]
		}
		in.Rankings[receiverOf[column]] = ranking
	}
	return in, cmp.Or(first.Check(), second.Check())
}

// align returns the position in the first sheet of each of this sheet's rows or columns.
func (m *matrix) align(own, first *names.List, role, part string, line func(int) int) ([]int32, error) {
	const layout = "both sheets have proposers as rows and receivers as columns"
	positions, taken := make([]int32, own.Len()), make([]bool, first.Len())
	folded := byLowerCase(first)
	for i := range positions {
		position, ok := first.Find(own.At(i))
		if !ok {
			position, ok = folded[strings.ToLower(own.At(i))]
			ok = ok && position >= 0
		}
		if !ok {
			return nil, m.File.Errorf(line(i), "%s; %s", first.Unknown(own.At(i), "a "+role+" of the first sheet"), layout)
		}
		if taken[position] {
			return nil, m.File.Errorf(line(i), "there is a second %s for the %s %q", part, role, first.At(position))
		}
		positions[i], taken[position] = int32(position), true
	}
	if i := slices.Index(taken, false); i >= 0 {
		return nil, m.File.Errorf(0, "there is no %s for the %s %q; %s", part, role, first.At(i), layout)
	}
	return positions, nil
}

// byLowerCase maps each name in lower case to its position, or to -1 if two names share it.
func byLowerCase(list *names.List) map[string]int {
	positions := make(map[string]int, list.Len())
	for i := range list.Len() {
		lower, position := strings.ToLower(list.At(i)), i
		if _, shared := positions[lower]; shared {
			position = -1
		}
		positions[lower] = position
	}
	return positions
}

// lottery returns a lot for each column and each row, of which the lower wins a
// tie. Everyone breaks ties by the same lots, which is fairer to the proposers
// than a draw for each list. It returns nil if ties are refused.
func lottery(breakTies string, columns, rows int) (columnLots, rowLots []int) {
	if breakTies == "" {
		return nil, nil
	}
	columnLots, rowLots = make([]int, columns), make([]int, rows) // equal lots leave the order of the sheet
	if seed, err := strconv.ParseInt(breakTies, 10, 64); err == nil {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		return random.Perm(columns), random.Perm(rows)
	}
	return columnLots, rowLots
}

// ranked returns, for each judge, those whom the judge has scored, best first.
func (m *matrix) ranked(judges, judged *names.List, lots []int, at func(judge, other int) (string, table.Cell)) ([][]int32, error) {
	lists, scores := make([][]int32, judges.Len()), make([]score, judged.Len())
	var list []int32
	for judge := range lists {
		list = list[:0]
		for other := range scores {
			cell, place := at(judge, other)
			if cell == "" {
				continue
			}
			var ok bool
			if scores[other], ok = parseScore(m.Plain(cell, place)); !ok {
				return nil, m.Refuse(cell, place, decimal.ErrSyntax)
			}
			list = append(list, int32(other))
		}
		slices.SortFunc(list, func(a, b int32) int {
			if order := scores[b].compare(scores[a]); order != 0 || lots == nil {
				return cmp.Or(order, cmp.Compare(a, b))
			}
			return cmp.Or(cmp.Compare(lots[a], lots[b]), cmp.Compare(a, b))
		})
		for k := 1; k < len(list) && lots == nil; k++ {
			if a, b := int(list[k-1]), int(list[k]); scores[a] == scores[b] {
				cell, place := at(judge, b)
				return nil, m.Errorf(place, "there is a tie: %q gives %q and %q the same score, %s; give --break-ties order, or --break-ties SEED for a lottery",
					judges.At(judge), judged.At(a), judged.At(b), text.Quote(cell))
			}
		}
		lists[judge] = slices.Clone(list)
	}
	return lists, nil
}
