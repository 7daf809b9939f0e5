package formats

import (
	"slices"
	"strings"
	"unicode"

	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
)

const jobID, jobDuration, jobAfter = 0, 1, 2

var jobHeader = header{
	headings: [3]string{
		"id jobid taskid activityid jobnr no nr number code key job task activity name jobname taskname activityname",
		"duration durations dur durationdays durationhours processingtime days hours weeks minutes time length",
		"predecessors predecessor preds pred predecessorids immediatepredecessors immediatepredecessor after dependson depends dependencies dependency deps prerequisites prerequisite requires",
	},
	enough: func(columns [3]int) bool {
		return columns[jobDuration] >= 0 && (columns[jobID] >= 0 || columns[jobAfter] >= 0) || columns[jobID] >= 0 && columns[jobAfter] >= 0
	},
}

// schedule reads rows of id, duration and predecessors.
type schedule struct {
	*sheet
	in      *jobs.Instance
	columns [3]int
	header  table.Row // with no cells if there is none
	width   int
	unit    string // the first written after a duration or a lag
}

func (t *sheet) jobs() (problem.Instance, error) {
	s := &schedule{sheet: t, in: &jobs.Instance{}}
	if err := s.readHeader(); err != nil {
		return nil, err
	}
	rows, err := t.All()
	if err != nil {
		return nil, err
	}
	for i := range rows {
		if rows[i], err = s.fitted(rows[i]); err != nil {
			return nil, err
		}
	}
	if rows[len(rows)-1].At(s.columns[jobAfter]) == "" {
		rows = t.withoutTotal(rows, s.columns[jobID], s.columns[jobDuration])
	}
	id := s.idColumn(rows)
	if s.in.Jobs, err = t.rowNames(rows, id); err != nil {
		return nil, err
	}
	// The durations come first, since they show the decimal mark that the lags have.
	for _, read := range []func(int, table.Row) error{s.readDuration, s.readLinks} {
		for j, row := range rows {
			if err := read(j, row); err != nil {
				return nil, err
			}
		}
	}
	s.warnOtherColumns(rows, id)
	return s.in, t.Check()
}

func (s *schedule) readHeader() error {
	rows := s.Peek(lookahead)
	at, columns := jobHeader.find(rows)
	if at < 0 || s.opts.Header == "no" {
		s.skipTitles()
		rows = s.Peek(lookahead)
		left := margin(rows)
		s.columns, s.width = [3]int{left, left + 1, left + 2}, left+3
		if len(rows) == 0 || s.opts.Header == "no" || s.opts.Header == "" && (hasValue(rows[0]) || len(rows[0].Cells) != s.width || startsWithDigit(rows[0].At(left+1))) {
			return nil
		}
		at, columns = 0, jobHeader.columns(rows[0])
	}
	row, left := rows[at], margin(rows[at:])
	s.Skip(at + 1)
	s.header, s.columns, s.width = row, columns, len(row.Cells)
	if !slices.Contains(columns[:], -1) {
		return s.checkHeadings(row, columns[:])
	}
	if slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.HasPrefix(heading(cell), "succ") }) {
		return s.File.Errorf(row.Line, "the table lists successors; it needs a column of predecessors")
	}
	// Unknown headings can stand for the missing columns if there is no choice.
	s.columns = inOrder(columns, left, s.width)
	for c, name := range []string{"id", "duration", "predecessors"} {
		switch {
		case columns[c] >= 0:
		case c == jobAfter && s.columns[c] < 0:
			s.File.Warnf(row.Line, "there is no column of predecessors, so no job waits for another")
		case s.width > left+3 || s.width < left+3 && columns[jobAfter] >= 0 || s.columns[c] < 0:
			return s.File.Errorf(row.Line, "the header %s has no column %q", s.show(row), name)
		default:
			s.File.Warnf(row.Line, "the column %q is taken for %q", row.At(s.columns[c]), name)
		}
	}
	return nil
}

// idColumn chooses, where jobs have both a number and a name, the one that the
// predecessors use.
func (s *schedule) idColumn(rows []table.Row) int {
	linked := slices.IndexFunc(rows, func(row table.Row) bool { return !noLinks(row.At(s.columns[jobAfter])) })
	if linked < 0 {
		return s.columns[jobID]
	}
	list := rows[linked].At(s.columns[jobAfter])
	used := func(column int) bool {
		return slices.ContainsFunc(rows, func(row table.Row) bool {
			return row.At(column) != "" && strings.HasPrefix(list, text.ID(row.At(column)))
		})
	}
	for column, cell := range s.header.Cells {
		if oneOf(heading(cell), jobHeader.headings[jobID]) && !used(s.columns[jobID]) && used(column) {
			return column
		}
	}
	return s.columns[jobID]
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

// fitted rejoins a list of predecessors that the file's own delimiter has split.
func (s *schedule) fitted(row table.Row) (table.Row, error) {
	after, extra := s.columns[jobAfter], len(row.Cells)-s.width
	if extra <= 0 {
		return row, nil
	}
	if after < 0 || after != s.width-1 && s.width > 3 {
		return row, s.File.Errorf(row.Line, "%s has %d cells, but the header has %d; put quotes around a list of predecessors", s.show(row), len(row.Cells), s.width)
	}
	row.Cells = slices.Replace(row.Cells, after, after+extra+1, strings.Join(row.Cells[after:after+extra+1], ";"))
	return row, nil
}

func (s *schedule) readDuration(j int, row table.Row) error {
	at := row.Place(s.columns[jobDuration])
	if err := s.appendTime(&s.in.Durations, row.At(s.columns[jobDuration]), at); err != nil {
		return err
	}
	if s.in.Durations.Units[j] < 0 {
		return s.Errorf(at, "the duration of %q is negative", s.in.Jobs.At(j))
	}
	return nil
}

// cutUnit parts "3 days" into "3" and "days". An unknown unit stays with the number.
func cutUnit(cell string) (number, unit string) {
	number = strings.TrimRightFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || r == '?' })
	if len(number) == len(cell) || number == "" {
		return cell, ""
	}
	word := strings.ToLower(strings.TrimSuffix(cell[len(number):], "?")) // "?" marks an estimate
	for _, spellings := range []string{"days day d", "hours hour hrs hr h", "weeks week wks wk w", "minutes minute mins min", "months month mons mon", "seconds second secs sec s"} {
		if oneOf(word, spellings) {
			unit, _, _ = strings.Cut(spellings, " ")
			return strings.TrimSpace(number), unit
		}
	}
	return cell, ""
}

// appendTime reads a duration or a lag. It may have a unit, if the file keeps to one.
func (s *schedule) appendTime(column *decimal.Column, cell string, at table.Cell) error {
	number, unit := cutUnit(cell)
	if s.unit == "" {
		s.unit = unit
	} else if unit != "" && unit != s.unit {
		return s.Errorf(at, "%s is in %s, but other times are in %s; use one unit", text.Quote(cell), unit, s.unit)
	}
	return s.Append(column, number, at)
}
