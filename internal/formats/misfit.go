package formats

import (
	"slices"

	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
)

// checkFlag refuses a flag of one problem on a table that is plainly of another,
// which would else be misread or refused for some symptom.
func (t *sheet) checkFlag(flag problemFlag, rows []table.Row) error {
	kind := t.plainKind(rows)
	if kind == "" || kind == flag.kind {
		return nil
	}
	return input.Errorf(flag.name, "applies to %s, but %s looks like an instance of %s; drop the flag, or give --problem %[1]s", flag.kind, t.File.Name, kind)
}

// plainKind returns the problem that the rows show beyond a guess, or "".
func (t *sheet) plainKind(rows []table.Row) string {
	if at, columns := edgeHeader.find(rows); at >= 0 {
		// A matrix may have items called "u" and "v", after its bidders' names.
		if slices.Contains(columns[:], margin(rows[at:])) || mostlyWords(columnOf(rows[at+1:], columns[edgeTo])) {
			return "paths"
		}
		return ""
	}
	rows, _ = t.bare(rows)
	first, body := rows[0], rows[1:]
	numbers := func(column int) bool {
		cells := columnOf(body, column)
		return slices.ContainsFunc(cells, table.IsValue) && !mostlyWords(cells)
	}
	signed := func(cell string) bool { return table.Sign(cell) != "" }
	switch second := columnOf(body, 1); {
	case first.Cells[0] == "" && len(first.Cells) > 2 && numbers(1) && numbers(2) && mostlyWords(columnOf(body, 0)):
		return "market"
	case widest(body) == 3 && first.Cells[0] != "" && len(body) > 1 && !slices.ContainsFunc(second, table.IsValue) && mostlyWords(second) && !slices.ContainsFunc(second, signed) && numbers(2):
		return "paths"
	}
	return ""
}

// checkSigns refuses the first cell beside the rows' names that is a number but for a sign such as "£".
func (t *sheet) checkSigns(rows []table.Row, left int) error {
	for k, row := range rows {
		if k == 0 && (row.Cells[0] == "" || isCorner(row.Cells[0])) {
			continue
		}
		for i, cell := range row.Cells {
			if i > 0 && table.Sign(cell) != "" {
				return t.Refuse(cell, row.Place(left+i), decimal.ErrSyntax)
			}
		}
	}
	return nil
}

// strayWord returns the first word below the first row and beside the rows'
// names, if at least three quarters of the cells there are numbers.
func strayWord(rows []table.Row, left int) (word string, at table.Cell) {
	words, values := 0, 0
	for _, row := range rows[1:] {
		for i, cell := range row.Cells {
			switch {
			case i == 0 || cell == "":
			case table.IsValue(cell):
				values++
			default:
				if words++; words == 1 {
					word, at = cell, row.Place(left+i)
				}
			}
		}
	}
	if values < 3*words {
		return "", table.Cell{}
	}
	return word, at
}
