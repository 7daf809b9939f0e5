package sheets

import (
	"slices"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/text/table"
)

// seatsIn reads a capacity.
func seatsIn(t *reading.Table, row table.Row, column int) (int, error) {
	n, err := t.Parse(row.At(column), row.Place(column))
	if err == nil && (n.Places > 0 || n.Units < 0 || n.Units > marriage.MaxCapacity) {
		err = t.Errorf(row.Place(column), "the capacity is %s; it must be a whole number from 0 to %d", n, marriage.MaxCapacity)
	}
	return int(n.Units), err
}

// statedSeats holds the capacities that a table has stated, by position.
type statedSeats map[int]int

// read takes the capacity in a row, if it has one. Several rows of one name must agree.
func (s statedSeats) read(t *reading.Table, row table.Row, column, position int) error {
	if row.At(column) == "" {
		return nil
	}
	seats, err := seatsIn(t, row, column)
	if before, stated := s[position]; err == nil && stated && before != seats {
		return t.Errorf(row.Place(column), "the capacity is %d, but a row above gives %d", seats, before)
	}
	s[position] = seats
	return err
}

// all returns every capacity, with 1 for those that are not stated.
func (s statedSeats) all(count int) []int {
	capacity := slices.Repeat([]int{1}, count)
	for position, seats := range s {
		capacity[position] = seats
	}
	return capacity
}

// Capacities reads rows of a name and its seats over the capacities that there are.
// Role is what the names are, such as "receiver".
func Capacities(t *reading.Table, list *cell.Names, role string, capacity []int) error {
	listed := make([]bool, list.Len())
	for k, row := range t.Rows {
		z, ok := list.Find(t.Names.At(k))
		if !ok {
			return t.Errorf(row.Place(t.At(reading.Name)), "%s", list.Unknown(t.Names.At(k), withArticle(role)))
		} else if listed[z] {
			return t.Errorf(row.Place(t.At(reading.Name)), "there is a second row for %q", list.At(z))
		}
		var err error
		if capacity[z], err = seatsIn(t, row, t.At(reading.Capacity)); err != nil {
			return err
		}
		listed[z] = true
	}
	if z := slices.Index(listed, false); z >= 0 {
		t.File.Warnf(0, "%d of the %ss are not listed, such as %q, whose capacity stays %d", list.Len()-len(t.Rows), role, list.At(z), capacity[z])
	}
	return t.Check()
}

func withArticle(role string) string {
	if role == "item" {
		return "an item"
	}
	return "a " + role
}
