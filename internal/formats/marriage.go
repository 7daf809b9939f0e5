package formats

import (
	"slices"

	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// readMarriage reads the sheet of the proposers and that of the receivers.
func readMarriage(s *source) (problem.Instance, error) {
	proposers, err := s.table(0)
	if err != nil {
		return nil, err
	}
	receivers, err := s.table(1)
	if err != nil {
		return nil, err
	}
	if s.opts.Scores {
		return readScores(proposers, receivers)
	}
	return readLists(proposers, receivers)
}

const capacityHeadings = "capacity capacities cap seats places quota slots positions spots vacancies"

// seats reads a receiver's capacity.
func (t *sheet) seats(row table.Row, column int) (int, error) {
	n, err := t.Parse(row.At(column), row.Place(column))
	if err == nil && (n.Places > 0 || n.Units < 0 || n.Units > marriage.MaxCapacity) {
		err = t.Errorf(row.Place(column), "the capacity is %s; it must be a whole number from 0 to %d", n, marriage.MaxCapacity)
	}
	return int(n.Units), err
}

// readCapacity reads the rows of name and number that --capacity names.
func (s *source) readCapacity(in *marriage.Instance) error {
	file, err := s.open(s.opts.Capacity)
	if err != nil {
		return err
	}
	t, err := s.tableOf(file, "")
	if err != nil {
		return err
	}
	rows, err := t.All()
	if err != nil {
		return err
	}
	data, name, number := capacityColumns(rows, in.Receivers)
	var header table.Row
	if above := len(rows) - len(data); above > 0 && len(rows[above-1].Cells) > 1 {
		header = rows[above-1]
	}
	rows = data
	t.warnLeftOut(header, leftOut(header, rows, name, number), "the seats are read from the column "+columnName(header, number))
	if _, isReceiver := in.Receivers.Find(rows[len(rows)-1].At(name)); !isReceiver {
		rows = t.withoutTotal(rows, name, number)
	}
	listed, err := t.rowNames(rows, name)
	if err != nil {
		return err
	}
	for i, row := range rows {
		z, ok := in.Receivers.Find(listed.At(i))
		if !ok {
			return t.Errorf(row.Place(name), "%s", in.Receivers.Unknown(listed.At(i), "a receiver"))
		}
		if in.Capacity[z], err = t.seats(row, number); err != nil {
			return err
		}
	}
	for z := range in.Receivers.Len() {
		if _, ok := listed.Find(in.Receivers.At(z)); !ok {
			file.Warnf(0, "%d of the receivers are not listed, such as %q, whose capacity stays %d", in.Receivers.Len()-listed.Len(), in.Receivers.At(z), in.Capacity[z])
			break
		}
	}
	return t.Check()
}

// capacityColumns finds the rows of data in a sheet of capacities, and their two columns.
func capacityColumns(rows []table.Row, receivers *names.List) (data []table.Row, name, number int) {
	isReceiver := func(cell string) bool {
		_, ok := receivers.Find(text.ID(cell))
		return ok
	}
	top := rows[:min(len(rows)-1, lookahead)]
	start := slices.IndexFunc(top, func(row table.Row) bool { return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, isCapacity) }) + 1
	if start == 0 {
		for start < len(top) && !hasValue(rows[start]) && !slices.ContainsFunc(rows[start].Cells, isReceiver) {
			start++
		}
		name = margin(rows[start:])
		if first := rows[start]; !table.IsValue(first.At(name+1)) && isReceiver(first.At(name+1)) {
			return rows[start:], name + 1, name
		}
		return rows[start:], name, name + 1
	}
	number = slices.IndexFunc(rows[start-1].Cells, isCapacity)
	name = -1
	for i, cell := range rows[start].Cells {
		if i != number && (name < 0 || isReceiver(cell) && !isReceiver(rows[start].At(name))) {
			name = i
		}
	}
	return rows[start:], max(name, 0), number
}

// warnUnreturned gives one warning for all listings that the other side does not return.
func (s *source) warnUnreturned(in *marriage.Instance) {
	if count, lister, listed := in.Unreturned(); count > 0 {
		s.Warnf(0, "%d of the listings are not returned and make no pair; the first is that %q lists %q", count, lister, listed)
	}
}
