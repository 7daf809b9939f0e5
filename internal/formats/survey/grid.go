package survey

import (
	"fmt"
	"math"
	"slices"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/text/table"
)

// grid says whether a matrix's first row names the columns and its first column the rows.
type grid struct {
	headed, labelled bool
	// doubt is the flag that settles what the cells leave open, if they do. Unless the
	// reading is likely, the table is refused without it.
	doubt  string
	likely bool
}

// gridOf weighs the first row and column of a matrix that starts in the column left.
func (s *Sheet) gridOf(first table.Row, below []table.Row, left int, height int) grid {
	corner, across := first.At(left), first.Cells[min(left+1, len(first.Cells)):]
	down := columnOf(below, left)
	wordsAcross, wordsDown := mostlyWords(across) || len(across) > 0 && (margin(across[len(across)-1]) != "" || describes(across[len(across)-1])), mostlyWords(down)
	word := !cell.Numeric(corner)
	inner := make([][]string, len(below))
	for k, row := range below {
		inner[k] = row.Cells[min(left+1, len(row.Cells)):]
	}
	// Most matrices are square, and numbers that name things are often unlike those that value them.
	square := height == len(across)
	switch {
	case isCorner(corner) && (wordsAcross || distinct(across)), (word || corner == "") && len(down) > 1 && distinct(down) && slices.Equal(across[:min(len(across), len(down))], down):
		return grid{headed: true, labelled: true}
	case wordsAcross && (corner == "" || wordsDown || len(below) > 0 && shorter(first, below, left)):
		return grid{headed: true, labelled: true}
	case wordsAcross && len(down) > 2 && consecutive(down):
		return grid{headed: true, doubt: "--labels"}
	case wordsAcross && len(down) > 1 && allWhole(down) && distinct(down) && !alike(corner, across[0]):
		apart := s.apart(down, inner)
		return grid{headed: true, labelled: apart && square, doubt: either(apart || square || consecutive(down), "--labels", ""), likely: true}
	case wordsAcross:
		return grid{headed: true}
	case corner == "" && (wordsDown || consecutive(across) && distinct(down)):
		return grid{headed: true, labelled: true}
	case corner == "":
		return grid{doubt: either(distinct(across) && distinct(down), "--header", "")}
	case wordsDown && !word && shorter(first, below, left):
		return grid{headed: true, labelled: true}
	case wordsDown && word && len(across) > 1 && allWhole(across) && distinct(across):
		ordered := func(cells []string) bool { return slices.IsSorted(wholes(cells)) && allWhole(cells) }
		apart, rising := s.apart(across, inner), ordered(across) && !slices.ContainsFunc(inner, isRun)
		doubted := square || rising && (isRun(across) || len(across) > 2) || apart && len(below) > 1 ||
			len(across) > 2 && (initial(corner) != initial(down[0]) || every(across, func(c string) bool { return len(c) == len(across[0]) && len(c) > 2 }))
		return grid{headed: square && rising && apart && !alike(corner, down[0]), labelled: true, doubt: either(doubted, "--header", ""), likely: true}
	case wordsDown || word && len(below) == 0:
		return grid{labelled: true}
	case word && len(across) == 0:
		return grid{headed: true}
	case word && distinct(across) && distinct(down):
		return grid{headed: true, labelled: true, doubt: either(consecutive(across), "", "--header")}
	}
	// All is numbers. Programs number the columns or the rows from 0 or 1.
	top, side := first.Cells[left:], append([]string{corner}, down...)
	switch {
	case len(across) > 1 && square && corner == "0" && consecutive(across) && consecutive(down):
		return grid{headed: true, labelled: true, doubt: "--header", likely: true}
	case len(top) > 2 && consecutive(top) && !slices.ContainsFunc(below, func(row table.Row) bool { return ranking(row.Cells) >= len(top)-1 }):
		return grid{headed: corner == "0" && height == len(top), doubt: "--header", likely: true}
	case len(side) > 2 && consecutive(side) && len(side) != len(top):
		return grid{doubt: "--labels", likely: true}
	}
	return grid{}
}

// shorter recognises a header that has no cell above the rows' names, as R
// writes it, and as it is wherever blanks set the cells apart.
func shorter(header table.Row, body []table.Row, corner int) bool {
	return header.At(corner) != "" && !isCorner(header.At(corner)) && header.Width > 0 && every(body, func(row table.Row) bool { return row.Width == header.Width+1 })
}

