package problem

import (
	"github.com/llp/llp/internal/decimal"
	"github.com/llp/llp/internal/names"
)

// CellKind tells what a Cell holds.
type CellKind uint8

// The kinds of Cell.
const (
	// Null is "nobody" or "no value": null in JSON, empty in CSV.
	Null CellKind = iota
	// Absent is a Null whose key a JSON object leaves out.
	Absent
	// Text is the user's text, or ours.
	Text
	// Numeric is an exact number.
	Numeric
)

// Cell is one value in an answer.
type Cell struct {
	Kind   CellKind
	Text   string
	Number decimal.Number
}

// TextCell returns a Cell of text.
func TextCell(text string) Cell { return Cell{Kind: Text, Text: text} }

// NumberCell returns the Cell for units / 10^places.
func NumberCell(units int64, places int) Cell {
	return Cell{Kind: Numeric, Number: decimal.Number{Units: units, Places: places}}
}

// Field is a member of a JSON result beside "values". It is an object when Keys
// is set, else a list when List is not nil, else the single Value.
type Field struct {
	Name  string
	Keys  *names.List
	At    func(key int) Cell
	List  []string
	Value Cell
	// Accept judges a saved form of this field, which has the same shape. It is
	// set where several forms are right, such as the parents in a tie; where it
	// is nil the saved form must equal this one.
	Accept func(saved Field) error
}

// Answer is a solution in the user's terms. Cells are computed on demand, so an
// answer with a million rows is written without being held.
type Answer struct {
	Fields []Field
	// Columns, Rows and Cell are the table for people, and for CSV.
	Columns []string
	Rows    int
	Cell    func(row, column int) Cell
	// Summary is sentences that follow the table. They hold the user's text.
	Summary []string
}
