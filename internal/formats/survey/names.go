package survey

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
)

// usualName returns the column that the headings and the order suggest for the names.
func (s *Sheet) usualName() int {
	if name := s.At(reading.Name); name >= 0 {
		return name
	}
	numbered := s.numbered()
	free := s.free(func(i int) bool {
		return !slices.Contains(numbered, i) && (cell.Rank(s.Header.At(i)) < 0 || isLabel(s.Header.At(i)))
	})
	if len(free) > 1 && s.countsRows(free[0]) && (isLabel(s.Header.At(free[1])) || !alike(s.Header.At(free[1]), s.Header.At(free[1]+1)) && (s.holds(distinct)(free[1]) || len(numbered) == 0 && len(free) > 3)) {
		free = free[1:]
	}
	if labelled := slices.IndexFunc(free, s.headed(isLabel)); labelled >= 0 && s.Header.At(free[0]) != "" {
		return free[labelled]
	} else if priority := s.At(reading.Priority); priority == s.left && (free == nil || isLabel(s.Header.At(priority))) {
		return priority
	}
	return max(firstOf(free), s.left)
}

// listed returns the first names that a sheet may be listing.
func (s *Sheet) listed() (listed []string) {
	if s.Layout == reading.Matrix {
		return entries(s.Header, s.Entries)
	}
	columns, name := slices.Concat(s.All(reading.Choices), s.All(reading.Supervisor), s.numbered()), s.usualName()
	if columns == nil {
		columns = s.free(func(i int) bool { return i != name && (!among(traitHeadings)(s.Header.At(i)) || !s.holds(numbers)(i)) })
	}
	for _, row := range s.sample {
		for _, c := range entries(row, columns[:min(len(columns), lookahead)]) {
			listed = append(listed, text.ID(c))
			if list := cell.List(nil, c, func(string) bool { return false }); len(list) > 1 {
				listed = append(listed, list[:min(len(list), lookahead)]...)
			}
		}
	}
	return listed
}

// nameSide finds the column of names: the usual one, unless the other sheet lists those of another.
func (s *Sheet) nameSide(other *Sheet) error {
	name, listed := s.usualName(), other.listed()
	if last := s.Rows[len(s.Rows)-1]; !slices.Contains(listed, last.At(name)) {
		if capacity := s.At(reading.Capacity); capacity >= 0 {
			s.dropTotals(name, []int{capacity})
		} else if len(s.Rows) > 1 && !s.exact && among(totalHeadings)(last.At(name)) && count(last.Cells, not(cell.Numeric)) == 1 {
			s.File.Warnf(last.Line, "%s is taken for a row of totals; if it is data, give %s", s.Show(last), s.allLines())
			s.Omit(last.Line, "totals")
			s.Rows = s.Rows[:len(s.Rows)-1]
		}
	}
	list, err := s.rowNames(name, true)
	hits := 0
	if err == nil {
		hits = count(listed, s.opts.Finder(list).Has)
	}
	// Two tables of listings may have the same columns, and numbers for the names of both sides.
	mirrored := s.position == 1 && s.Header.Cells != nil && s.word(name) == other.word(other.usualName()) && naming(bidderHeadings)(s.Header.At(name))
	for _, i := range s.free(func(i int) bool {
		return i != name && s.Header.Cells != nil && cell.Rank(s.Header.At(i)) < 0 && !isWhole(s.Header.At(i))
	}) {
		labelled := isLabel(s.Header.At(i)) || describes(s.Header.At(i)) || naming(itemHeadings)(s.Header.At(i))
		if s.said(reading.Name) || !labelled && i > s.left && !s.holds(mostlyWords)(i) || 2*hits > len(listed) && !mirrored && list.Len() == len(s.Rows) {
			continue
		}
		rival, bad := s.rowNames(i, true)
		if bad != nil {
			continue
		}
		// First names repeat, where ids do not; and a name says more than a form's count of its answers.
		counter := hits == 0 && s.position == 0 && s.word(i) == "name" && s.holds(consecutive)(name)
		unique := labelled && rival.Len() == len(s.Rows) && (err != nil || counter || list.Len() < len(s.Rows) && among("firstname givenname lastname surname")(s.Header.At(name)))
		if n := count(listed, s.opts.Finder(rival).Has); n > 2*hits || n > 0 && mirrored && naming(itemHeadings)(s.Header.At(i)) || unique && n >= hits {
			name, list, hits, err, mirrored = i, rival, n, nil, false
		}
	}
	if err != nil {
		return err
	}
	if s.joinNames(name, hits == 0 && (list.Len() < len(s.Rows) || slices.ContainsFunc(listed, func(c string) bool { return strings.HasPrefix(c, list.At(0)+" ") }))) {
		list, _ = s.rowNames(name, true)
	}
	if s.Names = list; s.At(reading.Name) < 0 {
		s.give(reading.Name, name)
	}
	if list.Len() == len(s.Rows) && !s.said(reading.Value) {
		return nil
	}
	// Names that repeat are rows of one listing each, if nothing says that they are lists.
	free := s.free(not(s.headed(describes)))
	if s.opts.Layout == string(reading.Rows) && len(s.numbered()) < 2 || s.said(reading.Value) || len(s.numbered()) == 0 && len(free) > 0 && len(free) <= 4 &&
		(s.Header.Cells != nil || len(free) == 2 && s.holds(numbers)(free[1]) && (s.holds(mostlyWords)(free[0]) || s.opts.Ranks || s.opts.Scores)) {
		s.Layout = reading.Rows
		return nil
	}
	return s.nameRows(name)
}

// joinNames makes one name of a first name and the last name beside it, where that is needed.
func (s *Sheet) joinNames(column int, needed bool) bool {
	const parts = "firstname givenname first lastname surname familyname last"
	if !needed || !cell.OneOf(s.word(column), parts) || !cell.OneOf(s.word(column+1), parts) || s.taken[column+1] {
		return false
	}
	for _, row := range s.Rows {
		row.Cells[column] = strings.TrimSpace(row.Cells[column] + " " + row.At(column+1))
	}
	if s.At(reading.Name) < 0 {
		s.give(reading.Name, column)
	}
	s.give(reading.Name, column+1)
	return true
}
