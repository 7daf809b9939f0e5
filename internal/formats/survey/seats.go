package survey

import (
	"slices"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// Capacities works out the reading of the file for --capacity, whose names are among those given.
func (s *Sheet) Capacities(problem string, list *names.List) error {
	s.Problem, s.Holds, s.Layout = problem, "seats", reading.Rows
	for k, stated := range s.stated {
		if cell.OneOf(string(stated.Role), "name id item") {
			s.stated[k].Role = reading.Name
		} else if stated.Role != reading.Capacity && stated.Role != reading.Ignore {
			return input.Errorf("--columns", "%s is a sheet of seats, whose roles are name, capacity and ignore, not %q", s.File.Name, stated.Role)
		}
	}
	rows, err := s.PeekAll()
	if err != nil {
		return err
	}
	known := s.opts.Finder(list)
	// The header is the row before the first that has a number or a name.
	at := s.headerAt(func(row table.Row) bool { return len(row.Cells) > 1 && hasHeading(row, capacityHeadings) })
	if start := slices.IndexFunc(rows, func(row table.Row) bool { return hasValue(row) || slices.ContainsFunc(row.Cells, known.Has) }); at < 0 && start > 0 {
		if at = start - 1; len(rows[at].Cells) == 1 {
			at = -1
			s.skip(start, "title")
		}
	}
	if err := s.takeHeader(at); err != nil {
		return err
	}
	if s.open(reading.Capacity) {
		s.byHeading(reading.Capacity, capacityHeadings)
	}
	if s.open(reading.Capacity) {
		s.give(reading.Capacity, firstOf(s.free(s.headed(isCapacity), s.holds(numbers))))
	}
	if s.open(reading.Name) {
		free := s.free(not(s.countsRows))
		if s.give(reading.Name, firstOf(append(slices.DeleteFunc(slices.Clone(free), not(s.holds(func(cells []string) bool { return 2*count(cells, known.Has) > len(cells) }))), s.free()...))); s.At(reading.Name) < 0 {
			return s.needs(reading.Name)
		}
	}
	if s.open(reading.Capacity) {
		free := s.free(not(s.countsRows), not(s.headed(isFloor)))
		s.give(reading.Capacity, firstOf(append(slices.DeleteFunc(slices.Clone(free), not(s.holds(numbers))), free...)))
	}
	name, capacity := s.At(reading.Name), s.At(reading.Capacity)
	if name < 0 || capacity < 0 {
		return s.needs(reading.Name, reading.Capacity)
	}
	if err := s.load(func(row table.Row) bool {
		return known.Has(row.At(name)) || table.IsValue(row.At(capacity)) && row.At(name) != ""
	}, name); err != nil {
		return err
	}
	if !known.Has(s.Rows[len(s.Rows)-1].At(name)) {
		s.dropTotals(name, []int{capacity})
	}
	s.leaveOut(s.said(reading.Capacity), func(columns []int) string {
		advice := "the seats are read from the column " + s.ColumnName(capacity)
		if slices.ContainsFunc(columns, s.headed(isFloor)) {
			advice += ", and lower quotas are not supported"
		}
		return advice
	})
	return s.nameRows(name)
}
