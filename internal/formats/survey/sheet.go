// Package survey works out how a table is to be read. It is the one place that
// guesses: it weighs the flags, what the file declares, the headings and the data,
// and states the outcome as a [reading.Table].
//
// Every decision ends in one of three ways. What is certain is just stated. What
// is likely comes with a warning that names the flag for the other reading. What
// is neither is refused, with the flags that would settle it.
package survey

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// Sheet is a table while its reading is worked out.
type Sheet struct {
	*reading.Table
	opts *reading.Options
	// position is the table's place among the files, from 0.
	position int
	stated   []reading.Stated
	// exact says that --lines has chosen the rows, so that none may be left out.
	exact bool

	// sample is the first rows of data. Their cells are from left up to width.
	sample      []table.Row
	left, width int
	taken       map[int]bool
	// first is the first edge of a list.
	first table.Row
}

// Open starts on the table in a file, which is at a position among the files.
func Open(file *text.File, opts *reading.Options, position int, sheet string) (*Sheet, error) {
	s := &Sheet{Table: &reading.Table{}, opts: opts, position: position, taken: map[int]bool{}}
	var lines table.Spans
	if position < len(opts.Lines) {
		lines, s.exact = table.ParseSpans(opts.Lines[position])
	}
	var err error
	if position < len(opts.Columns) {
		if s.stated, err = reading.ParseColumns(opts.Columns[position]); err != nil {
			return nil, err
		}
	}
	s.Reader, err = table.Open(file, table.Options{Delimiter: opts.Delimiter, Decimal: opts.Decimal, Sheet: sheet, Lines: lines, Commented: true})
	return s, err
}

// give gives a column a role. A column of -1 is none.
func (s *Sheet) give(role reading.Role, column int) {
	if column >= 0 {
		s.Columns, s.taken[column] = append(s.Columns, reading.Column{Index: column, Role: role}), true
	}
}

// said says whether the user has spoken for all the roles.
func (s *Sheet) said(roles ...reading.Role) bool {
	return !slices.ContainsFunc(roles, func(role reading.Role) bool {
		return !slices.ContainsFunc(s.stated, func(stated reading.Stated) bool { return stated.Role == role })
	})
}

// open says whether a role is still for the survey to give.
func (s *Sheet) open(role reading.Role) bool { return s.At(role) < 0 && !s.said(role) }

// free returns the columns that have no role yet and pass the tests.
func (s *Sheet) free(tests ...func(column int) bool) (columns []int) {
	for i := s.left; i < s.width; i++ {
		if !s.taken[i] && !slices.ContainsFunc(tests, func(test func(int) bool) bool { return !test(i) }) {
			columns = append(columns, i)
		}
	}
	return columns
}

// word returns a column's heading as the lists of headings have it.
func (s *Sheet) word(column int) string { return cell.Word(s.Header.At(column)) }

// headed returns a test of a column's heading.
func (s *Sheet) headed(test func(heading string) bool) func(int) bool {
	return func(column int) bool { return test(s.Header.At(column)) }
}

// holds returns a test of a column's first cells.
func (s *Sheet) holds(test func(cells []string) bool) func(int) bool {
	return func(column int) bool { return test(columnOf(s.sample, column)) }
}

// byHeading gives an open role to the free column whose heading is earliest in a list.
func (s *Sheet) byHeading(role reading.Role, headings string) {
	if !s.open(role) {
		return
	}
	for word := range strings.FieldsSeq(headings) {
		if found := s.free(func(i int) bool { return s.word(i) == word }); found != nil {
			s.give(role, found[0])
			return
		}
	}
}

func firstOf(columns []int) int {
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}

// guessed warns of the roles that were given by the data alone.
func (s *Sheet) guessed(roles ...reading.Role) {
	var said, flags []string
	for _, role := range roles {
		for _, column := range s.All(role) {
			said, flags = append(said, fmt.Sprintf("%s is taken for %q", s.ColumnName(column), role)), append(flags, s.assignment(role, column))
		}
	}
	if said != nil {
		s.File.Warnf(s.Header.Line, "the column %s; to confirm or change that, give %s", enumerate(said, "and"), s.columnsFlag(flags...))
	}
}

