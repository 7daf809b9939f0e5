package survey

import (
	"slices"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// market surveys a matrix with a row for each bidder, or OR-Library's stream of numbers.
func (s *Sheet) market() error {
	if s.startsWithSize() {
		return s.stream()
	}
	if err := s.matrix(reading.Bidder); err != nil {
		return err
	}
	if err := s.seatsRow(); err != nil {
		return err
	}
	s.doubtRanks()
	return nil
}

// seatsRow takes a last row that is called "capacity" for the items' seats.
func (s *Sheet) seatsRow() error {
	last := len(s.Rows) - 1
	row := s.Rows[last]
	switch name := row.At(s.At(reading.Bidder)); {
	case s.exact || last == 0:
	case among("demand")(name):
		return s.File.Errorf(row.Line, "a transportation problem, with supply and demand, is not supported; to read the costs alone, give %s", s.without(row.Line))
	case among(capacityHeadings)(name):
		s.File.Warnf(row.Line, "%s is read as the items' seats; if it is a bidder, give %s", s.Show(row), s.allLines())
		s.Seats, s.Rows = row, s.Rows[:last]
		return s.nameRows(s.At(reading.Bidder))
	}
	return nil
}

// doubtRanks warns of a matrix whose rows are all rankings, if the flags do not treat them as they look.
func (s *Sheet) doubtRanks() {
	rows := s.Rows[:min(len(s.Rows), lookahead)]
	if s.opts.Ranks && every(rows, func(row table.Row) bool {
		cells := entries(row, s.Entries)
		return ranking(cells) == len(cells)-1 && setOf(cells)["0"]
	}) {
		s.File.Warnf(0, "0 is read as not chosen, since --ranks says that 1 is best; if the ranks count from 0, add 1 to each")
	}
	if s.opts.Ranks || s.position > 0 || len(rows) < 2 || !every(rows, func(row table.Row) bool { return ranking(entries(row, s.Entries)) > 0 }) ||
		!slices.ContainsFunc(rows, func(row table.Row) bool { return ranking(entries(row, s.Entries)) > 1 }) {
		return
	}
	zeros := slices.ContainsFunc(rows, func(row table.Row) bool { return setOf(entries(row, s.Entries))["0"] })
	switch {
	case s.opts.Scores && (s.Holds == "" || len(s.Entries) < 3), s.Holds != "" && !s.Descending:
	case !s.opts.Minimize:
		s.File.Warnf(0, "the numbers are read so that the highest is best, but each row looks like ranks; if 1 is best, give --ranks")
	case zeros:
		s.File.Warnf(0, "0 is read as the lowest cost, but each row looks like ranks; if 0 means not chosen, give --ranks")
	}
}

// startsWithSize tells the first line of OR-Library from a row with one number.
func (s *Sheet) startsWithSize() bool {
	rows := s.Peek(2)
	if len(rows) < 2 || len(rows[0].Cells) > 1 || s.opts.Header == "no" {
		return false
	}
	n, whole := text.Whole(rows[0].Cells[0])
	if !whole || rows[0].Width == 1 { // one column in a spreadsheet is a market of one item
		return whole && (len(rows[1].Cells) > 1 || s.File.Ext != ".csv")
	}
	// A spreadsheet has padded the row, so only the shape of the rest can tell.
	if n < 2 || len(rows[1].Cells) != n || len(s.Peek(n+2)) != n+1 {
		return false
	}
	s.File.Warnf(rows[0].Line, "%d is taken for the size of the matrix; --header no reads it as a row", n)
	return true
}

// stream surveys n and then n x n numbers, row by row, in lines of any length.
func (s *Sheet) stream() error {
	first := s.Peek(1)[0]
	n, whole := text.Whole(first.At(0))
	if !whole || n == 0 {
		return s.File.Errorf(first.Line, "expected the size of the matrix, found %s", s.Show(first))
	}
	s.Layout, s.CountsLine, s.Names, s.Across = reading.Stream, first.Line, names.Numbered(1, n), names.Numbered(1, n)
	s.Each = func(yield func(table.Row) bool) {
		for row, ok := s.Next(); ok && yield(row); {
			row, ok = s.Next()
		}
	}
	return nil
}
