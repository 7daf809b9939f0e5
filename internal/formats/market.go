package formats

import (
	"cmp"

	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// market reads a matrix with a row for each bidder. An empty cell bars its pair.
func (t *sheet) market() (problem.Instance, error) {
	if t.startsWithSize() {
		return t.orLibrary()
	}
	m, err := t.matrix()
	if err != nil {
		return nil, err
	}
	height, width := m.rows.Len(), m.columns.Len()
	if err := t.checkPairs(0, height, width); err != nil {
		return nil, err
	}
	in := &market.Instance{Bidders: m.rows, Items: m.columns, Values: decimal.Column{Units: make([]int64, 0, height*width)}}
	barred := make([]bool, height*width)
	for b := range height {
		for i := range width {
			cell, at := m.at(b, i)
			if cell == "" {
				cell, barred[b*width+i] = "0", true
			}
			if err := t.Append(&in.Values, cell, at); err != nil {
				return nil, err
			}
		}
	}
	in.Bar(barred)
	return in, t.Check()
}

// startsWithSize tells the first line of OR-Library from a row with one number.
func (t *sheet) startsWithSize() bool {
	rows := t.Peek(2)
	if len(rows) < 2 || len(rows[0].Cells) > 1 || t.opts.Header == "no" {
		return false
	}
	n, whole := text.Whole(rows[0].Cells[0])
	if !whole || rows[0].Width == 1 { // one column in a spreadsheet is a market of one item
		return whole && (len(rows[1].Cells) > 1 || t.File.Ext != ".csv")
	}
	// A spreadsheet has padded the row, so only the shape of the rest can tell.
	if n < 2 || len(rows[1].Cells) != n || len(t.Peek(n+2)) != n+1 {
		return false
	}
	t.File.Warnf(rows[0].Line, "%d is taken for the size of the matrix; --header no reads it as a row", n)
	return true
}

func (t *sheet) checkPairs(line, rows, columns int) error {
	if rows > market.MaxPairs/max(columns, 1) {
		return t.File.Errorf(line, "a matrix of %d by %d is past the limit of %d pairs", rows, columns, market.MaxPairs)
	}
	return nil
}

// orLibrary reads n and then n x n numbers, row by row, in lines of any length.
func (t *sheet) orLibrary() (problem.Instance, error) {
	first, ok := t.Next()
	n, whole := text.Whole(first.At(0))
	if !ok || !whole || n == 0 {
		return nil, cmp.Or(t.Err(), t.File.Errorf(first.Line, "expected the size of the matrix, found %s", t.show(first)))
	}
	if err := t.checkPairs(first.Line, n, n); err != nil {
		return nil, err
	}
	in := &market.Instance{Bidders: names.Numbered(1, n), Items: names.Numbered(1, n)}
	for row, from := first, 1; ok; from = 0 {
		for i := from; i < len(row.Cells); i++ {
			if len(in.Values.Units) == n*n {
				return nil, t.Errorf(row.Place(i), "there are more numbers than the %d x %d that line %d declares", n, n, first.Line)
			}
			in.Values.Units = roomy(in.Values.Units)
			if err := t.Append(&in.Values, row.Cells[i], row.Place(i)); err != nil {
				return nil, err
			}
		}
		row, ok = t.Next()
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	if count := len(in.Values.Units); count < n*n {
		return nil, t.File.Errorf(first.Line, "%d x %d numbers are declared, but the file has %d; it may be truncated", n, n, count)
	}
	return in, t.Check()
}
