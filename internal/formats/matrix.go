package formats

import (
	"slices"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// matrix is a table of numbers with a name for each row and column. Names that
// the file does not give are numbers from 1.
type matrix struct {
	*sheet
	body          []table.Row
	rows, columns *names.List
	left          int // the cell at which the numbers start
	aside         int // the cell of the rows' names if it is among the numbers, else 0
	header        table.Row
}

// at returns the text of an entry, which is empty where there is none, and its place.
func (m *matrix) at(row, column int) (string, table.Cell) {
	cell := m.left + column
	if m.aside > 0 && cell >= m.aside {
		cell++
	}
	return m.body[row].At(cell), m.body[row].Place(cell)
}

func (t *sheet) matrix() (*matrix, error) {
	t.skipTitles()
	rows, err := t.All()
	if err != nil {
		return nil, err
	}
	m := &matrix{sheet: t, body: rows, left: margin(rows)}
	headed, labelled := true, false
	if t.opts.Header != "no" && t.opts.Labels == "" {
		m.aside = namesAside(rows, m.left)
	}
	if m.aside == 0 {
		if headed, labelled, err = m.layout(); err != nil {
			return nil, err
		}
	}
	if headed {
		if m.header, m.body = rows[0], rows[1:]; len(m.body) == 0 {
			return nil, t.File.Errorf(m.header.Line, "the matrix has a header but no rows of numbers")
		}
	}
	m.rows = names.Numbered(1, len(m.body))
	if labelled || m.aside > 0 {
		column := m.aside
		if labelled {
			column, m.left = m.left, m.left+1
		}
		m.body = t.withoutTotal(m.body, column, m.left)
		if m.rows, err = t.rowNames(m.body, column); err != nil {
			return nil, err
		}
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
		if m.aside > 0 && i == m.aside {
			continue
		}
		name, err := m.Name(m.header, i)
		if err != nil {
			return err
		}
		if _, added := m.columns.Add(name); !added {
			first := from + slices.IndexFunc(m.header.Cells[from:], func(cell string) bool { return text.ID(cell) == name })
			return m.Errorf(m.header.Place(i), "the column %q is repeated; it is first in column %d", name, first+1)
		}
	}
	return nil
}

func (m *matrix) checkShape() error {
	if m.columns.Len() == 0 {
		return m.File.Errorf(m.body[0].Line, "the matrix has no column of numbers; --delimiter says what is between cells")
	}
	width, model := m.left+m.columns.Len(), m.header
	if m.aside > 0 {
		width++
	}
	if model.Cells == nil {
		model = m.body[0]
		if model.Width > 0 {
			width = min(width, model.Width)
		}
	}
	for _, row := range m.body {
		if len(row.Cells) > width || row.Width > 0 && row.Width < width {
			return m.File.Errorf(row.Line, "the matrix is ragged: this row has %d cells, but line %d calls for %d", max(len(row.Cells), min(row.Width, width)), model.Line, width)
		}
	}
	return nil
}
