package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
)

// describes says whether a heading is that of a column which only names or
// describes its row, and so could change no answer.
func describes(cell string) bool {
	const plain = "id no nr index key code name title label description desc detail note comment remark task job activity edge"
	word := heading(cell)
	for _, suffix := range []string{"", "s", "id", "name", "title", "description"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && (oneOf(stem, plain) || suffix != "s" && suffix != "" && isLabel(stem)) {
			return true
		}
	}
	return false
}

// leftOut returns the columns that are not used and might matter. One with no
// heading matters if the rows fill it, other than by counting themselves.
func leftOut(header table.Row, rows []table.Row, used ...int) (columns []int) {
	filled := make([]bool, max(len(header.Cells), widest(rows)))
	for _, row := range rows {
		for i, cell := range row.Cells {
			filled[i] = filled[i] || cell != ""
		}
	}
	for i := range filled {
		switch cell := header.At(i); {
		case cell == "" && (!filled[i] || i == 0 && consecutive(columnOf(rows, i))):
		case !describes(cell) && !slices.Contains(used, i):
			columns = append(columns, i)
		}
	}
	return columns
}

// columnName is a column's heading in quotes, or else its number.
func columnName(header table.Row, i int) string {
	if header.At(i) == "" {
		return fmt.Sprint(i + 1)
	}
	return text.Quote(header.At(i))
}

// warnLeftOut gives a sheet's one warning of the columns that are not read.
func (t *sheet) warnLeftOut(header table.Row, columns []int, advice ...string) {
	const shown = 12
	if len(columns) == 0 {
		return
	}
	var list []string
	for _, i := range columns[:min(len(columns), shown)] {
		list = append(list, columnName(header, i))
	}
	if len(columns) > shown {
		list = append(list, fmt.Sprintf("%d more", len(columns)-shown))
	}
	said := "the column " + list[0] + " is left out"
	if last := len(list) - 1; last > 0 {
		said = "the columns " + strings.Join(list[:last], ", ") + " and " + list[last] + " are left out"
	}
	t.File.Warnf(header.Line, "%s", strings.Join(append([]string{said}, advice...), "; "))
}
