package survey

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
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
	if last := s.Rows[len(s.Rows)-1]; !anyFilled(entries(last, s.linkColumns())) {
		s.dropTotals(id, []int{duration})
	}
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
			s.File.Warnf(row.Line, "%s has no duration, and is taken for a heading; if it is a job, give it one", s.Show(row))
			s.Omit(row.Line, "heading")
		} else if named != nil {
			kept = append(kept, row)
		}
	}
	if named != nil {
		s.Rows = kept
	}
}

// rowNumbers says whether cells could be predecessors by number, of which the first job has none.
func rowNumbers(cells []string) bool {
	return len(cells) == 0 || cell.Nobody(cells[0]) && every(cells, func(c string) bool { return cell.Nobody(c) || startsWithDigit(c) })
}

func startsWithDigit(c string) bool { return c != "" && c[0]-'0' <= 9 }

func (s *Sheet) linkColumns() []int {
	return append(s.All(reading.Predecessors), s.All(reading.Successors)...)
}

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

// linksByHeading gives a role to the columns with the best heading in a list, such
// as "After 1" and "After 2", and to those that go on from them with no heading.
func (s *Sheet) linksByHeading(role reading.Role, headings string) {
	for word := range strings.FieldsSeq(headings) {
		for _, i := range s.free(s.headed(series(word))) {
			s.give(role, i)
			for i++; i < s.width && s.Header.At(i) == ""; i++ {
				if backward, forward := s.linksIn(s.sample, s.At(reading.ID), i); backward+forward == 0 && s.holds(anyFilled)(i) {
					break
				}
				s.give(role, i)
			}
		}
		if s.At(role) >= 0 {
			return
		}
	}
}

// linksByData finds the columns that name other rows. Jobs are mostly listed after
// their predecessors, so columns that name only later rows hold successors.
func (s *Sheet) linksByData() (reading.Role, []int) {
	var earlier, later []int
	for _, i := range s.free() {
		for _, id := range append(s.free(s.headed(among(idHeadings))), s.At(reading.ID)) {
			if backward, forward := s.linksIn(s.sample, id, i); backward > 0 {
				earlier = append(earlier, i)
				break
			} else if forward > 0 {
				later = append(later, i)
				break
			}
		}
	}
	if earlier == nil && later == nil {
		earlier = s.free(s.holds(earlierRows))
	}
	if earlier == nil && later != nil {
		return reading.Successors, later
	}
	return reading.Predecessors, earlier
}

func (s *Sheet) links(jobs *names.List) *cell.Links { return s.Links(s.opts.Finder(jobs)) }

// linksIn counts the links to earlier and to later rows in a column of the first rows.
// Both are 0 unless some row has no link, none has itself, and the others name rows.
func (s *Sheet) linksIn(rows []table.Row, id, column int) (backward, forward int) {
	var list names.List
	for _, row := range rows {
		if _, added := list.Add(text.ID(row.At(id))); !added || id == column {
			return 0, 0
		}
	}
	reader, unlinked, unknown := s.links(&list), 0, 0
	for j, row := range rows {
		links, fault := reader.Read(nil, row.At(column))
		if fault != nil {
			unknown++
		} else if len(links) == 0 {
			unlinked++
		}
		for _, link := range links {
			switch {
			case link.Job == j:
				return 0, 0
			case link.Job < j:
				backward++
			default:
				forward++
			}
		}
	}
	// The rows may be only the first of many, and so name later ones.
	if cut := len(rows) >= lookahead/2; unlinked == 0 && !cut || unknown > 0 && (!cut || 2*unknown > len(rows)) {
		return 0, 0
	}
	return backward, forward
}

// joinLists rejoins a list of links that the file's own delimiter has split.
func (s *Sheet) joinLists() error {
	columns := s.linkColumns()
	for k, row := range s.Rows {
		extra := len(row.Cells) - s.width
		if extra <= 0 {
			continue
		}
		if columns == nil || slices.Max(columns) != s.width-1 && (s.width > s.left+3 || slices.Max(columns) >= s.width) {
			return s.File.Errorf(row.Line, "%s has %d cells, but the header has %d; put quotes around a list of predecessors", s.Show(row), len(row.Cells), s.width)
		}
		at := slices.Max(columns)
		s.Rows[k].Cells = slices.Replace(row.Cells, at, at+extra+1, strings.Join(row.Cells[at:at+extra+1], ";"))
	}
	return nil
}

