package formats

import (
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

const edgeFrom, edgeTo, edgeWeight = 0, 1, 2

var edgeHeader = header{
	headings: [3]string{
		"from source src origin tail fromnode fromnodeid fromid fromvertex sourceid sourcenode startnode node1 vertex1 start u",
		"to target dst dest destination head tonode tonodeid toid tovertex targetid targetnode endnode node2 vertex2 end v",
		"weight cost distance length w wt dist weights costs time traveltime duration minutes seconds hours km miles price value",
	},
	enough: func(columns [3]int) bool { return columns[edgeFrom] >= 0 && columns[edgeTo] >= 0 },
}

// edgeList reads lines of "from to [weight]".
type edgeList struct {
	*sheet
	in      *paths.Instance
	columns [3]int
	header  table.Row // with no cells if there is none
	first   table.Row // the first edge
	counts  counts
	numbering
}

func (t *sheet) edges() (problem.Instance, error) {
	l := &edgeList{sheet: t, in: newGraph(&names.List{}, min(t.File.LikelyLines(), MaxEdges))}
	if err := l.start(); err != nil {
		return nil, err
	}
	for row, ok := t.Next(); ok; row, ok = t.Next() {
		if err := l.add(withoutAttributes(row)); err != nil {
			return nil, err
		}
	}
	l.listVertices()
	if err := cmp.Or(t.Err(), t.Check(), l.checkHeader()); err != nil {
		return nil, err
	}
	if err := l.applyCounts(); err != nil {
		return nil, err
	}
	if l.in.Vertices.Len() == 0 {
		return nil, t.File.Errorf(0, "the list has no edges")
	}
	return l.in, nil
}

// start passes everything above the first edge, and finds the columns.
func (l *edgeList) start() error {
	if l.opts.Header != "no" {
		if at, _ := edgeHeader.find(l.Peek(lookahead)); at < 0 {
			l.skipTitles()
		}
		if err := l.readCounts(); err != nil {
			return err
		}
		if err := l.readHeader(); err != nil {
			return err
		}
	}
	rows := l.Peek(lookahead)
	if len(rows) == 0 {
		return l.Err()
	}
	l.first = withoutAttributes(rows[0])
	if l.header.Cells == nil {
		if l.opts.Weight != "" {
			return input.Errorf("--weight", "%s has no header; without one, the weight is the third column", l.File.Name)
		}
		l.columns = inOrder([3]int{-1, -1, -1}, margin(rows), max(len(l.first.Cells), margin(rows)+2))
	}
	return nil
}

func (l *edgeList) readHeader() error {
	rows := l.Peek(lookahead)
	at, columns := edgeHeader.find(rows)
	var err error
	switch {
	case at >= 0:
		if at > 0 && len(rows[0].Cells) == len(rows[at].Cells) {
			l.File.Warnf(rows[0].Line, "the rows above the header at line %d are left out; --header no reads them all as edges", rows[at].Line)
		}
		if l.opts.Weight != "" {
			columns[edgeWeight], err = l.chosenWeight(rows[at], columns)
		} else if columns[edgeWeight] < 0 {
			columns[edgeWeight], err = l.unnamedWeight(rows[at:], columns)
		}
	case len(rows) > 0 && len(rows[0].Cells) == 2 && heading(rows[0].Cells[1]) == "weight":
		return l.File.Errorf(rows[0].Line, `the header %s lacks a column; edges need "from" and "to"`, l.show(rows[0]))
	case len(rows) > 0 && (l.opts.Header == "yes" || looksLikeHeader(rows) || l.opts.Weight != "" && !hasValue(rows[0])):
		if at, columns = 0, edgeHeader.columns(rows[0]); l.opts.Weight != "" {
			columns[edgeWeight], err = l.chosenWeight(rows[0], columns)
		}
		columns = inOrder(columns, margin(rows), max(len(rows[0].Cells), margin(rows)+2))
		if l.opts.Header == "" {
			l.File.Warnf(rows[0].Line, "%s is taken for a header", l.show(rows[0]))
		}
	default:
		return nil
	}
	if err != nil {
		return err
	}
	l.header, l.columns = rows[at], columns
	l.warnOtherColumns(rows[at:])
	l.Skip(at + 1)
	return l.checkHeadings(l.header, columns[:])
}

// looksLikeHeader recognises a row of words above a column of numbers.
func looksLikeHeader(rows []table.Row) bool {
	width := len(rows[0].Cells)
	if len(rows) < 2 || hasValue(rows[0]) || width > 3 || width < 2 || len(withoutAttributes(rows[0]).Cells) < width {
		return false
	}
	return !slices.ContainsFunc(rows[1:], func(row table.Row) bool {
		return width == 2 && !table.IsValue(row.At(0)) || width == 2 && !table.IsValue(row.At(1)) || width == 3 && !hasValue(row)
	})
}

// withoutAttributes rewrites the "{}" and "{'weight': 3}" that NetworkX puts after an edge.
func withoutAttributes(row table.Row) table.Row {
	switch cells := row.Cells; {
	case len(cells) == 3 && cells[2] == "{}":
		row.Cells = cells[:2]
	case len(cells) == 4 && cells[2] == "{'weight':" && strings.HasSuffix(cells[3], "}"):
		row.Cells = []string{cells[0], cells[1], strings.TrimSuffix(cells[3], "}")}
	}
	return row
}

func (l *edgeList) add(row table.Row) error {
	if err := l.checkWidth(row); err != nil {
		return err
	}
	if len(l.in.From) == MaxEdges {
		return l.File.Errorf(row.Line, "the edges are past the limit of %d", MaxEdges)
	}
	from, err := l.vertex(row, l.columns[edgeFrom])
	if err != nil {
		return err
	}
	to, err := l.vertex(row, l.columns[edgeTo])
	if err != nil {
		return err
	}
	in := l.in
	in.From, in.To = append(roomy(in.From), from), append(roomy(in.To), to)
	in.Weights.Units = roomy(in.Weights.Units)
	column := l.columns[edgeWeight]
	if column < 0 {
		return in.Weights.Append(decimal.Number{Units: 1})
	}
	if n, ok := text.Digits(row.At(column)); ok && in.Weights.Places == 0 {
		in.Weights.Units = append(in.Weights.Units, int64(n))
		return nil
	}
	return l.Append(&in.Weights, row.At(column), row.Place(column))
}

// roomy doubles a full slice, which copies far less than append's growth by a quarter.
func roomy[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

// checkWidth refuses a row that is unlike the others, as the last is in a truncated file.
func (l *edgeList) checkWidth(row table.Row) error {
	const hint = "--delimiter says what is between cells"
	width := len(row.Cells)
	switch {
	case l.header.Cells != nil && width > max(len(l.header.Cells), l.columns[edgeTo]+1):
		return l.File.Errorf(row.Line, "%s has %d cells, but the header has %d; %s", l.show(row), width, len(l.header.Cells), hint)
	case l.header.Cells != nil:
		return nil
	case width <= l.columns[edgeTo] || width > l.columns[edgeTo]+2:
		return l.File.Errorf(row.Line, `expected "FROM TO" or "FROM TO WEIGHT", found %s; a wider table needs a header, and %s`, l.show(row), hint)
	case width != len(l.first.Cells):
		return l.File.Errorf(row.Line, "%s has %d cells, but line %d has %d; give every edge a weight, or none", l.show(row), width, l.first.Line, len(l.first.Cells))
	}
	return nil
}

// checkHeader refuses a header that may have been an edge after all.
func (l *edgeList) checkHeader() error {
	if l.header.Cells == nil || l.opts.Header == "yes" {
		return nil
	}
	if edgeHeader.columns(l.header)[edgeWeight] >= 0 {
		return nil // no edge has "weight" as its weight
	}
	for _, column := range l.columns[:edgeWeight] {
		name := l.header.At(column)
		if _, ok := l.in.Vertices.Find(name); !ok {
			continue
		}
		if weight := l.columns[edgeWeight]; weight >= 0 {
			return l.Errorf(l.header.Place(weight), "%s is not a number; if the row is a header, give --header yes", text.Quote(l.header.At(weight)))
		}
		return l.Errorf(l.header.Place(column), "%q is a vertex, so %s may be a header or an edge; give --header yes or --header no", name, l.show(l.header))
	}
	return nil
}
