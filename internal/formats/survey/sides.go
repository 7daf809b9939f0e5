package survey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
)

// Sides works out the readings of the proposers' sheet, the receivers', and perhaps
// the supervisors'. Each is evidence for the others, since it lists their names.
func Sides(problem string, sheets []*Sheet) error {
	proposers, receivers := sheets[0], sheets[1]
	if column, desc := cutOrder(proposers.opts.Priority); column != "" {
		proposers.stated, proposers.LastFirst = append(proposers.stated, reading.Stated{Role: reading.Priority, Column: column}), desc
	}
	all := make([][]table.Row, len(sheets))
	for k, s := range sheets {
		s.Problem, s.Holds, s.Layout = problem, []string{"proposers", "receivers", "supervisors"}[k], reading.Lists
		var err error
		if all[k], err = s.PeekAll(); err != nil {
			return err
		}
		s.cutColons(all[k])
	}
	if proposers.opts.Layout == string(reading.Matrix) && !proposers.opts.Scores && !proposers.opts.Ranks {
		return input.Errorf("--layout", "a matrix holds ranks or scores; give --ranks if 1 is best, or --scores if the highest is")
	}
	matrices := []bool{proposers.isMatrix(nil), false, false}
	matrices[1] = matrices[0] && receivers.isMatrix(all[0])
	// The headers come first, while all the rows are still there to be asked.
	headers := make([]int, len(sheets))
	for k, s := range sheets {
		if !matrices[k] {
			headers[k] = s.listsHeader(mentions(all[either(k == 0 || k == 2, 1, 0)], matrices[0] && k == 1))
		}
	}
	for k, s := range sheets {
		var err error
		if s.Descending = s.opts.Scores; matrices[k] {
			err = s.matrix(reading.Name)
		} else {
			err = s.listsFrame(headers[k], len(sheets) == 3)
		}
		if err != nil {
			return err
		}
	}
	return matchSides(sheets)
}

// cutColons parts the name from the first choice, where every row begins as in "ann: north".
func (s *Sheet) cutColons(rows []table.Row) {
	if s.Delimiter == 0 || !every(rows, func(row table.Row) bool { return strings.Contains(row.Cells[0]+" ", ": ") }) || isListsHeader(rows[0]) && !isLabel(rows[0].Cells[0]) {
		return
	}
	for k, row := range rows {
		name, choice, _ := strings.Cut(row.Cells[0]+" ", ": ")
		if rows[k].Cells[0] = name; choice != "" {
			rows[k].Cells = slices.Insert(row.Cells, 1, strings.TrimSpace(choice))
		}
	}
}

// cutOrder parts a value of --priority into its column and whether the highest comes first.
func cutOrder(priority string) (column string, descending bool) {
	if at := strings.LastIndexByte(priority, ':'); at > 0 && cell.OneOf(strings.ToLower(priority[at+1:]), "desc asc") {
		return priority[:at], strings.EqualFold(priority[at+1:], "desc")
	}
	return priority, false
}

// isMatrix says whether a sheet is a matrix of scores or ranks. The receivers' sheet
// is given the rows of the proposers', which is one.
func (s *Sheet) isMatrix(proposers []table.Row) bool {
	rows := s.Peek(lookahead)
	rows = rows[s.titles(rows):]
	first, below := rows[0], sampled(rows[1:])
	// Cells such as "1st choice" say that they are ranks, with no flag.
	worded := proposers == nil && len(below) > 0 && !slices.ContainsFunc(first.Cells, func(c string) bool { return cell.Rank(c) > 0 }) && every(below, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, among("1st 1stchoice firstchoice 1stpreference firstpreference"))
	})
	if !s.opts.Scores && !s.opts.Ranks && !worded || s.opts.Layout == string(reading.Rows) || s.said(reading.Choices) && s.opts.Layout == "" {
		return false
	}
	if left := indent(rows); s.opts.Layout == "" && len(first.Cells) > left+2 && (isPairHeader(first) || len(first.Cells) == left+3) && repeats(columnOf(below, left)) && idLike(columnOf(below, left+1)) {
		return false
	} else if proposers == nil {
		return true
	} else if hasHeading(first, capacityHeadings) || s.said(reading.Capacity) || isPairHeader(first) && mostlyWords(columnOf(below, left+1)) {
		return false
	}
	// A matrix has the proposers' names down its side, and a sheet of lists has the receivers'.
	down := columnOf(below, indent(rows))
	across := slices.ContainsFunc(proposers[:min(len(proposers), 3)], func(row table.Row) bool {
		return mostlyWords(down) && overlap(row.Cells[1:], append(down, first.Cells[0]))
	})
	return !across || len(first.Cells) > 1 && overlap(first.Cells[1:], columnOf(proposers, indent(proposers))) && numbers(columnOf(below, indent(rows)+1)) && !hasValue(first) ||
		overlap(down, columnOf(proposers, indent(proposers)))
}