// linked returns the first cells that hold links, in some columns.
func (s *Sheet) linked(columns ...int) (cells []string) {
	for k := 0; k < len(s.Rows) && len(cells) < lookahead; k++ {
		for _, i := range columns {
			if c := s.Rows[k].At(i); !cell.Nobody(c) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// resolved counts the cells whose links all name a job.
func (s *Sheet) resolved(cells []string, jobs *names.List) int {
	reader := s.links(jobs)
	return count(cells, func(c string) bool {
		_, fault := reader.Read(nil, c)
		return fault == nil || fault.Lag != ""
	})
}

// nameJobs chooses what the links call the jobs by: the column of ids, another column, or the number of the row.
func (s *Sheet) nameJobs() error {
	id, cells := s.At(reading.ID), s.linked(s.linkColumns()...)
	var err error
	best, most := id, 0
	if id >= 0 {
		if err = s.nameRows(id); err == nil {
			most = s.resolved(cells, s.Names)
		}
	}
	for _, i := range s.free(func(i int) bool { return !s.countsRows(i) || s.Rows[0].At(i) != "1" || !s.holds(isRun)(i) }) {
		if most == len(cells) || s.said(reading.ID) {
			break
		}
		if list, err := s.rowNames(i, false); err == nil && (most == 0 || among(idHeadings+" "+outlineHeadings)(s.Header.At(i))) {
			if n := s.resolved(cells, list); n > most {
				best, most, s.Names = i, n, list
			}
		}
	}
	if best != id {
		s.Columns, s.taken[id] = slices.DeleteFunc(s.Columns, func(c reading.Column) bool { return c.Role == reading.ID }), false
		if s.give(reading.ID, best); !among(idHeadings + " " + outlineHeadings)(s.Header.At(best)) {
			s.guessed(reading.ID)
		}
		return nil
	}
	if most == 0 && len(cells) > 0 && s.numberRows(cells) {
		return nil
	}
	if id < 0 {
		return s.needs(reading.ID)
	}
	return err
}

// numberRows says whether the links name jobs by the number of their row, and if so states that.
func (s *Sheet) numberRows(cells []string) bool {
	id, positions, first := s.At(reading.ID), make([]int, len(s.Rows)), cmp.Or(s.Header.Line+1, 1)
	uneven := slices.ContainsFunc(s.LeftOut, func(o reading.Omission) bool { return o.Line >= first && o.Line < s.Rows[len(s.Rows)-1].Line })
	for k, row := range s.Rows {
		if positions[k] = k + 1; row.Gap && k > 0 && !s.Rows[0].Gap {
			uneven = true
		}
	}
	for k := 0; uneven && k < len(s.Rows); k++ {
		positions[k] = s.Rows[k].Line - first + 1
	}
	numbered := s.holds(numbers)(id)
	s.Positions = positions
	if s.resolved(cells, s.Names) < (len(cells)+1)/2 || numbered && s.Names == nil {
		s.Positions = nil
		return false
	}
	if s.Names == nil { // the names repeat, or there are none
		s.Names = &names.List{}
		for _, position := range positions {
			s.Names.Add(fmt.Sprint(position))
		}
	}
	if uneven || numbered {
		s.File.Warnf(s.Header.Line, "the links are read as numbers of rows, where line %d is row 1 and every line counts; if a column holds those numbers, give %s", first, s.columnsFlag("id=COLUMN"))
	}
	return true
}

// moreLinks finds successors beside the predecessors, and columns of lags and of kinds of link.
func (s *Sheet) moreLinks(stated bool) {
	if stated {
		return
	}
	for _, i := range s.free(s.headed(series("successors successor succs succ followedby successordetails"))) {
		if cells := s.linked(i); s.open(reading.Successors) && s.resolved(cells, s.Names) == len(cells) {
			s.give(reading.Successors, i)
		}
	}
	s.byHeading(reading.Lag, "lag lagdays lagtime")
	if s.open(reading.Link) {
		s.give(reading.Link, firstOf(s.free(func(i int) bool {
			cells := s.linked(i)
			return cells != nil && every(cells, func(c string) bool { _, ok := cell.LinkKind(c); return ok })
		})))
	}
}

// headingUnit returns the unit of time in a heading such as "Hours" or "Duration (weeks)".
func headingUnit(heading string) string {
	for _, word := range strings.FieldsFunc(heading, func(r rune) bool { return strings.ContainsRune(" _-()[],./", r) }) {
		if unit := cell.Unit(word); unit != "" {
			return unit
		}
	}
	return cell.Unit(strings.TrimPrefix(cell.Word(heading), "duration"))
}

func isDeadline(heading string) bool {
	return strings.Contains(cell.Word(heading), "deadline") || among("due duedate dueday duetime dueby latestfinish latestend finishby endby completeby finishnolaterthan")(heading)
}

func isRelease(heading string) bool {
	return strings.HasPrefix(cell.Word(heading), "release") || among("earlieststart notbefore startafter startnoearlierthan ready readytime readydate available availablefrom")(heading)
}

// planAdvice says how to state the columns that limit when a job runs.
func (s *Sheet) planAdvice(columns []int) string {
	var advice []string
	if k := slices.IndexFunc(columns, s.headed(isDeadline)); k >= 0 {
		job, time, _ := s.example(columns[k])
		advice = append(advice, fmt.Sprintf("state a deadline as --where 'G[%s] <= %s'", job, time))
	}
	if k := slices.IndexFunc(columns, s.headed(isRelease)); k >= 0 {
		job, time, duration := s.example(columns[k])
		advice = append(advice, fmt.Sprintf("G is when a job ends, so state a release time plus the duration, as --where 'G[%s] >= %s + %s'", job, time, duration))
	}
	return strings.Join(advice, "; ")
}

// example returns the first job whose name and time in a column can be pasted into
// a shell as they are, or else placeholders.
func (s *Sheet) example(column int) (job, time, duration string) {
	for j, row := range s.Rows {
		number, unit := cell.CutUnit(row.At(column))
		length, own := cell.CutUnit(row.At(s.At(reading.Duration)))
		n, _, err := decimal.Parse(number)
		d, _, bad := decimal.Parse(length)
		if name := s.Names.At(j); cmp.Or(err, bad) == nil && (unit == "" || unit == own) && !strings.ContainsAny(name, "[]'\"\n") {
			return name, n.String(), d.String()
		}
	}
	return "JOB", "TIME", "DURATION"
}
