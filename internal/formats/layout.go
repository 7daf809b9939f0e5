package formats

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// layout says whether the first row names the columns and the first column the rows.
func (m *matrix) layout() (headed, labelled bool, err error) {
	first, below := m.body[0], m.body[1:]
	corner, across := first.At(m.left), first.Cells[min(m.left+1, len(first.Cells)):]
	down := columnOf(below, m.left)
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

// lacksCorner recognises a header that has no cell above the rows' names, as R
// writes it, and as it is wherever blanks set the cells apart.
func (m *matrix) lacksCorner(header table.Row, body []table.Row, corner int) bool {
	return header.At(corner) != "" && !isCorner(header.At(corner)) && header.Width > 0 &&
		!slices.ContainsFunc(body, func(row table.Row) bool { return row.Width != header.Width+1 })
}

func isCorner(cell string) bool {
	return isLabel(cell) || strings.ContainsAny(cell, `\/`) && !table.IsValue(cell)
}

// namesAside returns the column of the rows' names if the header puts it
// elsewhere than first, and else 0.
func namesAside(rows []table.Row, left int) int {
	header := rows[0]
	at := slices.IndexFunc(header.Cells, isCorner)
	if at <= left || header.At(left) == "" || mostlyWords(columnOf(rows[1:], left)) {
		return 0
	}
	if mostlyWords(columnOf(rows[1:], at)) || strings.HasSuffix(heading(header.Cells[at]), "id") {
		return at
	}
	return 0
}

func columnOf(rows []table.Row, i int) []string {
	cells := make([]string, len(rows))
	for k, row := range rows {
		cells[k] = row.At(i)
	}
	return cells
}
