package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// side is one sheet of ranked lists: a name, perhaps a capacity, and choices.
type side struct {
	*sheet
	rows           []table.Row
	names          *names.List
	header         table.Row
	name, capacity int   // columns; capacity is -1 if there is none
	choices        []int // columns, best first; all that lie beyond the header follow
	beyond         int
	others         []int // columns that are left out and might matter
}

func readLists(proposerSheet, receiverSheet *sheet) (problem.Instance, error) {
	proposers, receivers := &side{sheet: proposerSheet}, &side{sheet: receiverSheet}
	var err error
	for _, s := range []*side{proposers, receivers} {
		if s.rows, err = s.All(); err != nil {
			return nil, err
		}
	}
	ofProposers, ofReceivers := mentions(proposers.rows), mentions(receivers.rows)
	if err := cmp.Or(proposers.start(ofReceivers), receivers.start(ofProposers)); err != nil {
		return nil, err
	}
	if proposers.capacity >= 0 {
		return nil, proposers.Errorf(proposers.header.Place(proposers.capacity), "only receivers have a capacity; the proposers' sheet comes first, then the receivers'")
	}
	receivers.findUnnamedCapacity(proposers.names)
	proposers.warnLeftOut(proposers.header, proposers.others)
	receivers.warnLeftOut(receivers.header, receivers.others, receivers.seatsAdvice()...)
	in := &marriage.Instance{Proposers: proposers.names, Receivers: receivers.names}
	if in.Choices, err = proposers.lists(receivers.names, "a receiver"); err != nil {
		return nil, err
	}
	if in.Rankings, err = receivers.lists(proposers.names, "a proposer"); err != nil {
		return nil, err
	}
	in.Capacity = slices.Repeat([]int{1}, len(receivers.rows))
	for z, row := range receivers.rows {
		if row.At(receivers.capacity) != "" {
			if in.Capacity[z], err = receivers.seats(row, receivers.capacity); err != nil {
				return nil, err
			}
		}
	}
	return in, receivers.Check()
}

// mentions returns a test of whether a name is in any row below what looks like a header.
func mentions(rows []table.Row) func(string) bool {
	if at := headerOfLists(rows); at >= 0 && at+1 < len(rows) {
		rows = rows[at+1:]
	}
	return func(name string) bool {
		name = text.ID(name)
		return name != "" && slices.ContainsFunc(rows, func(row table.Row) bool {
			return slices.ContainsFunc(row.Cells, func(cell string) bool { return text.ID(cell) == name })
		})
	}
}

// rank returns the number in a heading such as "Choice 2" or "2nd", 0 for one
// such as "Choices", and -1 for a heading that is not of a choice.
func rank(cell string) int {
	const ordinals = "first second third fourth fifth sixth seventh eighth ninth tenth"
	word := heading(cell)
	for i, ordinal := range strings.Fields(ordinals) {
		if rest, ok := strings.CutPrefix(word, ordinal); ok {
			word = strconv.Itoa(i+1) + "th" + rest
		}
	}
	from := max(strings.IndexAny(word, "0123456789"), 0)
	rest := strings.TrimLeft(word[from:], "0123456789")
	number, _ := text.Digits(word[from : len(word)-len(rest)])
	if from == 0 && number > 0 && oneOf(rest, "st nd rd th") {
		return number
	}
	for _, stem := range []string{"choice", "pref", "rank", "option", "pick", "wish", "priority"} {
		if strings.Contains(word, stem) {
			return number
		}
	}
	return -1
}

func isCapacity(cell string) bool { return oneOf(heading(cell), capacityHeadings) }

// headerOfLists returns the first row that is a header by its words, or -1.
func headerOfLists(rows []table.Row) int {
	return slices.IndexFunc(rows[:min(len(rows), lookahead)], func(row table.Row) bool {
		cells := row.Cells[firstFilled(row):]
		return len(cells) > 1 && slices.ContainsFunc(cells[1:], func(cell string) bool { return isCapacity(cell) || rank(cell) >= 0 }) || isLabel(cells[0])
	})
}