// mentions returns a test of whether a name is in a sheet, below what looks like its header unless that counts too.
func mentions(rows []table.Row, header bool) func(string) bool {
	if at := slices.IndexFunc(rows[:min(len(rows), lookahead)], isListsHeader); at >= 0 && at+1 < len(rows) && !header {
		rows = rows[at+1:]
	}
	return func(name string) bool {
		name = text.ID(name)
		isName := func(c string) bool { return len(c) == len(name) && strings.EqualFold(c, name) }
		return name != "" && slices.ContainsFunc(rows, func(row table.Row) bool {
			return slices.ContainsFunc(row.Cells, func(c string) bool {
				return isName(text.ID(c)) || len(c) > len(name) && strings.Contains(c, name) && slices.ContainsFunc(cell.List(nil, c, func(string) bool { return false }), isName)
			})
		})
	}
}

func isListsHeader(row table.Row) bool {
	cells := row.Cells[firstFilled(row):]
	return isLabel(cells[0]) || len(cells) > 1 && len(cells) < 6 && every(cells, isKnownHeading) || slices.ContainsFunc(cells[1:min(len(cells), lookahead)], func(c string) bool {
		return !table.IsValue(c) && (isCapacity(c) || cell.Rank(c) >= 0)
	})
}

// listsHeader passes a title, and returns which of the next rows is the header, or -1.
// A word that the other sheet mentions is a name, whatever it looks like.
func (s *Sheet) listsHeader(mentioned func(string) bool) int {
	isData := func(row table.Row) bool {
		first := firstFilled(row)
		if hasHeading(row, capacityHeadings) && !mentioned(row.Cells[first]) {
			return false
		}
		return mentioned(row.Cells[first]) && (!isLabel(row.Cells[first]) || len(row.Cells) == first+1 || !every(row.Cells[first+1:], isKnownHeading)) ||
			!isLabel(row.Cells[first]) && slices.ContainsFunc(row.Cells[:min(len(row.Cells), first+4)], func(c string) bool { return (first == 0 || !isWhole(c)) && mentioned(c) })
	}
	at, rows := s.headerAt(isListsHeader), s.Peek(lookahead)
	if s.opts.Header == "no" || at >= 0 && (s.hasStated(rows[at]) || !isData(rows[at]) && (at == 0 || rows[at].Gap || !isData(rows[at-1]))) {
		return at
	}
	for len(rows) > 1 && !s.exact && isTitle(rows[0], rows[1]) && !isData(rows[0]) {
		s.File.Warnf(rows[0].Line, "%s is taken for a title; if it is a name, give %s", s.Show(rows[0]), s.linesFlag("%d-", rows[0].Line))
		s.skip(1, "title")
		rows = rows[1:]
	}
	first := rows[0]
	if s.opts.Header == "yes" || first.Cells[0] == "" && indent(rows) == 0 {
		return 0
	}
	if len(rows) == 1 || len(first.Cells) == 1 {
		return -1
	}
	strange := (len(first.Cells) > 2 || !hasValue(first)) && !isData(first) && (isData(rows[1]) || slices.ContainsFunc(rows[1].Cells[:min(len(rows[1].Cells), lookahead/4)], mentioned))
	aboveNumbers := !hasValue(first) && len(rows) > 2 && allWhole(columnOf(rows[1:], len(first.Cells)-1)) && repeats(columnOf(rows, 0))
	// Where the names are numbers, the other sheet mentions the numbers of a header too.
	tail, name := first.Cells[max(len(first.Cells)-2, 1):], firstFilled(first)
	numbered := isRun(tail) && len(tail) == 2 && wholes(tail)[1] < len(first.Cells) && !isWhole(first.Cells[name]) &&
		(mostlyWords(columnOf(rows[1:], len(first.Cells)-2)) || !mentioned(first.Cells[name]) && mentioned(rows[1].At(name)))
	if strange || aboveNumbers || numbered {
		if s.stated == nil {
			s.File.Warnf(first.Line, "%s is taken for a header; if it is data, give --header no", s.Show(first))
		}
		return 0
	}
	return -1
}

