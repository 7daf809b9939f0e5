package formats

import (
	"slices"
	"strings"
	"unicode"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// lookahead is how many rows decide where a table starts and what it is.
const lookahead = 40

// sheet is a table with the flags that bear on it.
type sheet struct {
	*table.Reader
	opts Options
}

// table opens file i of the source as a table.
func (s *source) table(i int) (*sheet, error) {
	name := s.opts.Sheet
	if first, second, two := strings.Cut(name, ","); two && len(s.files) == 2 {
		name = []string{first, second}[i]
	}
	return s.tableOf(s.files[i], name)
}

func (s *source) tableOf(file *text.File, name string) (*sheet, error) {
	reader, err := table.Open(file, table.Options{Delimiter: s.opts.Delimiter, Decimal: s.opts.Decimal, Sheet: name})
	return &sheet{reader, s.opts}, err
}

func widest(rows []table.Row) int {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// margin returns how many columns at the left are empty in every row.
func margin(rows []table.Row) int {
	least := widest(rows)
	for _, row := range rows {
		least = min(least, firstFilled(row))
	}
	return least
}

func firstFilled(row table.Row) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
}

func hasValue(row table.Row) bool { return slices.ContainsFunc(row.Cells, table.IsValue) }

// titleRows returns how many of the first rows are a title and not part of the
// table: rows that an empty row sets apart, are not as wide as the table, and have
// no numbers unless a header follows; and rows of one text.
func titleRows(rows []table.Row) int {
	count := 0
	if gap := slices.IndexFunc(rows[min(1, len(rows)):], func(row table.Row) bool { return row.Gap }) + 1; gap > 0 {
		width, headed := widest(rows[gap:]), !hasValue(rows[gap])
		isData := func(row table.Row) bool {
			return len(row.Cells) == width || table.IsValue(row.Cells[0]) || hasValue(row) && !headed
		}
		if !slices.ContainsFunc(rows[:gap], isData) {
			count = gap
		}
	}
	for count+1 < len(rows) && len(rows[count].Cells) == margin(rows[count:])+1 && !hasValue(rows[count]) && widest(rows[count:]) > len(rows[count].Cells) {
		count++
	}
	return count
}

// titles is titleRows, and also knows a title that blanks have split into cells, by its being
// words above rows of numbers that it does not fit as a header.
func (t *sheet) titles(rows []table.Row) int {
	worded := func(row table.Row) bool { return !table.IsValue(row.Cells[0]) }
	if t.Delimiter != ' ' || len(rows) < 2 || !worded(rows[0]) || table.IsValue(rows[0].At(1)) || slices.ContainsFunc(rows[1:], worded) {
		return titleRows(rows)
	}
	// One cell fewer may be the header of a matrix, with no corner.
	if width, below := len(rows[0].Cells), widest(rows[1:]); width == below && rows[1].Gap && hasValue(rows[0]) || width != below && (width != below-1 || below <= 3) {
		return 1
	}
	return titleRows(rows)
}

// skipTitles passes the title of a table that has no known header.
func (t *sheet) skipTitles() {
	rows := t.Peek(lookahead)
	if count := t.titles(rows); count > 0 {
		t.File.Warnf(rows[0].Line, "%s is taken for a title, and the table starts at line %d", t.show(rows[0]), rows[count].Line)
		t.Skip(count)
	}
}

// show quotes a row for a message.
func (t *sheet) show(row table.Row) string {
	delimiter := ","
	if t.Delimiter != 0 {
		delimiter = string(t.Delimiter)
	}
	return text.Quote(strings.Join(row.Cells, delimiter))
}

// heading returns a header's cell without case, blanks, signs or a unit in brackets.
func heading(cell string) string {
	if cell == "#" {
		return "no"
	}
	if at := strings.IndexAny(cell, "(["); at > 0 {
		cell = cell[:at]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// oneOf says whether word is in a list with blanks between.
func oneOf(word, list string) bool {
	return word != "" && strings.Contains(" "+list+" ", " "+word+" ")
}

// isLabel says whether a heading is one that people put above a column of names.
func isLabel(cell string) bool {
	const labels = "name id no bidder buyer agent worker person people employee participant customer player row label index " +
		"proposer receiver student resident applicant candidate doctor man men woman women " +
		"hospital school project program programme college university course supervisor company"
	word := heading(cell)
	for _, suffix := range []string{"", "s", "id", "name"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && oneOf(stem, labels) {
			return true
		}
	}
	return false
}

// header lists, for each of a table's three columns, its headings, best first.
type header struct {
	headings [3]string
	// enough says whether a row with the columns that were found is a header.
	enough func(columns [3]int) bool
}

// find returns the first row that is such a header, or -1, and where each column is, or -1.
func (h *header) find(rows []table.Row) (at int, columns [3]int) {
	for at, row := range rows {
		if columns = h.columns(row); h.enough(columns) && !slices.ContainsFunc(row.Cells, table.IsNumber) {
			return at, columns
		}
	}
	return -1, columns
}

func (h *header) columns(row table.Row) [3]int {
	words := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		words[i] = heading(cell)
	}
	columns := [3]int{-1, -1, -1}
	for c, list := range h.headings {
		for word := range strings.FieldsSeq(list) {
			if columns[c] = slices.Index(words, word); columns[c] >= 0 {
				break
			}
		}
	}
	return columns
}

// inOrder gives each column that has no known heading the first cell that is free.
func inOrder(columns [3]int, from, width int) [3]int {
	for c := range columns {
		for i := from; i < width && columns[c] < 0; i++ {
			if !slices.Contains(columns[:], i) {
				columns[c] = i
			}
		}
	}
	return columns
}

// checkHeadings refuses a header that has one of the chosen columns twice.
func (t *sheet) checkHeadings(row table.Row, columns []int) error {
	for i, cell := range row.Cells {
		for _, c := range columns {
			if c >= 0 && c != i && cell != "" && strings.EqualFold(cell, row.At(c)) {
				return t.Errorf(row.Place(max(i, c)), "the column %q is repeated; it is first in column %d", cell, min(i, c)+1)
			}
		}
	}
	return nil
}

// rowNames returns the names in one column, which must differ.
func (t *sheet) rowNames(rows []table.Row, column int) (*names.List, error) {
	list := names.Of(make([]string, 0, len(rows))...)
	for _, row := range rows {
		name, err := t.Name(row, column)
		if err != nil {
			return nil, err
		}
		if first, added := list.Add(strings.Clone(name)); !added {
			return nil, t.Errorf(row.Place(column), "%q is repeated; it is first at %s", name, t.File.Place(rows[first].Line))
		}
	}
	return list, nil
}

// withoutTotal drops a last row that is called a total and is one, in the column of numbers.
func (t *sheet) withoutTotal(rows []table.Row, nameColumn, numberColumn int) []table.Row {
	last := len(rows) - 1
	if last < 1 || !oneOf(heading(rows[last].At(nameColumn)), "total totals grandtotal") {
		return rows
	}
	var column decimal.Column
	var sum int64
	for _, row := range rows {
		if cell := row.At(numberColumn); cell != "" && t.Append(&column, cell, row.Place(numberColumn)) != nil {
			return rows // the reading proper will name the cell
		}
	}
	for _, units := range column.Units {
		sum += units
	}
	if rows[last].At(numberColumn) != "" && sum != 2*column.Units[len(column.Units)-1] {
		t.File.Warnf(rows[last].Line, "%q is not the sum of the rows above, so it is read as one of them", rows[last].At(nameColumn))
		return rows
	}
	t.File.Warnf(rows[last].Line, "the row of totals is left out")
	return rows[:last]
}
