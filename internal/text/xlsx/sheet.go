package xlsx

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// DatePrefix comes before the day number in a cell that is shown as a date or a time.
const DatePrefix = "date or time "

// richText joins the runs of a string, without their phonetic guides.
type richText struct {
	joined   []byte
	phonetic bool
}

func (r *richText) add(e *element) {
	if e.name == "rPh" {
		r.phonetic = !e.end
	} else if e.end && e.name == "t" && !r.phonetic {
		r.joined = append(r.joined, e.text...)
	}
}

func (r *richText) take() string {
	joined := unescape(string(r.joined))
	r.joined = r.joined[:0]
	return norm.NFC.String(joined)
}

var escaped = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape undoes escape. It drops carriage returns, which Excel saves in that way.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(found string) string {
		code, _ := strconv.ParseUint(found[2:6], 16, 16) // the pattern has checked it
		return strings.TrimSuffix(string(rune(code)), "\r")
	})
}

// grid gathers the rows of a sheet.
type grid struct {
	book        *workbook
	rows        []Row
	cells       int
	row, column int // of the current cell, from 1
	cell        cell
	inline      richText
}

type cell struct {
	kind, style, value string
	formula            bool
}

func (b *workbook) rows(part string) ([]Row, error) {
	g := &grid{book: b}
	err := b.walk(part, g.visit)
	return g.rows, err
}

func (g *grid) visit(e *element) error {
	g.inline.add(e)
	switch {
	case e.starts("row"):
		g.row, g.column = g.row+1, 0
		if number, err := strconv.Atoi(e.attr("r")); err == nil {
			g.row = number
		}
	case e.starts("c"):
		g.cell = cell{kind: e.attr("t"), style: e.attr("s")}
		g.column++
		if column := columnOf(e.attr("r")); column > 0 {
			g.column = column
		}
	case e.name == "f":
		g.cell.formula = true
	case e.end && e.name == "v":
		g.cell.value = e.text
	case e.end && e.name == "c":
		value, err := g.value()
		if err != nil {
			return fmt.Errorf("row %d, column %d: %w", g.row, g.column, err)
		}
		if value != "" && g.column > 0 {
			return g.put(value)
		}
	}
	return nil
}

// columnOf returns 28 for "AB7".
func columnOf(reference string) int {
	column := 0
	for i := 0; i < min(len(reference), 3) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column
}

func (g *grid) value() (string, error) {
	c, inline := g.cell, g.inline.take()
	switch c.kind {
	case "inlineStr":
		return inline, nil
	case "s":
		i, err := strconv.Atoi(c.value)
		if err != nil || i < 0 || i >= len(g.book.strings) {
			return "", errors.New("the text of the cell is missing from the workbook")
		}
		return g.book.strings[i], nil
	case "b":
		return strings.ToUpper(strconv.FormatBool(c.value == "1")), nil
	case "", "n":
		return g.number()
	}
	return norm.NFC.String(c.value), nil
}

func (g *grid) number() (string, error) {
	if g.cell.value == "" && g.cell.formula {
		return "", errors.New("the formula has no saved value; open the workbook in a spreadsheet and save it")
	}
	// The day number of a date must not pass for the number that was typed.
	if style, err := strconv.Atoi(g.cell.style); err == nil && style >= 0 && style < len(g.book.dates) && g.book.dates[style] && g.cell.value != "" {
		return DatePrefix + g.cell.value, nil
	}
	// Excel saves 1.1 as 1.1000000000000001.
	if number, err := strconv.ParseFloat(g.cell.value, 64); err == nil && strings.ContainsAny(g.cell.value, ".eE") {
		return strconv.FormatFloat(number, 'f', -1, 64), nil
	}
	return g.cell.value, nil
}

func (g *grid) put(value string) error {
	if len(g.rows) == 0 || g.rows[len(g.rows)-1].Number != g.row {
		g.rows = append(g.rows, Row{Number: g.row})
	}
	row := &g.rows[len(g.rows)-1]
	if missing := g.column - len(row.Cells); missing > 0 {
		if g.cells += missing; g.cells > MaxCells {
			return fmt.Errorf("it has more cells than the limit of %d", MaxCells)
		}
		row.Cells = append(row.Cells, make([]string, missing)...)
	}
	row.Cells[g.column-1] = value
	return nil
}
