package survey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
)

func isEdgeHeader(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, table.IsNumber) && hasHeading(row, fromHeadings) && hasHeading(row, toHeadings)
}

// edges surveys a table with a row for each edge.
func (s *Sheet) edges() error {
	if s.opts.Weight != "" && !s.said(reading.Weight) {
		s.stated = append(s.stated, reading.Stated{Role: reading.Weight, Column: s.opts.Weight})
	}
	attribute := s.statedAttribute()
	if s.opts.Header != "no" {
		if s.headerAt(isEdgeHeader) < 0 {
			s.skipTitles()
		}
		if err := s.counts(); err != nil {
			return err
		}
	}
	if err := s.frame(isEdgeHeader, likelyEdgeHeader); err != nil {
		return err
	}
	if len(s.sample) > 0 {
		s.first = s.sample[0]
	}
	if s.Header.Cells != nil {
		s.width = max(len(s.Header.Cells), s.left+2)
	} else {
		s.width = max(len(s.first.Cells), s.left+2)
	}
	stated := s.said(reading.From, reading.To)
	if err := cmp.Or(s.direction(), s.ends(), s.weight(attribute), s.checkHeadings()); err != nil {
		return err
	}
	if err := s.unsupportedEdges(); err != nil {
		return err
	}
	from, to, weight := s.At(reading.From), s.At(reading.To), s.At(reading.Weight)
	s.Each = s.data(func(row table.Row) bool {
		if cells := row.Cells; len(cells) == s.width && weight >= 0 && max(from, to, weight) < len(cells) && cells[from] != "" && len(cells[to]) > 1 && startsWithDigit(cells[weight]) {
			return true // as nearly every row of a long list is
		}
		cost := row.At(weight)
		return row.At(from) != "" && row.At(to) != "" && (row.At(to) != "-" || margin(row.At(from)) == "") &&
			(weight < 0 && len(row.Cells) <= s.width || cost != "" && (cost[0]-'0' <= 9 || cost[0] == '{' || cell.Numeric(cost)))
	}, from, to)
	if s.said(reading.Weight) { // which turns its rivals down
		for _, i := range s.free(s.couldWeigh) {
			s.give(reading.Ignore, i)
		}
	}
	s.leaveOut(stated && (weight >= 0 || s.said(reading.Weight)), func(columns []int) string {
		if weight < 0 {
			return "every edge costs 1 unless --weight names a column"
		} else if slices.ContainsFunc(columns, s.couldWeigh) {
			return s.ColumnName(weight) + " is taken for the weight, and --weight COLUMN chooses another"
		}
		return ""
	})
	return nil
}

// unsupportedEdges refuses by name what looks like a list of edges, and is more.
func (s *Sheet) unsupportedEdges() error {
	for _, i := range s.free(s.headed(among("reversecost reverseweight reversetime backwardcost"))) {
		return s.Errorf(s.Header.Place(i), "a column of costs for the way back is not supported; give each way a row of its own, or leave it out with %s", s.columnsFlag(s.assignment(reading.Ignore, i)))
	}
	if from := s.At(reading.From); len(s.sample) > 0 && !s.said(reading.From) && every(columnOf(s.sample, from), func(c string) bool { return strings.HasSuffix(c, ":") }) {
		return s.File.Errorf(s.first.Line, "a list of neighbours for each vertex is not supported, except in the format of METIS; give each edge a row of its own")
	}
	if s.opts.Problem == "" && s.stated == nil && hasHeading(s.Header, "activity task") && hasHeading(s.Header, durationHeadings) {
		s.File.Warnf(s.Header.Line, "these are read as edges for shortest paths, since a plan with its activities on arrows is not supported; --problem paths confirms that")
	}
	return nil
}