// isTitle tells a title from the row of someone who lists nobody.
func isTitle(row, next table.Row) bool {
	return len(row.Cells) == 1 && (next.Gap || strings.Count(row.Cells[0], " ") > strings.Count(next.At(0), " "))
}

// listsFrame takes the header, the rows, and the columns that their headings alone settle.
func (s *Sheet) listsFrame(header int, supervised bool) error {
	for k, stated := range s.stated {
		if role, ok := map[reading.Role]reading.Role{reading.ID: reading.Name, reading.Bidder: reading.Name, reading.Item: reading.Choices}[stated.Role]; ok {
			s.stated[k].Role = role
		} else if !cell.OneOf(string(stated.Role), "name choices capacity supervisor value priority ignore") {
			return input.Errorf("--columns", "%s is a sheet of choices, whose roles are name, choices, value, capacity, supervisor and ignore, not %q", s.File.Name, stated.Role)
		} else if stated.Role == reading.Supervisor && s.position == 2 {
			s.stated[k].Role = reading.Name
		}
	}
	if err := s.takeHeader(header); err != nil {
		return err
	}
	if len(s.sample) == 0 {
		return s.File.Errorf(s.Header.Line, "the sheet has a header but no names below it")
	}
	if s.Header.Cells != nil {
		s.width = len(s.Header.Cells)
	}
	if s.byHeading(reading.Capacity, capacityHeadings); s.position > 0 && s.open(reading.Capacity) {
		s.give(reading.Capacity, firstOf(s.free(s.headed(isCapacity), s.holds(numbers))))
	}
	if s.position == 0 && s.At(reading.Capacity) >= 0 {
		return s.Errorf(s.Header.Place(s.At(reading.Capacity)), "only receivers have a capacity; the proposers' sheet comes first, then the receivers', and --columns is given once for each")
	}
	if s.position == 1 && supervised && s.open(reading.Supervisor) {
		s.give(reading.Supervisor, firstOf(s.free(s.headed(naming(supervisorHeadings)))))
	}
	capacity := s.At(reading.Capacity)
	// Anyone may list nobody, so a lone text is a remark only at the end, or if it is a sentence.
	err := s.load(func(row table.Row) bool {
		if isLoneText(row) && row.Line != s.sample[0].Line {
			apart := row.Gap && len(s.sample) > 1 && !s.sample[1].Gap
			return !apart && strings.Count(row.Cells[len(row.Cells)-1], " ") < 4
		}
		return cell.Numeric(row.At(capacity))
	}, s.left)
	return cmp.Or(err, s.checkHeadings())
}

// matchSides finds each sheet's names and choices, by what the other sheets hold.
func matchSides(sheets []*Sheet) error {
	proposers, receivers := sheets[0], sheets[1]
	for _, pair := range [][2]int{{1, 0}, {0, 1}, {2, 1}}[:len(sheets)] {
		if s := sheets[pair[0]]; s.Layout != reading.Matrix {
			if err := s.nameSide(sheets[pair[1]]); err != nil {
				return err
			}
		}
	}
	if len(sheets) == 3 && receivers.At(reading.Supervisor) < 0 {
		known := receivers.opts.Finder(sheets[2].Names)
		if receivers.give(reading.Supervisor, firstOf(receivers.free(receivers.holds(func(cells []string) bool { return 2*count(cells, known.Has) > len(cells) })))); receivers.At(reading.Supervisor) < 0 {
			return receivers.needs(reading.Supervisor)
		}
		receivers.guessed(reading.Supervisor)
	}
	for k, s := range sheets {
		others := proposers.Names
		if k == 0 {
			others = either(receivers.Layout == reading.Matrix, receivers.Across, receivers.Names)
		}
		if s.Layout == reading.Matrix {
			s.doubtRanks()
		} else if err := s.choices(s.opts.Finder(others)); err != nil {
			return err
		}
	}
	if proposers.Layout == reading.Lists && slices.Equal(proposers.Header.Cells, receivers.Header.Cells) && len(proposers.Header.Cells) > 2 &&
		allWhole(proposers.Header.Cells[1:]) && proposers.opts.Layout == "" && !among("id name no")(proposers.Header.Cells[0]) {
		proposers.File.Warnf(proposers.Header.Line, "the rows are read as lists of choices, though both sheets have the same header; for two matrices, give --ranks or --scores, or --layout rows to confirm")
	}
	return nil
}
