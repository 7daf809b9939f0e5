// Package sheets builds instances from tables. Each reader is given a
// [reading.Table], which says what every row and column is, and guesses nothing:
// a cell that does not fit the reading is an error at that cell.
package sheets

import (
	"cmp"
	"slices"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// edgeList reads a row for each edge.
type edgeList struct {
	*reading.Table
	in *paths.Instance
	// The columns; weight and direction are -1 if there is none.
	from, to, weight, direction int
	// width is the most cells in a row, and model the row that shows it.
	width int
	model table.Row
	// both holds the edges that go both ways, and unweighed counts those with no weight.
	both      []int32
	unweighed int
	numbering
	spellings spellings
}

// Edges reads a graph from a table with a row for each edge. ApplyCounts completes it.
func Edges(t *reading.Table, opts *reading.Options) (*paths.Instance, error) {
	room := min(t.File.LikelyLines(), reading.MaxEdges)
	l := &edgeList{
		Table: t, model: t.Header, spellings: newSpellings(opts),
		from: t.At(reading.From), to: t.At(reading.To), weight: t.At(reading.Weight), direction: t.At(reading.Direction),
		in: &paths.Instance{Vertices: &names.List{}, From: make([]int32, 0, room), To: make([]int32, 0, room), Weights: decimal.Column{Units: make([]int64, 0, room)}},
	}
	if opts.Directed || opts.Undirected {
		l.direction = -1
	}
	for row := range t.Each {
		if err := l.add(&row); err != nil {
			return nil, err
		}
	}
	l.listVertices()
	in := l.in
	if in.Undirected = t.Undirected || len(l.both) == len(in.From) && l.both != nil; !in.Undirected {
		for _, e := range l.both {
			in.From, in.To, in.Weights.Units = append(in.From, in.To[e]), append(in.To, in.From[e]), append(in.Weights.Units, in.Weights.Units[e])
		}
	}
	if l.Attribute != "" && l.unweighed > 0 && (l.unweighed < len(in.From) || l.Attribute != "weight") {
		return nil, t.File.Errorf(0, "%d of the edges have no attribute %q; give every edge a weight, or give --weight none", l.unweighed, l.Attribute)
	}
	return in, cmp.Or(t.Err(), t.Check())
}

func (l *edgeList) add(row *table.Row) error {
	if len(row.Cells) != l.width {
		if err := l.checkWidth(*row); err != nil {
			return err
		}
	}
	in := l.in
	if len(in.From) == reading.MaxEdges {
		return l.File.Errorf(row.Line, "the edges are past the limit of %d", reading.MaxEdges)
	}
	from, err := l.vertex(row, l.from)
	if err != nil {
		return err
	}
	to, err := l.vertex(row, l.to)
	if err != nil {
		return err
	}
	weight := l.weightIn(row)
	if weight != "" && weight[0]-'0' > 9 && (cell.Lacking(weight) || cell.Infinite(weight) > 0) {
		if l.Omit(row.Line, "no edge"); cell.Infinite(weight) == 0 {
			l.WarnRow(*row, "%s has no weight, and is read as no edge; --weight none makes every edge cost 1", l.Show(*row))
		}
		return nil
	}
	if l.direction >= 0 {
		both, ok := cell.BothWays(row.At(l.direction), l.YesIsBoth)
		if !ok {
			return l.Errorf(row.Place(l.direction), "%s does not say which way the edge goes; --directed or --undirected says it for all", text.Quote(row.At(l.direction)))
		} else if both {
			l.both = append(l.both, int32(len(in.From)))
		}
	}
	in.From, in.To, in.Weights.Units = append(roomy(in.From), from), append(roomy(in.To), to), roomy(in.Weights.Units)
	return l.Append(&in.Weights, weight, row.Place(l.weight))
}

// weightIn returns the text of an edge's weight.
func (l *edgeList) weightIn(row *table.Row) string {
	if l.weight < 0 {
		return "1"
	} else if l.Attribute == "" {
		return row.At(l.weight)
	}
	pairs, ok := cell.Attributes(row.At(l.weight))
	if at := slices.IndexFunc(pairs, func(pair [2]string) bool { return pair[0] == l.Attribute }); at >= 0 {
		return pairs[at][1]
	} else if !ok {
		return row.At(l.weight)
	}
	l.unweighed++
	return "1"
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
	width, needed := len(row.Cells), max(l.from, l.to)+1
	if l.model.Cells == nil {
		l.model = table.Row{Line: row.Line, Cells: make([]string, width)}
	}
	switch l.width = max(len(l.model.Cells), needed); {
	case l.Header.Cells != nil && width > l.width:
		return l.File.Errorf(row.Line, "%s has %d cells, but the header has %d; %s", l.Show(row), width, len(l.Header.Cells), hint)
	case l.Header.Cells != nil:
	case width < needed:
		return l.File.Errorf(row.Line, `expected "FROM TO" or "FROM TO WEIGHT", found %s; %s`, l.Show(row), hint)
	case width != l.width && (l.weight < 0 || min(width, l.width) <= l.weight || l.weight == l.width-1):
		return l.File.Errorf(row.Line, "%s has %d cells, but line %d has %d; give every edge a weight, or none", l.Show(row), width, l.model.Line, l.width)
	}
	return nil
}

// Adjacency reads a graph from a matrix, in which 0 or an empty cell is no edge.
func Adjacency(t *reading.Table) (*paths.Instance, error) {
	in := &paths.Instance{Vertices: &names.List{}}
	for v := range t.Names.Len() {
		in.Vertices.Add(t.Names.At(v))
	}
	heads, rows := make([]int32, t.Across.Len()), cell.Names{List: t.Names}
	for i := range heads {
		v, known := rows.Find(t.Across.At(i))
		if !known {
			v, _ = in.Vertices.Add(t.Across.At(i))
		}
		heads[i] = int32(v)
	}
	for v, row := range t.Rows {
		for i, column := range t.Entries {
			weight := row.At(column)
			if weight == "0" || cell.Lacking(weight) || cell.Infinite(weight) > 0 {
				continue
			}
			if err := t.Append(&in.Weights, weight, row.Place(column)); err != nil {
				return nil, err
			}
			if e := len(in.From); in.Weights.Units[e] == 0 {
				in.Weights.Units = in.Weights.Units[:e]
			} else {
				in.From, in.To = append(in.From, int32(v)), append(in.To, heads[i])
			}
		}
	}
	return in, t.Check()
}
