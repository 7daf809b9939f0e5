package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// weightNamed returns the column that --weight names, by its heading or else its number, or -1.
func (l *edgeList) weightNamed(header table.Row) int {
	name := l.opts.Weight
	if name == "" {
		return -1
	}
	if i := slices.IndexFunc(header.Cells, func(cell string) bool { return strings.EqualFold(cell, name) }); i >= 0 {
		return i
	}
	if n, ok := text.Digits(name); ok && n >= 1 && n <= len(header.Cells) {
		return n - 1
	}
	// The unit in brackets may be left off, unless it is what tells two columns apart.
	alike := func(cell string) bool { return heading(cell) != "" && heading(cell) == heading(name) }
	if i := slices.IndexFunc(header.Cells, alike); i >= 0 && !strings.ContainsAny(name, "([") && !slices.ContainsFunc(header.Cells[i+1:], alike) {
		return i
	}
	return -1
}

// chosenWeight is weightNamed, and refuses a column that is missing or holds vertices.
func (l *edgeList) chosenWeight(header table.Row, columns [3]int) (int, error) {
	weight := l.weightNamed(header)
	switch {
	case weight < 0:
		unknown := names.Of(header.Cells...).Unknown(l.opts.Weight, "one column of "+l.File.Name)
		return 0, input.Errorf("--weight", "%s; the header is %s", unknown, l.show(header))
	case slices.Contains(columns[:edgeWeight], weight):
		return 0, input.Errorf("--weight", "the column %s holds vertices", columnName(header, weight))
	}
	return weight, nil
}

// couldWeigh says whether column i, under the header in rows[0], might hold the weights.
func couldWeigh(rows []table.Row, i int) bool {
	cell := rows[0].At(i)
	return cell != "" && !oneOf(heading(cell), "id edgeid edge index key") && len(rows) > 1 && table.IsValue(rows[1].At(i))
}

// unnamedWeight returns the only other column of numbers under the header in rows[0], or -1.
func (l *edgeList) unnamedWeight(rows []table.Row, columns [3]int) (int, error) {
	weight := -1
	for i, cell := range rows[0].Cells {
		if slices.Contains(columns[:], i) || !couldWeigh(rows, i) {
			continue
		}
		if weight >= 0 {
			return 0, l.Errorf(rows[0].Place(i), "%q or %q could be the weight; choose one with --weight", rows[0].Cells[weight], cell)
		}
		weight = i
	}
	if weight >= 0 {
		l.File.Warnf(rows[0].Line, "the column %q is taken for the weight", rows[0].Cells[weight])
	}
	return weight, nil
}

// warnOtherColumns names what is left out under the header in rows[0], and the
// weight if it had a rival. Who gives --weight has turned the rivals down already.
func (l *edgeList) warnOtherColumns(rows []table.Row) {
	others := leftOut(l.header, rows[1:], l.columns[:]...)
	rival := func(i int) bool {
		return couldWeigh(rows, i) || oneOf(heading(l.header.At(i)), edgeHeader.headings[edgeWeight])
	}
	var advice []string
	switch weight := l.columns[edgeWeight]; {
	case l.opts.Weight != "":
		others = slices.DeleteFunc(others, rival)
	case weight < 0:
		advice = []string{"every edge costs 1 unless --weight names a column"}
	case slices.ContainsFunc(others, rival):
		advice = []string{fmt.Sprintf("%s is taken for the weight, and --weight COLUMN chooses another", columnName(l.header, weight))}
	}
	l.warnLeftOut(l.header, others, advice...)
}
