package survey

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
)

// series returns a test for a heading in a list, perhaps with a number after it.
func series(list string) func(heading string) bool {
	return func(heading string) bool {
		return cell.OneOf(strings.TrimRight(cell.Word(heading), "0123456789"), list)
	}
}

func hasLinks(row table.Row) bool {
	return slices.ContainsFunc(row.Cells, series(predecessorHeadings)) || slices.ContainsFunc(row.Cells, series(successorHeadings)) && hasHeading(row, durationHeadings)
}

func isPlanHeader(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, table.IsNumber) && count([]bool{hasHeading(row, idHeadings), hasHeading(row, durationHeadings), hasLinks(row)}, func(has bool) bool { return has }) > 1
}

// plan surveys a table with a row for each job.
func (s *Sheet) plan() error {
	err := s.frame(isPlanHeader, func(rows []table.Row) bool {
		return !slices.ContainsFunc(rows[0].Cells, cell.IsTime) && !hasValue(rows[0]) && len(rows[0].Cells) > 1 && !startsWithDigit(rows[0].At(indent(rows)+1))
	})
	if err != nil {
		return err
	}
	stated := s.said(reading.ID, reading.Duration) && (s.said(reading.Predecessors) || s.said(reading.Successors))
	if s.Header.Cells != nil {
		s.width = len(s.Header.Cells)
	} else if !stated {
		s.width = s.left + 3
	}
	if err := cmp.Or(s.planColumns(), s.checkHeadings()); err != nil {
		return err
	}
	id, duration, needed := s.At(reading.ID), s.At(reading.Duration), s.linkColumns()
	needed = append(needed, duration, s.At(reading.Level), firstOf(s.free(s.headed(among(outlineHeadings)))))
	err = s.load(func(row table.Row) bool {
		c := row.At(duration)
		return (c == "" || startsWithDigit(c) || cell.Numeric(c) || len(row.Cells) > s.width) && (id < 0 || row.At(id) != "") &&
			slices.ContainsFunc(needed, func(i int) bool { return row.At(i) != "" })
	}, max(id, s.left))
	if err != nil {
		return err
	}
	if err := s.joinLists(); err != nil {
		return err
	}
	s.dropHeadings(needed)
	// Among numbered jobs, a row that is called a total is one whatever else it holds.
	s.dropTotals(id, []int{duration}, either(s.holds(allWhole)(id), nil, s.linkColumns())...)
	if err := cmp.Or(s.nameJobs(), s.outline()); err != nil {
		return err
	}
	s.moreLinks(stated)
	s.Unit = headingUnit(s.Header.At(duration))
	s.leaveOut(stated, s.planAdvice)
	return nil
}

// dropHeadings leaves out the rows that have nothing in the needed columns, and that
// no link and no outline number refers to.
func (s *Sheet) dropHeadings(needed []int) {
	id, columns := s.At(reading.ID), s.linkColumns()
	var named map[string]bool
	kept := s.Rows[:0:0]
	for k, row := range s.Rows {
		name := text.ID(row.At(id))
		heading := !s.exact && k+1 < len(s.Rows) && !slices.ContainsFunc(needed, func(i int) bool { return row.At(i) != "" }) && !strings.HasPrefix(s.Rows[k+1].At(id), name+".")
		if heading && named == nil {
			named, kept = map[string]bool{}, slices.Clone(s.Rows[:k])
			reader := &cell.Links{Numbers: s.Numbers, Find: func(name string) (int, bool) { named[name] = true; return 0, false }}
			for _, other := range s.Rows {
				for _, list := range entries(other, columns) {
					for _, part := range cell.List(nil, list, isFilled) {
						reader.Read(nil, part)
					}
				}
			}
		}
		if heading && !named[name] && s.At(reading.Parent) < 0 && !hasHeading(s.Header, parentHeadings) {
			s.WarnRow(row, "%s has no duration, and is taken for a heading; if it is a job, give it one", s.Show(row))
			s.Omit(row.Line, "heading")
		} else if named != nil {
			kept = append(kept, row)
		}
	}
	if named != nil {
		s.Rows = kept
	}
}

func startsWithDigit(c string) bool { return c != "" && c[0]-'0' <= 9 }

