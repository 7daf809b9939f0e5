package formats

import (
	"slices"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// counts is what the lines above a list of edges declare: the vertices and then
// the edges, or one number that may be either.
type counts struct {
	values []int
	line   int
}

// wholes returns the cells of a row if they are all whole numbers.
func wholes(row table.Row) []int {
	numbers := make([]int, len(row.Cells))
	for i, cell := range row.Cells {
		var ok bool
		if numbers[i], ok = text.Whole(cell); !ok {
			return nil
		}
	}
	return numbers
}

// countsIn reads "V", "V E", or the "V V E" of a matrix.
func countsIn(row table.Row) []int {
	numbers := wholes(row)
	if len(numbers) == 3 && numbers[0] == numbers[1] {
		return numbers[1:]
	}
	if len(numbers) > 2 {
		return nil
	}
	return numbers
}

// readCounts passes the count lines that cannot be edges, by their width.
func (l *edgeList) readCounts() error {
	for len(l.counts.values) < 2 {
		rows := l.Peek(3)
		if len(rows) == 0 {
			break
		}
		numbers, width := countsIn(rows[0]), len(rows[0].Cells)
		unlike := func(row table.Row) bool { return len(withoutAttributes(row).Cells) != width }
		// A weighted edge above one unweighted is more likely a truncated file.
		narrower := width == 2 && len(rows) > 1 && unlike(rows[1]) && len(rows[1].Cells) > 1
		wider := width == 3 && len(rows) > 2 && unlike(rows[1]) && unlike(rows[2])
		if numbers == nil || len(l.counts.values)+len(numbers) > 2 || width > 1 && !narrower && !wider && l.opts.Header != "yes" {
			break
		}
		if l.counts.values == nil {
			l.counts.line = rows[0].Line
		}
		l.counts.values = append(l.counts.values, numbers...)
		l.Skip(1)
	}
	if v := l.counts.values; len(v) == 2 {
		return checkVertices(l.File, l.counts.line, v[0], v[1])
	}
	return nil
}

// applyCounts checks the counts against the edges, and adds the vertices that no edge names.
func (l *edgeList) applyCounts() error {
	in, edges := l.in, len(l.in.From)
	if l.counts.values == nil {
		l.takeFirstEdgeAsCounts()
		return nil
	}
	vertices, alone := l.counts.values[0], len(l.counts.values) == 1
	if !alone && l.counts.values[1] != edges {
		return l.File.Errorf(l.counts.line, "%d vertices and %d edges are declared, but the list has %d edges; it may be truncated", vertices, l.counts.values[1], edges)
	}
	ids := l.ids()
	if first, fits := firstID(ids, vertices); fits {
		if err := checkVertices(l.File, l.counts.line, vertices, edges); err != nil {
			return err
		}
		l.renumber(ids, first, vertices)
		return nil
	}
	switch named := in.Vertices.Len(); {
	case vertices == named && (!alone || ids == nil), alone && vertices == edges:
	case alone:
		return l.File.Errorf(l.counts.line, "the count is %d, but the list has %d edges among %d vertices", vertices, edges, named)
	case ids != nil:
		return l.File.Errorf(l.counts.line, "%d vertices are declared, but the edges name %d, from %d to %d", vertices, named, slices.Min(ids), slices.Max(ids))
	default:
		return l.File.Errorf(l.counts.line, "%d vertices are declared, but the edges name %d", vertices, named)
	}
	return nil
}

// takeFirstEdgeAsCounts handles a count line that is as wide as an edge. It is
// one if it agrees with the rest of the list.
func (l *edgeList) takeFirstEdgeAsCounts() {
	in, numbers := l.in, countsIn(l.first)
	if l.opts.Header != "" || l.header.Cells != nil || len(numbers) != 2 || numbers[1] != len(in.From)-1 || numbers[1] < 2 {
		return
	}
	ids := l.ids()
	if ids == nil {
		return
	}
	used := []int{ids[in.From[1]], ids[in.From[1]]} // the least and the greatest
	for e := 1; e < len(in.From); e++ {
		from, to := ids[in.From[e]], ids[in.To[e]]
		used[0], used[1] = min(used[0], from, to), max(used[1], from, to)
	}
	first, fits := firstID(used, numbers[0])
	if !fits || checkVertices(l.File, 0, numbers[0], numbers[1]) != nil {
		return
	}
	l.File.Warnf(l.first.Line, "%s is taken for the counts of vertices and edges; --header no reads it as an edge", l.show(l.first))
	in.From, in.To, in.Weights.Units = in.From[1:], in.To[1:], in.Weights.Units[1:]
	l.renumber(ids, first, numbers[0])
}

// ids returns each vertex's name as a number, or nil if one is not a whole number.
func (l *edgeList) ids() []int {
	ids := make([]int, l.in.Vertices.Len())
	for v := range ids {
		var ok bool
		if ids[v], ok = text.Digits(l.in.Vertices.At(v)); !ok {
			return nil
		}
	}
	return ids
}

// firstID says whether ids all lie in 1..count, or else in 0..count-1.
func firstID(ids []int, count int) (first int, fits bool) {
	if len(ids) == 0 {
		return 0, ids != nil
	}
	first = min(slices.Min(ids), 1)
	return first, slices.Max(ids) < first+count
}

// renumber puts the vertices in numeric order. The source stays the first one named.
func (l *edgeList) renumber(ids []int, first, count int) {
	in := l.in
	for e := range in.From {
		in.From[e], in.To[e] = int32(ids[in.From[e]]-first), int32(ids[in.To[e]]-first)
	}
	if in.Vertices = names.Numbered(first, count); len(in.From) > 0 {
		in.Source = int(in.From[0])
	}
}
