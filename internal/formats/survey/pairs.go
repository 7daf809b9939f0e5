package survey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text/table"
)

func isPairHeader(row table.Row) bool {
	return !hasValue(row) && len(row.Cells) > 2 && slices.ContainsFunc(row.Cells, naming(bidderHeadings)) && slices.ContainsFunc(row.Cells, naming(itemHeadings))
}

// pairs surveys a market with a row for each bidder and item.
func (s *Sheet) pairs() error {
	err := s.frame(isPairHeader, func(rows []table.Row) bool { return len(rows) > 1 && !hasValue(rows[0]) && hasValue(rows[1]) })
	if err != nil {
		return err
	}
	if len(s.sample) == 0 {
		return s.Empty()
	}
	roles := []reading.Role{reading.Bidder, reading.Item, reading.Value}
	stated := s.said(roles...)
	for _, i := range s.free(s.countsRows) {
		s.give(reading.Ignore, i)
	}
	s.byHeading(reading.Capacity, capacityHeadings)
	values := among(scoreHeadings + " " + costHeadings + " price " + rankHeadings)
	var guessed []reading.Role
	for k, known := range []func(string) bool{naming(bidderHeadings), naming(itemHeadings), values} {
		if s.open(roles[k]) {
			s.give(roles[k], firstOf(s.free(s.headed(known), func(i int) bool { return k < 2 || s.holds(numbers)(i) })))
		}
	}
	for k, fits := range []func([]string) bool{idLike, idLike, numbers} {
		if s.At(roles[k]) >= 0 {
			continue
		}
		free := s.free(s.holds(fits))
		if free == nil || k == 2 && len(free) > 1 {
			return s.needs(roles[k])
		}
		s.give(roles[k], free[0])
		guessed = append(guessed, roles[k])
	}
	if s.Header.Cells != nil || s.opts.Layout == "" {
		s.guessed(guessed...)
	}
	bidder, item, value := s.At(reading.Bidder), s.At(reading.Item), s.At(reading.Value)
	switch word := s.word(value); {
	case s.opts.Minimize || s.opts.Ranks || s.opts.Scores:
	case cell.OneOf(word, rankHeadings):
		return s.Errorf(s.Header.Place(value), "the column %s may hold ranks or scores; give --ranks if 1 is best, or --scores if the highest is, or name the sheet of those who are chosen after this one", s.ColumnName(value))
	case cell.OneOf(word, costHeadings) || strings.Contains(word, "cost"):
		s.File.Warnf(s.Header.Line, "the column %s is read so that the highest is best; give --minimize for the lowest, or --scores to confirm", s.ColumnName(value))
	}
	s.Each = s.data(func(row table.Row) bool {
		return row.At(bidder) != "" && row.At(item) != "" && cell.Numeric(row.At(value))
	}, bidder, item)
	s.leaveOut(stated, nil)
	return cmp.Or(s.checkHeadings(), s.Err())
}
