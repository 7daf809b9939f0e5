package formats

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/names"
	"github.com/llp/llp/internal/table"
	"github.com/llp/llp/internal/text"
)

// matrix is a table of numbers with a name for each row and column. Names that
// the file does not give are numbers from 1.
type matrix struct {
	*sheet
	body          []table.Row
	rows, columns *names.List
	left          int // the cell at which the numbers start
	header        table.Row
}

// at returns the text of an entry, which is empty where there is none, and its place.
func (m *matrix) at(row, column int) (string, table.Cell) {
	return m.body[row].At(m.left + column), m.body[row].Place(m.left + column)
}

func (t *sheet) matrix() (*matrix, error) {
	t.skipTitles()
	rows, err := t.All()
	if err != nil {
		return nil, err
	}
	m := &matrix{sheet: t, body: rows, left: margin(rows)}
	headed, labelled, err := m.layout()
	if err != nil {
		return nil, err
	}
	if headed {
		if m.header, m.body = rows[0], rows[1:]; len(m.body) == 0 {
			return nil, t.File.Errorf(m.header.Line, "the matrix has a header but no rows of numbers")
		}
	}
	m.rows = names.Numbered(1, len(m.body))
	if labelled {
		m.body = t.withoutTotal(m.body, m.left, m.left+1)
		if m.rows, err = t.rowNames(m.body, m.left); err != nil {
			return nil, err
		}
		m.left++
	}
	if err := m.nameColumns(labelled); err != nil {
		return nil, err
	}
	return m, m.checkShape()
}

func (m *matrix) nameColumns(labelled bool) error {
	if m.header.Cells == nil {
		m.columns = names.Numbered(1, max(widest(m.body)-m.left, 0))
		return nil
	}
	from := m.left
	if labelled && m.lacksCorner(m.header, m.body, m.left-1) {
		from--
	}
	m.columns = &names.List{}
	for i := from; i < len(m.header.Cells); i++ {
		name, err := m.Name(m.header, i)
		if err != nil {
			return err
		}
		if first, added := m.columns.Add(name); !added {
			return m.Errorf(m.header.Place(i), "the column %q is repeated; it is first in column %d", name, from+first+1)
		}
	}
	return nil
}

// lacksCorner recognises a header that has no cell above the rows' names, as R
// writes it, and as it is wherever blanks set the cells apart.
func (m *matrix) lacksCorner(header table.Row, body []table.Row, corner int) bool {
	return header.At(corner) != "" && !isCorner(header.At(corner)) && header.Width > 0 &&
		!slices.ContainsFunc(body, func(row table.Row) bool { return row.Width != header.Width+1 })
}

func isCorner(cell string) bool {
	return isLabel(cell) || strings.ContainsAny(cell, `\/`) && !table.IsValue(cell)
}

func (m *matrix) checkShape() error {
	if m.columns.Len() == 0 {
		return m.File.Errorf(m.body[0].Line, "the matrix has no column of numbers; --delimiter says what is between cells")
	}
	width, model := m.left+m.columns.Len(), m.header
	if model.Cells == nil {
		model = m.body[0]
		if model.Width > 0 {
			width = min(width, model.Width)
		}
	}
	for _, row := range m.body {
		if len(row.Cells) > width || row.Width > 0 && row.Width < width {
			return m.File.Errorf(row.Line, "the matrix is ragged: this row has %d entries, but line %d has %d", max(len(row.Cells), min(row.Width, width))-m.left, model.Line, width-m.left)
		}
	}
	return nil
}

// layout says whether the first row names the columns and the first column the rows.
func (m *matrix) layout() (headed, labelled bool, err error) {
	first, below := m.body[0], m.body[1:]
	corner, across := first.At(m.left), first.Cells[min(m.left+1, len(first.Cells)):]
	down := make([]string, len(below))
	for i, row := range below {
		down[i] = row.At(m.left)
	}
	wordsAcross, wordsDown := mostlyWords(across), mostlyWords(down)
	word := corner != "" && !table.IsValue(corner)
	doubt := ""
	switch {
	case isCorner(corner) && (wordsAcross || distinct(across)):
		headed, labelled = true, true
	case wordsAcross:
		headed, labelled = true, corner == "" || wordsDown || len(below) > 0 && m.lacksCorner(first, below, m.left)
		if !labelled && len(down) > 2 && consecutive(down) {
			doubt = "--labels"
		}
	case corner == "":
		headed = wordsDown || consecutive(across) && distinct(down)
		if labelled = headed; !headed && distinct(across) && distinct(down) {
			doubt = "--header"
		}
	case wordsDown || word && len(below) == 0:
		headed, labelled = !word && m.lacksCorner(first, below, m.left), true
		if word && len(across) > 1 && consecutive(across) && !slices.ContainsFunc(below, func(row table.Row) bool { return consecutive(row.Cells[min(m.left+1, len(row.Cells)):]) }) && m.opts.Header == "" {
			m.File.Warnf(first.Line, "%s is read as a row of numbers; if it names the columns, give --header yes", m.show(first))
		}
	case word && len(across) == 0:
		headed = true
	case word && distinct(across) && distinct(down):
		if headed, labelled = true, true; !consecutive(across) {
			doubt = "--header"
		}
	}
	return m.settle(headed, labelled, doubt)
}

// settle lets the flags overrule the guess, and refuses a doubt that they leave.
func (m *matrix) settle(headed, labelled bool, doubt string) (bool, bool, error) {
	header, labels, first := m.opts.Header, m.opts.Labels, m.body[0]
	switch {
	case doubt == "--labels" && labels == "":
		return false, false, m.File.Errorf(first.Line, "the column %q may number the rows or hold values; give --labels yes or --labels no", first.At(m.left))
	case doubt == "--header" && header == "":
		return false, false, m.File.Errorf(first.Line, "%s may name the columns or be a row with %q for a number; give --header yes or --header no", m.show(first), first.At(m.left))
	case doubt == "--header":
		labelled = header == "yes"
	}
	if header != "" {
		headed = header == "yes"
	}
	if labels != "" {
		labelled = labels == "yes"
	}
	return headed, labelled, nil
}

func mostlyWords(cells []string) bool {
	words, values := 0, 0
	for _, cell := range cells {
		if table.IsValue(cell) {
			values++
		} else if cell != "" {
			words++
		}
	}
	return words > values
}

// distinct says whether cells could be ids: words or whole numbers, none twice.
func distinct(cells []string) bool {
	var seen names.List
	for _, cell := range cells {
		_, whole := text.Whole(cell)
		if _, added := seen.Add(text.ID(cell)); !added || cell == "" || !whole && table.IsValue(cell) {
			return false
		}
	}
	return len(cells) > 0
}

// consecutive says whether cells count up from 0 or 1.
func consecutive(cells []string) bool {
	numbers := wholes(table.Row{Cells: cells})
	for i, n := range numbers {
		if n != numbers[0]+i {
			return false
		}
	}
	return len(numbers) > 0 && numbers[0] <= 1
}
