package reading

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Shown is a reading as a result states it: the member "read". It names no file,
// so that it is the same wherever the files are kept.
type Shown struct {
	Problem string `json:"problem"`
	Format  string `json:"format"`
	// Layout is that of the first table.
	Layout Layout `json:"layout,omitempty"`
	// Direction is "directed" or "undirected", for paths.
	Direction string `json:"direction,omitempty"`
	// Numbers says what a market's numbers are: "values" or "costs".
	Numbers string       `json:"numbers,omitempty"`
	Counts  Counts       `json:"counts"`
	Tables  []ShownTable `json:"tables,omitempty"`
}

// Count is how many of some things were read.
type Count struct {
	N           int
	Thing, Many string
}

// Counts is an object in JSON, with its members in order.
type Counts []Count

// MarshalJSON implements json.Marshaler.
func (counts Counts) MarshalJSON() ([]byte, error) {
	var members []string
	for _, c := range counts {
		members = append(members, fmt.Sprintf("%q:%d", c.Many, c.N))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// ShownTable is the reading of one table.
type ShownTable struct {
	Holds  string `json:"holds,omitempty"`
	Layout Layout `json:"layout"`
	// Header is its line, or 0 if there is none.
	Header  int           `json:"header"`
	Columns []ShownColumn `json:"columns,omitempty"`
	LeftOut []Omission    `json:"left_out,omitempty"`
	// MoreLeftOut counts those omissions that LeftOut has no room for.
	MoreLeftOut int `json:"more_left_out,omitempty"`
	// Notes are the rest of the reading, in words.
	Notes []string `json:"notes,omitempty"`
}

// ShownColumn is a column, numbered from 1, or a run of them with one role.
type ShownColumn struct {
	Column  int    `json:"column"`
	Through int    `json:"through,omitempty"`
	Heading string `json:"heading,omitempty"`
	Role    Role   `json:"role"`
}

// Shown returns the reading, once the table has been read.
func (t *Table) Shown() ShownTable {
	shown := ShownTable{Holds: t.Holds, Layout: t.Layout, Header: t.Header.Line, LeftOut: t.LeftOut, Notes: t.notes()}
	slices.SortStableFunc(shown.LeftOut, func(a, b Omission) int { return cmp.Compare(a.Line, b.Line) })
	const room = 100
	if more := len(t.LeftOut) - room; more > 0 {
		shown.LeftOut, shown.MoreLeftOut = t.LeftOut[:room], more
	}
	columns := slices.Clone(t.Columns)
	for _, i := range t.Entries {
		columns = append(columns, Column{i, choose(t.Problem == "paths", Weight, Value)})
	}
	if t.Beyond > 0 {
		widest := 0
		for _, row := range t.Rows {
			widest = max(widest, len(row.Cells))
		}
		for i := t.Beyond; i < widest; i++ {
			columns = append(columns, Column{i, t.Rest})
		}
	}
	// Choices that are out of order stay in the order in which they count.
	place := func(c Column) int { return choose(c.Role == Choices, t.At(Choices), c.Index) }
	slices.SortStableFunc(columns, func(a, b Column) int { return cmp.Compare(place(a), place(b)) })
	for _, c := range columns {
		last := len(shown.Columns) - 1
		if last >= 0 && c.Role != Ignore && shown.Columns[last].Role == c.Role && max(shown.Columns[last].Column, shown.Columns[last].Through) == c.Index {
			shown.Columns[last].Through, shown.Columns[last].Heading = c.Index+1, ""
			continue
		}
		shown.Columns = append(shown.Columns, ShownColumn{Column: c.Index + 1, Heading: t.Header.At(c.Index), Role: c.Role})
	}
	return shown
}

func (t *Table) notes() (notes []string) {
	note := func(holds bool, text string) {
		if holds {
			notes = append(notes, text)
		}
	}
	ranked := t.Holds != "" && (t.Layout == Matrix || t.At(Value) >= 0)
	note(t.Attribute != "", "the weight is the attribute "+t.Attribute)
	note(t.Positions != nil, "links name jobs by row number")
	note(t.Parents != nil, "a summary task takes no time and ends with its last task")
	note(ranked && t.Descending, "the highest value is best")
	note(ranked && !t.Descending, "the lowest value is best")
	note(t.At(Priority) >= 0 && t.LastFirst, "the highest priority comes first")
	note(t.At(Priority) >= 0 && !t.LastFirst, "the lowest priority comes first")
	note(t.Seats.Cells != nil, fmt.Sprintf("line %d holds the seats", t.Seats.Line))
	return notes
}

// String is the reading in one line.
func (s *Shown) String() string {
	var facts []string
	for _, c := range s.Counts {
		facts = append(facts, strconv.Itoa(c.N)+" "+choose(c.N == 1, c.Thing, c.Many))
	}
	if fact := cmp.Or(s.Direction, s.Numbers); fact != "" {
		facts = append(facts, fact)
	}
	parts := []string{fmt.Sprintf("read as %s (%s)", s.Problem, strings.Join(facts, ", "))}
	if len(s.Tables) == 0 {
		return parts[0] + " in the format " + s.Format
	}
	for _, t := range s.Tables {
		parts = append(parts, t.String())
	}
	return strings.Join(parts, "; ")
}

// listed is the most columns or omissions that the line names.
const listed = 12

func (t ShownTable) String() string {
	var roles, omitted []string
	for _, c := range t.Columns {
		roles = append(roles, string(c.Role)+"="+cmp.Or(c.Heading, span(c.Column, c.Through)))
	}
	for _, o := range t.LeftOut {
		omitted = append(omitted, fmt.Sprintf("line %s (%s)", span(o.Line, o.Through), o.As))
	}
	line := strings.TrimSpace(t.Holds + " as " + string(t.Layout))
	if t.Holds == "" {
		line = "layout " + string(t.Layout)
	}
	if t.Header == 0 && t.Layout != Stream {
		line += " with no header"
	}
	if roles != nil {
		line += ": " + few(roles, 0)
	}
	if omitted != nil {
		line += "; without " + few(omitted, t.MoreLeftOut)
	}
	return strings.Join(append([]string{line}, t.Notes...), "; ")
}

func span(first, last int) string {
	if last == 0 {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d-%d", first, last)
}

func few(list []string, more int) string {
	if len(list) > listed {
		return fmt.Sprintf("%s and %d more", strings.Join(list[:listed], ", "), len(list)-listed+more)
	}
	return strings.Join(list, ", ")
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
