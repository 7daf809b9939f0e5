package survey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
)

// numbered returns the free columns whose headings number them as choices, such as "2nd" or "3".
func (s *Sheet) numbered() []int {
	return s.free(func(i int) bool {
		return cell.Rank(s.Header.At(i)) > 0 && (s.word(i) != "first" || hasHeading(s.Header, "second")) || isWhole(s.Header.At(i)) && i > s.left
	})
}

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
		columns = s.free(func(i int) bool { return i != name && !(among(traitHeadings)(s.Header.At(i)) && s.holds(numbers)(i)) })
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
	if capacity := s.At(reading.Capacity); capacity >= 0 && !slices.Contains(listed, s.Rows[len(s.Rows)-1].At(name)) {
		s.dropTotals(name, []int{capacity})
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

// known counts the names in the first cells of a column, and those of them that the other side has.
func (s *Sheet) known(column int, others *cell.Names) (known, all int) {
	for _, c := range columnOf(s.sample, column) {
		list := []string{c}
		if !others.Has(c) {
			list = slices.DeleteFunc(cell.List(nil, c, others.Has), func(name string) bool { return !others.Has(name) && cell.Nobody(name) })
		}
		known, all = known+count(list, others.Has), all+len(list)
	}
	return known, all
}

// choices finds the columns that list the other side, and leaves out the rest.
func (s *Sheet) choices(others *cell.Names) error {
	stated := s.said(reading.Name, reading.Choices)
	switch {
	case s.Layout == reading.Rows:
		if err := s.listing(others); err != nil {
			return err
		}
	case s.said(reading.Choices):
		// One column may stand for the first of several.
		if first := s.All(reading.Choices); len(first) == 1 {
			for i := first[0] + 1; i < s.width && !s.taken[i]; i++ {
				if known, all := s.known(i, others); 2*known < all || among(traitHeadings)(s.Header.At(i)) {
					break
				}
				s.give(reading.Choices, i)
			}
		}
	case s.Header.Cells == nil:
		s.bareChoices(others)
	default:
		s.headedChoices(others)
	}
	if columns := s.All(reading.Choices); s.Layout == reading.Lists && columns != nil && (!s.said(reading.Choices) || slices.Max(columns) >= s.width-1) {
		s.Beyond, s.Rest = s.width, reading.Choices
	} else if wide := slices.IndexFunc(s.Rows, func(row table.Row) bool { return len(row.Cells) > s.width }); wide >= 0 && !s.said(reading.Choices) {
		if s.Layout == reading.Rows {
			return s.File.Errorf(s.Rows[wide].Line, "%s has %d cells, but a listing has %d", s.Show(s.Rows[wide]), len(s.Rows[wide].Cells), s.width)
		}
		s.give(reading.Choices, s.width)
		s.Beyond, s.Rest = s.width+1, reading.Choices
	}
	if s.position == 0 && s.At(reading.Choices) < 0 && s.free(s.holds(anyFilled)) != nil {
		return s.File.Errorf(s.Header.Line, "no column lists the receivers, such as %q; for a matrix give --scores or --ranks, and else %s", others.At(0), s.columnsFlag("choices=COLUMN"))
	}
	// A sheet with no choices in it has little else that a column of whole numbers could be.
	seats := s.free(s.holds(allWhole), not(s.headed(isFloor)), not(s.headed(describes)), not(s.headed(among(traitHeadings))), not(s.countsRows))
	if s.position > 0 && s.At(reading.Choices) < 0 && s.open(reading.Capacity) && len(seats) == 1 && (s.opts.Capacity == "" || s.position == 2) {
		s.give(reading.Capacity, seats[0])
		s.guessed(reading.Capacity)
	}
	if s.position == 2 && s.At(reading.Capacity) < 0 {
		return s.needs(reading.Capacity)
	}
	s.leaveOut(stated, s.sideAdvice)
	return nil
}

// bareChoices finds the choices of a sheet with no header. They are all the cells
// after the name, but for a first one that is a number and no name.
func (s *Sheet) bareChoices(others *cell.Names) {
	free := s.free()
	if len(free) > 0 && s.At(reading.Capacity) < 0 && every(s.Rows, func(row table.Row) bool { return table.IsNumber(row.At(free[0])) }) {
		known, all := s.known(free[0], others)
		again := count(s.sample, func(row table.Row) bool { return setOf(row.Cells[free[0]+1:])[text.ID(row.At(free[0]))] })
		ordered := len(free) == 1 && (s.opts.Priority != "" || s.opts.BreakTies != "" || s.Problem == "market")
		switch numbered := isWhole(others.At(0)); {
		case s.position == 0 && known == 0 && !numbered:
			free = free[1:]
		case s.position > 0 && s.open(reading.Capacity) && (known == 0 && !numbered || known < all || 2*again >= all || ordered):
			if s.give(reading.Capacity, free[0]); numbered {
				s.guessed(reading.Capacity)
			}
			free = free[1:]
		}
	}
	for _, i := range free {
		s.give(reading.Choices, i)
	}
}

// headedChoices finds the choices under a header. Once some headings are those of
// choices, a column with another heading is not one.
func (s *Sheet) headedChoices(others *cell.Names) {
	lists := func(i int) bool {
		known, all := s.known(i, others)
		return known > 0 && (2*known >= all || s.holds(mostlyWords)(i))
	}
	// Numbers describe the row if their heading says so, or if they rank the rows and are of no series.
	trait := func(i int) bool {
		heading := s.Header.At(i)
		return among(traitHeadings)(heading) && s.holds(valued)(i) || len(s.sample) > 2 && ranking(columnOf(s.sample, i)) == len(s.sample) &&
			i+2 < s.width && cell.Rank(heading) < 0 && !alike(heading, s.Header.At(i+1)) && alike(s.Header.At(i+1), s.Header.At(i+2))
	}
	columns := s.numbered()
	if len(columns) > 0 && s.position == 0 && every(columns, s.headed(isWhole)) && !slices.ContainsFunc(columns, lists) {
		return // a matrix, whose columns are numbered
	}
	worded := s.free(func(i int) bool {
		return cell.Rank(s.Header.At(i)) == 0 && (!trait(i) || len(s.free()) == 1 && lists(i)) && (lists(i) || !s.holds(numbers)(i) && columns == nil)
	})
	if columns != nil { // "Choice" goes with "Choice.1"
		worded = slices.DeleteFunc(worded, func(i int) bool { return !strings.HasPrefix(s.word(columns[0]), s.word(i)) && s.holds(numbers)(i) })
	}
	if columns = append(columns, worded...); columns == nil && (s.position == 0 || s.opts.Priority == "") {
		columns = s.free(not(trait), not(s.headed(isFloor)), not(s.countsRows), func(i int) bool {
			_, all := s.known(i, others)
			return lists(i) || all == 0 && !describes(s.Header.At(i))
		})
		// One column of numbers is the seats, if the flags expect a sheet that ranks nobody.
		if len(columns) == 1 && s.position > 0 && s.holds(allWhole)(columns[0]) && s.At(reading.Capacity) < 0 && (s.opts.BreakTies != "" || s.Problem == "market") {
			return
		}
	}
	if columns == nil {
		return
	}
	columns = append(columns, s.free(func(i int) bool {
		return s.Header.At(i) == "" && i > slices.Min(columns) && !slices.Contains(columns, i)
	})...)
	slices.Sort(columns)
	position := func(i int) int {
		if n, ok := text.Whole(s.Header.At(i)); ok {
			return n
		}
		return cell.Rank(s.Header.At(i))
	}
	if every(columns, func(i int) bool { return position(i) > 0 }) {
		slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(position(a), position(b)) })
	}
	for _, i := range columns {
		s.give(reading.Choices, i)
	}
}