// assignment returns the part of --columns that gives a column a role.
func (s *Sheet) assignment(role reading.Role, column int) string {
	heading := s.Header.At(column)
	if found, ok := locate(s.Header, heading, s.width); !ok || len(found) != 1 || found[0] != column || len(heading) > 30 || strings.ContainsAny(heading, ",=\n") {
		heading = strconv.Itoa(column + 1)
	}
	return string(role) + "=" + heading
}

// columnsFlag returns --columns as it can be pasted, with more roles for this table.
func (s *Sheet) columnsFlag(assignments ...string) string {
	if s.position < len(s.opts.Columns) && s.opts.Columns[s.position] != "" {
		assignments = append([]string{s.opts.Columns[s.position]}, assignments...)
	}
	return s.flag("--columns", s.opts.Columns, strings.Join(assignments, ","))
}

// flag returns a flag that is given once for each file, with a value for this one.
func (s *Sheet) flag(name string, given []string, value string) string {
	values := make([]string, max(len(given), s.position+1))
	copy(values, given)
	values[s.position] = value
	for i := range values {
		values[i] = name + " " + shellWord(values[i])
	}
	return strings.Join(values, " ")
}

func shellWord(word string) string {
	if word != "" && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) && !strings.ContainsRune("0123456789_=,.:/+-", r) }) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// enumerate joins words as in "a, b and c".
func enumerate(words []string, conjunction string) string {
	const shown = 12
	if len(words) > shown {
		words = append(words[:shown:shown], fmt.Sprintf("%d more", len(words)-shown))
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}

// leaveOut ignores the columns that are still free. Unless the user has stated the
// reading, one warning names those that might matter, with any advice about them.
func (s *Sheet) leaveOut(stated bool, advice func(columns []int) string) {
	var columns []int
	var shown, flags []string
	for _, i := range s.free() {
		blank := !slices.ContainsFunc(s.Rows, func(row table.Row) bool { return row.At(i) != "" }) && !s.holds(anyFilled)(i)
		if blank && s.Header.At(i) == "" {
			continue
		}
		if s.give(reading.Ignore, i); !stated && (!blank || s.Rows == nil && len(s.sample) > lookahead/2) && !describes(s.Header.At(i)) && !s.countsRows(i) {
			columns, shown, flags = append(columns, i), append(shown, s.ColumnName(i)), append(flags, s.assignment(reading.Ignore, i))
		}
	}
	if columns == nil {
		return
	}
	said := "the column " + shown[0] + " is left out"
	if len(shown) > 1 {
		said = "the columns " + enumerate(shown, "and") + " are left out"
	}
	if advice != nil {
		if more := advice(columns); more != "" {
			said += "; " + more
		}
	}
	s.File.Warnf(s.Header.Line, "%s; to confirm, give %s", said, s.columnsFlag(flags...))
}

// countsRows recognises the column of row numbers that R and pandas write.
func (s *Sheet) countsRows(column int) bool {
	return column == s.left && s.Header.Cells != nil && isIndex(s.Header.At(column)) &&
		s.holds(distinct)(column) && s.holds(allWhole)(column)
}

// nameRows sets Names to the names in a column, which must differ.
func (s *Sheet) nameRows(column int) (err error) {
	s.Names, err = s.rowNames(column, false)
	return err
}

// rowNames returns the names in a column, each once.
func (s *Sheet) rowNames(column int, mayRepeat bool) (*names.List, error) {
	list := names.Of(make([]string, 0, len(s.Rows))...)
	for _, row := range s.Rows {
		name, err := s.Name(row, column)
		if err != nil {
			return nil, err
		}
		if first, added := list.Add(strings.Clone(name)); !added && !mayRepeat {
			return nil, s.Errorf(row.Place(column), "%q is repeated; it is first at %s", name, s.File.Place(s.Rows[first].Line))
		}
	}
	return list, nil
}