// planColumns finds the ids, the durations and the links: by heading, else by what they hold, else in that order.
func (s *Sheet) planColumns() error {
	if s.At(reading.ID) < 0 && s.said(reading.Level) && cell.OneOf(s.word(s.At(reading.Level)), "id wbs") {
		s.give(reading.ID, s.At(reading.Level))
	}
	s.byHeading(reading.ID, idHeadings)
	s.byHeading(reading.Duration, durationHeadings)
	if s.open(reading.Predecessors) && s.open(reading.Successors) {
		if s.linksByHeading(reading.Predecessors, predecessorHeadings); s.At(reading.Predecessors) < 0 {
			s.linksByHeading(reading.Successors, successorHeadings)
		}
	}
	var guessed []reading.Role
	guess := func(role reading.Role, column int) {
		if s.give(role, column); column >= 0 && s.Header.Cells != nil && !slices.Contains(guessed, role) {
			guessed = append(guessed, role)
		}
	}
	linked := s.linkColumns() != nil || s.said(reading.Predecessors) || s.said(reading.Successors)
	if index := s.free(s.countsRows); s.open(reading.ID) && index != nil && s.holds(distinct)(index[0]+1) && s.width > s.left+3 {
		s.give(reading.Ignore, index[0])
	}
	if s.open(reading.ID) {
		if guess(reading.ID, s.At(reading.Name)); s.At(reading.ID) < 0 && (s.Header.Cells == nil || s.free(s.holds(distinct)) == nil) {
			guess(reading.ID, firstOf(s.free(func(i int) bool { return i == s.left })))
		} else if s.At(reading.ID) < 0 {
			guess(reading.ID, firstOf(s.free(s.holds(distinct))))
		}
	}
	narrow := s.width <= s.left+3
	if !linked && !narrow {
		role, columns := s.linksByData()
		for _, column := range columns {
			guess(role, column)
		}
	}
	if s.open(reading.Duration) {
		timed := s.free(s.holds(func(cells []string) bool { return anyFilled(cells) && every(cells, cell.IsTime) }))
		if len(timed) > 1 && !narrow {
			return s.needs(reading.Duration)
		} else if timed == nil && narrow || s.Header.Cells == nil {
			timed = s.free()
		}
		guess(reading.Duration, firstOf(timed))
	}
	if !linked && narrow {
		role, columns := s.linksByData()
		column := firstOf(columns)
		// With no header, the order of the columns says which it is.
		if free := s.free(); s.Header.Cells == nil || column < 0 && free != nil && s.holds(rowNumbers)(free[0]) {
			role, column = reading.Predecessors, firstOf(free)
		}
		guess(role, column)
	}
	switch {
	case s.At(reading.Duration) < 0:
		return s.needs(reading.Duration)
	case s.At(reading.ID) < 0 && !slices.ContainsFunc(s.linkColumns(), s.holds(anyFilled)):
		return s.needs(reading.ID)
	case s.linkColumns() == nil && !linked && len(s.sample) > 1 && every(columnOf(s.sample, s.At(reading.ID)), arrow.MatchString):
		return s.File.Errorf(s.sample[0].Line, "a plan with its activities on arrows, such as %q, is not supported; add a column of predecessors, or give %s", s.sample[0].At(s.At(reading.ID)), s.columnsFlag("predecessors=none"))
	case s.linkColumns() == nil && !linked && s.free(not(s.headed(describes)), s.holds(anyFilled)) != nil:
		return s.File.Errorf(s.Header.Line, "no column names each job's predecessors by their ids; give %s, or %s if no job waits for another", s.columnsFlag("predecessors=COLUMN"), s.columnsFlag("predecessors=none"))
	case s.linkColumns() == nil && !linked:
		s.File.Warnf(s.Header.Line, "there is no column of predecessors, so no job waits for another; name one with %s, or confirm with %s",
			s.columnsFlag("predecessors=COLUMN"), s.columnsFlag("predecessors=none"))
	}
	s.guessed(guessed...)
	return nil
}

var arrow = regexp.MustCompile(`^\(?\d+ ?(-|–|,|->) ?\d+\)?$`)

// headingUnit returns the unit of time in a heading such as "Hours" or "Duration (weeks)".
func headingUnit(heading string) string {
	for _, word := range strings.FieldsFunc(heading, func(r rune) bool { return strings.ContainsRune(" _-()[],./", r) }) {
		if unit := cell.Unit(word); unit != "" {
			return unit
		}
	}
	return cell.Unit(strings.TrimPrefix(cell.Word(heading), "duration"))
}