// apart says whether some numbers all lie above or below those in the rows.
func (s *Sheet) apart(cells []string, rows [][]string) bool {
	least, most := math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		for _, c := range row[:min(len(row), lookahead)] {
			if n, ok := s.number(c); ok {
				least, most = min(least, n), max(most, n)
			}
		}
	}
	all := wholes(cells)
	return float64(slices.Min(all)) > most || float64(slices.Max(all)) < least
}

// settle lets the flags overrule the guess, and speaks of a doubt that they leave.
func (s *Sheet) settle(g grid, first table.Row, left int) (grid, error) {
	header, labels := s.opts.Header, s.opts.Labels
	other := map[bool]string{true: "no", false: "yes"}
	column := fmt.Sprintf("the column that starts with %q", first.At(left))
	switch open := g.doubt == "--labels" && labels == "" || g.doubt == "--header" && header == ""; {
	case open && g.doubt == "--labels" && g.likely:
		s.File.Warnf(first.Line, "%s is read as %s; if it is not, give --labels %s", column, either(g.labelled, "the rows' names", "values"), other[g.labelled])
	case open && g.doubt == "--labels":
		return g, s.File.Errorf(first.Line, "%s may number the rows or hold values; give --labels yes or --labels no", column)
	case open && g.likely:
		s.File.Warnf(first.Line, "%s is read as %s; if it is not, give --header %s", s.Show(first), either(g.headed, "the columns' names", "a row of numbers"), other[g.headed])
	case open:
		return g, s.File.Errorf(first.Line, "%s may name the columns or be a row with %q for a number; give --header yes or --header no", s.Show(first), first.At(left))
	case g.doubt == "--header" && (!g.likely || g.headed && g.labelled && table.IsValue(first.At(left))):
		g.labelled = header == "yes"
	}
	if header != "" {
		g.headed = header == "yes"
	}
	if labels != "" {
		g.labelled = labels == "yes"
	}
	return g, nil
}

// namesAside returns the column of the rows' names if the header puts it
// elsewhere than first, and else 0.
func namesAside(rows []table.Row, left int) int {
	header := rows[0]
	at := slices.IndexFunc(header.Cells, isCorner)
	if at <= left || header.At(left) == "" || mostlyWords(columnOf(rows[1:], left)) {
		return 0
	}
	if word := cell.Word(header.Cells[at]); mostlyWords(columnOf(rows[1:], at)) || len(word) > 1 && word[len(word)-2:] == "id" {
		return at
	}
	return 0
}

// square is what a table shows of being an adjacency matrix.
type square struct {
	// size is 0 unless it is numbers, with as many rows as columns.
	size int
	// named says that rows and columns have names, and mirrored that those are the same words.
	named, mirrored bool
	// hollow says that the diagonal is 0 or empty.
	hollow, symmetric bool
}

func (s *Sheet) squareness(rows []table.Row) (q square) {
	if len(rows) < 2 {
		return q
	}
	first, left := rows[0], indent(rows)
	body := sampled(rows[1:], first.Cells...)
	top := body[:min(len(body), lookahead)]
	g := s.gridOf(first, top, left, len(body))
	g.headed, g.labelled = s.opts.Header == "yes" || g.headed && s.opts.Header == "", s.opts.Labels == "yes" || g.labelled && s.opts.Labels == ""
	if !g.headed {
		body = append([]table.Row{first}, body...)
	}
	if g.labelled {
		left++
	}
	if !g.headed && first.Width > 0 && first.Width < len(body) && body[1].Width == body[len(body)-1].Width {
		return q // a line of counts, or a mistake
	}
	width := max(widest(body), len(first.Cells))
	for g.headed && width > left+len(body) && (margin(first.At(width-1)) != "" || describes(first.At(width-1)) || mostlyWords(columnOf(top, width-1))) {
		width--
	}
	if len(body) != width-left && len(body) != first.Width-left {
		return q
	}
	q = square{size: len(body), named: g.headed && g.labelled, hollow: true, symmetric: true}
	down := columnOf(body, left-1)
	q.mirrored = q.named && mostlyWords(down) && len(setOf(slices.Concat(down, first.Cells))) == len(setOf(first.Cells))
	for j, row := range body[:min(len(body), lookahead)] {
		for i := range min(len(body), lookahead) {
			c := row.At(left + i)
			if !cell.Numeric(c) {
				return square{}
			}
			n, filled := s.number(c)
			back, _ := s.number(body[i].At(left + j))
			q.hollow, q.symmetric = q.hollow && (i != j || !filled || n == 0), q.symmetric && (n == back || !filled && c == body[i].At(left+j))
		}
	}
	return q
}
