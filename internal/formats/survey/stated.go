package survey

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// hasStated says whether the user has named a column by its heading, and a row has all such.
func (s *Sheet) hasStated(row table.Row) bool {
	named := false
	for _, stated := range s.stated {
		if _, ok := locate(table.Row{}, stated.Column, max(widest(s.Peek(lookahead)), row.Width)); !ok {
			if _, named = locate(row, stated.Column, len(row.Cells)); !named {
				return false
			}
		}
	}
	return named
}

// giveStated gives the roles that the user has stated.
func (s *Sheet) giveStated() error {
	width := s.width
	for _, row := range s.sample {
		width = max(width, row.Width)
	}
	for _, stated := range s.stated {
		flag := s.flagOf(stated.Role)
		columns, ok := locate(s.Header, stated.Column, width)
		if byHeading := slices.Index(s.Header.Cells, stated.Column); byHeading >= 0 && ok && !slices.Equal(columns, []int{byHeading}) {
			if flag == "--weight" {
				columns = []int{byHeading}
			} else {
				s.File.Warnf(s.Header.Line, "%s=%s is read as a column's number; the column with that heading is %s %[1]s=%[4]d", stated.Role, stated.Column, flag, byHeading+1)
			}
		}
		switch {
		case !ok && s.Header.Cells == nil:
			return input.Errorf(flag, "%s has no header with %q in it, and its rows have %d cells; a column is a heading, or its number from 1", s.File.Name, stated.Column, width)
		case !ok:
			return input.Errorf(flag, "%s; the header is %s", names.Of(s.Header.Cells...).Unknown(stated.Column, "one column of "+s.File.Name), s.Show(s.Header))
		}
		for _, column := range columns {
			if slices.Contains(s.Columns, reading.Column{Index: column, Role: stated.Role}) {
				continue
			}
			if err := s.checkStated(stated.Role, column); err != nil {
				return err
			}
			s.give(stated.Role, column)
		}
	}
	return nil
}

func (s *Sheet) flagOf(role reading.Role) string {
	switch {
	case role == reading.Priority:
		return "--priority"
	case role == reading.Weight && s.opts.Weight != "":
		return "--weight"
	}
	return "--columns"
}

// checkStated refuses two columns for one role, and two roles for one column.
func (s *Sheet) checkStated(role reading.Role, column int) error {
	// These order the rows, which a column of names may do as well.
	shares := func(role reading.Role) bool { return role == reading.Level || role == reading.Priority }
	for _, given := range s.Columns {
		switch {
		case given.Index == column && !shares(role) && !shares(given.Role):
			return input.Errorf(s.flagOf(role), "the column %s of %s cannot be both %q and %q", s.ColumnName(column), s.File.Name, given.Role, role)
		case given.Role == role && !role.Repeats() && s.Layout != reading.Matrix:
			return input.Errorf(s.flagOf(role), "only one column of %s can be %q", s.File.Name, role)
		}
	}
	return nil
}

// locate returns the columns that the user means by a number, a heading, a span of
// numbers, or a list of those. The word "none" is no column.
func locate(header table.Row, name string, width int) (columns []int, ok bool) {
	if n, ok := text.Digits(name); ok && n >= 1 && n <= width {
		return []int{n - 1}, true
	}
	if i := slices.IndexFunc(header.Cells, func(heading string) bool { return name != "" && strings.EqualFold(heading, name) }); i >= 0 {
		return []int{i}, true
	}
	if spans, ok := table.ParseSpans(name); ok && every(spans, func(span [2]int) bool { return span[0] <= width }) {
		for _, span := range spans {
			for n := span[0]; n <= min(span[1], width); n++ {
				columns = append(columns, n-1)
			}
		}
		return columns, true
	}
	// The unit in brackets may be left off, unless it is what tells two columns apart.
	alike := func(heading string) bool { return cell.Word(heading) != "" && cell.Word(heading) == cell.Word(name) }
	if count(header.Cells, alike) == 1 && !strings.ContainsAny(name, "([") {
		return []int{slices.IndexFunc(header.Cells, alike)}, true
	}
	if first, rest, listed := strings.Cut(name, ","); listed {
		columns, ok = locate(header, strings.TrimSpace(first), width)
		more, found := locate(header, strings.TrimSpace(rest), width)
		return append(columns, more...), ok && found
	}
	return nil, name == "none"
}
