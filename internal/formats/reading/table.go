// Package reading says how a table is to be read: its problem, its layout, its
// header, and the role of every column and row. Package survey works a reading
// out, package sheets follows it, and every result shows it.
package reading

import (
	"iter"
	"slices"
	"strconv"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// Layout is how a table's cells are arranged.
type Layout string

// The layouts.
const (
	// Rows has a row for each edge, job, pair or listing.
	Rows Layout = "rows"
	// Lists has a row for each name, with all of its choices.
	Lists Layout = "lists"
	// Matrix has a cell for each pair.
	Matrix Layout = "matrix"
	// Stream has a size n, and then n x n numbers in lines of any length.
	Stream Layout = "stream"
)

// Column gives a role to the cell at Index, from 0, of every row.
type Column struct {
	Index int
	Role  Role
}

// Omission is lines that are not data, and what they are instead.
type Omission struct {
	Line int `json:"line"`
	// Through is the last of several lines.
	Through int    `json:"through,omitempty"`
	As      string `json:"as"`
}

// Table is one table with its reading.
type Table struct {
	*table.Reader
	Problem string
	// Holds says which of an instance's several sheets this is, such as "proposers".
	Holds  string
	Layout Layout
	// Header has no cells if there is none. Its cell i is above cell i of the rows.
	Header table.Row
	// Columns has every column but those of a matrix. Choices are best first.
	Columns []Column
	// Entries are the columns of a matrix, in order.
	Entries []int
	// Beyond, unless it is 0, is the column from which all cells have the role Rest.
	Beyond int
	Rest   Role

	// Rows are the rows of data. A list of edges or a stream has them in Each instead,
	// since it need not be held; a row's cells are then valid only until the next.
	Rows []table.Row
	Each iter.Seq[table.Row]
	// Names are the names that the rows have, each once, and Across those of Entries.
	Names, Across *names.List
	// LeftOut is every other row but the header.
	LeftOut []Omission

	// Counts is what the line CountsLine declares above the edges: the vertices and
	// then the edges, or one number that may be either. For a stream it is the size.
	Counts     []int
	CountsLine int
	// Undirected says that every edge goes both ways.
	Undirected bool
	// YesIsBoth says that "yes" in the column of directions means both ways.
	YesIsBoth bool
	// Attribute is the key of the weight, if its column holds attributes in braces.
	Attribute string
	// Positions, if links name jobs by the number of their row, has that number for each of Rows.
	Positions []int
	// Unit is the unit of time that the heading of the durations names.
	Unit string
	// Parents, if some of Rows are summary tasks, has the one above each row, or -1.
	Parents []int
	// Descending says that the highest value is best, and LastFirst that the highest priority is.
	Descending, LastFirst bool
	// Seats is the row of a matrix that holds each column's seats, if it has cells.
	Seats table.Row

	// warned counts the warnings about rows, by their wording.
	warned map[string]int
}

// At returns the first column that has the role, or -1.
func (t *Table) At(role Role) int {
	for _, c := range t.Columns {
		if c.Role == role {
			return c.Index
		}
	}
	return -1
}

// All returns the columns that have the role.
func (t *Table) All(role Role) (columns []int) {
	for _, c := range t.Columns {
		if c.Role == role {
			columns = append(columns, c.Index)
		}
	}
	return columns
}

// ColumnName is a column's heading in quotes, or else its number.
func (t *Table) ColumnName(i int) string {
	if t.Header.At(i) == "" {
		return strconv.Itoa(i + 1)
	}
	return text.Quote(t.Header.At(i))
}

// WarnRow warns of a row, unless a few others have had the same warning.
func (t *Table) WarnRow(row table.Row, format string, args ...any) {
	const enough = 5
	if t.warned == nil {
		t.warned = map[string]int{}
	}
	if t.warned[format]++; t.warned[format] <= enough {
		t.File.Warnf(row.Line, format, args...)
	} else if t.warned[format] == enough+1 {
		t.File.Warnf(row.Line, "the same goes for this row, and perhaps for more below")
	}
}

// Omit notes that a line is not data.
func (t *Table) Omit(line int, as string) {
	if last := len(t.LeftOut) - 1; last >= 0 && t.LeftOut[last].As == as && max(t.LeftOut[last].Line, t.LeftOut[last].Through) == line-1 {
		t.LeftOut[last].Through = line
		return
	}
	t.LeftOut = append(t.LeftOut, Omission{Line: line, As: as})
}

// Links returns the reader of a plan's links, which name jobs by row or else by one of some names.
func (t *Table) Links(jobs *cell.Names) *cell.Links {
	links := &cell.Links{Find: t.byPosition, Numbers: t.Numbers, Semicolons: t.Delimiter == ';'}
	if t.Positions == nil {
		links.Find, links.Loose = jobs.List.Find, jobs.Find
	}
	return links
}

func (t *Table) byPosition(name string) (int, bool) {
	position, _ := text.Digits(name)
	return slices.BinarySearch(t.Positions, position)
}