// start finds the header and the names. A word that the other sheet mentions is
// a name, whatever it looks like.
func (s *side) start(mentioned func(string) bool) error {
	isData := func(row table.Row) bool {
		first := firstFilled(row)
		return mentioned(row.Cells[first]) || !isLabel(row.Cells[first]) && slices.ContainsFunc(row.Cells[:min(len(row.Cells), first+4)], mentioned)
	}
	at := headerOfLists(s.rows)
	if at >= 0 && isData(s.rows[at]) || at > 0 && !s.rows[at].Gap && isData(s.rows[at-1]) {
		at = -1
	}
	if at < 0 && s.opts.Header != "no" {
		for len(s.rows) > 1 && isTitle(s.rows[0], s.rows[1]) && !isData(s.rows[0]) {
			s.File.Warnf(s.rows[0].Line, "%s is taken for a title", s.show(s.rows[0]))
			s.rows = s.rows[1:]
		}
		if first := s.rows[0]; s.opts.Header == "yes" || first.Cells[0] == "" && margin(s.rows) == 0 {
			at = 0
		} else if len(first.Cells) > 2 && len(s.rows) > 1 && !isData(first) && isData(s.rows[1]) {
			at = 0
			s.File.Warnf(first.Line, "%s is taken for a header, since the other sheet has none of its names", s.show(first))
		}
	}
	s.name, s.capacity = margin(s.rows), -1
	s.beyond = s.name + 1
	if at >= 0 && s.opts.Header != "no" {
		if s.header, s.rows = s.rows[at], s.rows[at+1:]; len(s.rows) == 0 {
			return s.File.Errorf(s.header.Line, "the sheet has a header but no names below it")
		}
		s.readHeader()
		if last := s.rows[len(s.rows)-1]; s.capacity >= 0 && !isData(last) {
			s.rows = s.withoutTotal(s.rows, s.name, s.capacity)
		}
	}
	var err error
	s.names, err = s.rowNames(s.rows, s.name)
	return cmp.Or(s.checkHeadings(s.header, []int{s.capacity}), err)
}

// isTitle tells a title from the row of someone who lists nobody.
func isTitle(row, next table.Row) bool {
	return len(row.Cells) == 1 && (next.Gap || strings.Count(row.Cells[0], " ") > strings.Count(next.At(0), " "))
}

// readHeader finds the columns. Once some headings are those of choices, a
// column with another heading is not one.
func (s *side) readHeader() {
	cells := s.header.Cells
	left := min(margin(s.rows), firstFilled(s.header))
	s.capacity, s.beyond = slices.IndexFunc(cells, isCapacity), len(cells)
	other := func(i int) bool { return i >= left && i != s.capacity && rank(cells[i]) < 0 }
	s.name = -1
	for i, cell := range cells {
		if other(i) && (s.name < 0 || isLabel(cell) && !isLabel(cells[s.name]) && cells[s.name] != "") {
			s.name = i
		}
	}
	s.name = max(s.name, left)
	ranked := slices.ContainsFunc(cells, func(cell string) bool { return rank(cell) >= 0 })
	for i := left; i < len(cells); i++ {
		switch {
		case i == s.name || i == s.capacity:
		case ranked && other(i) && cells[i] != "" && !table.IsNumber(cells[i]):
			if !describes(cells[i]) {
				s.others = append(s.others, i)
			}
		default:
			s.choices = append(s.choices, i)
		}
	}
	position := func(i int) int {
		if n, ok := text.Whole(cells[i]); ok {
			return n
		}
		return rank(cells[i])
	}
	if !slices.ContainsFunc(s.choices, func(i int) bool { return position(i) <= 0 }) {
		slices.SortStableFunc(s.choices, func(a, b int) int { return cmp.Compare(position(a), position(b)) })
	}
}