// listing finds the choice and its rank or score, in a table with a row for each listing.
func (s *Sheet) listing(others *cell.Names) error {
	if s.open(reading.Value) {
		s.give(reading.Value, firstOf(s.free(s.headed(among(rankHeadings+" "+scoreHeadings+" "+costHeadings)), s.holds(numbers))))
	}
	if s.open(reading.Choices) {
		s.give(reading.Choices, firstOf(s.free(not(s.countsRows), func(i int) bool { known, all := s.known(i, others); return 2*known > all })))
	}
	if s.At(reading.Choices) < 0 {
		return cmp.Or(s.nameRows(s.At(reading.Name)), s.needs(reading.Choices))
	}
	if free := s.free(s.holds(numbers), not(s.countsRows), not(s.headed(describes))); s.open(reading.Value) && len(free) == 1 {
		s.give(reading.Value, free[0])
	}
	switch value := s.At(reading.Value); {
	case value < 0 && !s.said(reading.Value):
		s.File.Warnf(s.Header.Line, "each name's rows are read as its choices, best first; give %s for a column of ranks, or %s to confirm", s.columnsFlag("value=COLUMN"), s.columnsFlag("value=none"))
	case value < 0 || s.opts.Scores || s.opts.Ranks:
	case cell.OneOf(s.word(value), scoreHeadings):
		s.Descending = true
	case !cell.OneOf(s.word(value), "rank ranking order position choice "+costHeadings):
		s.File.Warnf(s.Header.Line, "the column %s is read as ranks, of which 1 is best; give --scores if the highest is, or --ranks to confirm", s.ColumnName(value))
	}
	return nil
}

// sideAdvice says what the columns that are left out might be.
func (s *Sheet) sideAdvice(columns []int) string {
	var advice []string
	if slices.ContainsFunc(columns, s.headed(isFloor)) {
		advice = append(advice, "lower quotas are not supported")
	}
	if s.position == 1 && slices.ContainsFunc(columns, s.headed(naming(supervisorHeadings))) {
		advice = append(advice, "supervisors' limits need a third file")
	}
	whole := slices.IndexFunc(columns, func(i int) bool {
		return !isFloor(s.Header.At(i)) && allWhole(slices.DeleteFunc(columnOf(s.sample, i), not(isFilled)))
	})
	if s.position == 1 && whole >= 0 && s.At(reading.Capacity) < 0 && s.opts.Capacity == "" {
		advice = append(advice, "each receiver now has 1 seat, so if "+s.ColumnName(columns[whole])+" is the number of seats, give "+s.columnsFlag(s.assignment(reading.Capacity, columns[whole])))
	}
	return strings.Join(advice, "; ")
}