// likelyEdgeHeader recognises a row of words above a column of numbers, or above other words.
func likelyEdgeHeader(rows []table.Row) bool {
	first, below := rows[0], rows[1:]
	if first.Cells[0] == "" && len(below) > 0 && consecutive(columnOf(below, 0)) {
		return true // as pandas writes it
	}
	if _, attributed := cell.Attributes(first.At(2)); len(below) == 0 || hasValue(first) || len(first.Cells) < 2 || attributed {
		return false
	}
	ends := slices.Concat(columnOf(below, 0), columnOf(below, 1))
	if len(first.Cells) > 2 {
		return every(below, hasValue)
	}
	a, b := first.Cells[0], first.Cells[1]
	return every(ends, table.IsValue) || hasHeading(first, "weight") ||
		!overlap(ends, first.Cells) && (every(first.Cells, isKnownHeading) || len(a) > 2 && alike(a, b) && !alike(a, ends[0]))
}

// ends finds the columns of the two vertices.
func (s *Sheet) ends() error {
	for _, i := range s.free(s.countsRows) {
		s.give(reading.Ignore, i)
	}
	s.byHeading(reading.From, fromHeadings)
	s.byHeading(reading.To, toHeadings)
	missing := slices.DeleteFunc([]reading.Role{reading.From, reading.To}, func(role reading.Role) bool { return s.At(role) >= 0 })
	if weight := s.At(reading.Weight); len(missing) > 0 && weight >= 0 && among(fromHeadings+" "+toHeadings)(s.Header.At(weight)) {
		return input.Errorf(s.flagOf(reading.Weight), "the column %s holds vertices", s.ColumnName(weight))
	}
	if len(missing) == 0 {
		return nil
	}
	s.byHeading(reading.Weight, weightHeadings)
	free, wide := s.free(), s.width-s.left-len(s.All(reading.Ignore)) > 3
	if len(free) < len(missing) {
		return s.needs(missing...)
	}
	// A column that numbers the edges may come first.
	numbered := s.Header.Cells != nil && len(free) > 2 && s.holds(distinct)(free[0]) && overlap(columnOf(s.sample, free[1]), columnOf(s.sample, free[2]))
	if numbered && (describes(s.Header.At(free[0])) && !describes(s.Header.At(free[1])) || wide && (s.holds(isRun)(free[0]) || !overlap(columnOf(s.sample, free[0]), columnOf(s.sample, free[1])))) {
		s.give(reading.Ignore, free[0])
		free, wide = free[1:], true
	}
	if shares := func(k int) bool { return overlap(columnOf(s.sample, free[0]), columnOf(s.sample, free[k])) }; wide && s.Header.Cells != nil && len(missing) == 2 && len(free) > 2 && !s.holds(valued)(free[2]) && !shares(1) && shares(2) {
		free = slices.Delete(free, 1, 2)
	}
	for k, role := range missing {
		s.give(role, free[k])
	}
	if s.Header.Cells != nil && wide {
		s.guessed(missing...)
	}
	return nil
}

// countsIn reads "V", "V E", or the "V V E" of a matrix.
func countsIn(row table.Row) []int {
	all := wholes(row.Cells)
	if len(all) == 3 && all[0] == all[1] {
		return all[1:]
	}
	if len(all) > 2 {
		return nil
	}
	return all
}

// counts passes the count lines that cannot be edges, by their width.
func (s *Sheet) counts() error {
	for len(s.Counts) < 2 {
		rows := s.Peek(3)
		if len(rows) == 0 {
			break
		}
		counts, width := countsIn(rows[0]), len(rows[0].Cells)
		unlike := func(row table.Row) bool {
			return len(row.Cells)-count(row.Cells, func(c string) bool { return c == "{}" }) != width
		}
		// A weighted edge above one unweighted is more likely a truncated file.
		narrower := width == 2 && len(rows) > 1 && unlike(rows[1]) && len(rows[1].Cells) > 1
		wider := width == 3 && len(rows) > 2 && unlike(rows[1]) && unlike(rows[2])
		if counts == nil || len(s.Counts)+len(counts) > 2 || width > 1 && !narrower && !wider && s.opts.Header != "yes" {
			break
		}
		s.Counts, s.CountsLine = append(s.Counts, counts...), cmp.Or(s.CountsLine, rows[0].Line)
		s.skip(1, "counts")
	}
	if len(s.Counts) == 2 {
		return reading.CheckVertices(s.File, s.CountsLine, s.Counts[0], s.Counts[1])
	}
	return nil
}