// findUnnamedCapacity takes the second column of a sheet with no header for
// capacities if it is all whole numbers and the proposers' names are not.
func (s *side) findUnnamedCapacity(proposers *names.List) {
	if s.header.Cells != nil {
		return
	}
	for i := range proposers.Len() {
		if _, ok := text.Whole(proposers.At(i)); ok {
			return
		}
	}
	if !slices.ContainsFunc(s.rows, func(row table.Row) bool { return !table.IsNumber(row.At(s.beyond)) }) {
		s.capacity, s.beyond = s.beyond, s.beyond+1
	}
}

// seatsAdvice speaks of a column that is left out and may be the capacities, if nothing else gives them.
func (s *side) seatsAdvice() []string {
	if s.capacity >= 0 || s.opts.Capacity != "" {
		return nil
	}
	var whole []string
	for _, i := range s.others {
		cells := slices.DeleteFunc(columnOf(s.rows, i), func(cell string) bool { return cell == "" })
		if len(wholes(table.Row{Cells: cells})) > 0 {
			whole = append(whole, columnName(s.header, i))
		}
	}
	if whole == nil {
		return nil
	}
	return []string{"each receiver now has 1 seat, so if " + strings.Join(whole, " or ") + ` is the number of seats, head it "capacity"`}
}

// places returns each column's place among the choices, from 1, or 0 if it is not one.
func (s *side) places() func(column int) int {
	places := make([]int, s.beyond)
	for k, column := range s.choices {
		places[column] = k + 1
	}
	return func(column int) int {
		if column < len(places) {
			return places[column]
		}
		return column + 1
	}
}

// lists returns each row's choices among the other side.
func (s *side) lists(others *names.List, role string) ([][]int32, error) {
	lists := make([][]int32, len(s.rows))
	type sighting struct{ row, column int } // from 1
	seen := make([]sighting, others.Len())
	place := s.places()
	var columns []int
	for i, row := range s.rows {
		columns = columns[:0]
		for c, cell := range row.Cells {
			if cell != "" && place(c) > 0 {
				columns = append(columns, c)
			}
		}
		slices.SortFunc(columns, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
		lists[i] = make([]int32, 0, len(columns))
		for _, c := range columns {
			for _, name := range choicesIn(row.At(c), len(columns) == 1 && len(s.choices) <= 1, others) {
				other, ok := others.Find(name)
				if !ok {
					return nil, s.unknown(row, c, name, others, role)
				}
				if first := seen[other]; first.row == i+1 {
					return nil, s.Errorf(row.Place(c), "%q lists %q twice; it is first in column %d", s.names.At(i), name, first.column)
				}
				seen[other], lists[i] = sighting{i + 1, c + 1}, append(lists[i], int32(other))
			}
		}
	}
	return lists, nil
}

// choicesIn returns the names in a cell. Only a row's one cell of choices may
// hold a list, since elsewhere that would be a tie.
func choicesIn(cell string, alone bool, others *names.List) []string {
	if _, ok := others.Find(text.ID(cell)); ok || !alone {
		return []string{text.ID(cell)}
	}
	separator := ","
	if at := strings.IndexAny(cell, ";|>"); at >= 0 {
		separator = cell[at : at+1]
	}
	var list []string
	for name := range strings.SplitSeq(cell, separator) {
		if name = strings.TrimSpace(name); name != "" {
			list = append(list, text.ID(name))
		}
	}
	return list
}

func (s *side) unknown(row table.Row, column int, name string, others *names.List, role string) error {
	complaint := text.NameFault(name)
	if complaint == "" {
		complaint = others.Unknown(name, role)
	}
	switch _, numbered := text.Whole(others.At(0)); {
	case table.IsNumber(name) && !numbered:
		complaint += `; scores need --scores, and capacities the heading "capacity"`
	case s.header.Cells == nil && row.Line == s.rows[0].Line && !strings.Contains(complaint, "did you mean"):
		complaint += "; if the row is a header, give --header yes"
	}
	return s.Errorf(row.Place(column), "%s", complaint)
}
