package survey

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text/table"
)

// couldWeigh says whether a column might hold the weights.
func (s *Sheet) couldWeigh(column int) bool {
	return cell.OneOf(s.word(column), weightHeadings) || !cell.OneOf(s.word(column), "id edgeid edge index key") && table.IsValue(s.first.At(column))
}

// weight finds the column of weights, if there is one.
func (s *Sheet) weight(attribute string) error {
	if s.At(reading.To) < 0 {
		return nil
	}
	if column := firstOf(s.free(func(i int) bool { _, ok := cell.Attributes(s.first.At(i)); return ok })); column >= 0 && s.At(reading.Weight) < 0 {
		return s.attribute(column, attribute)
	}
	s.byHeading(reading.Weight, weightHeadings)
	free, rivals := s.free(), s.free(s.couldWeigh)
	switch declared := s.declared(); {
	case !s.open(reading.Weight) || free == nil:
	case declared != nil && s.Header.Cells == nil: // whose fourth column is a time
		s.give(reading.Weight, free[0])
		for _, i := range free[1:] {
			s.give(reading.Ignore, i)
		}
	case len(free) == 1 && !isEdgeHeader(s.Header) && s.At(reading.Direction) < 0 && !s.said(reading.From, reading.To) && !describes(s.Header.At(free[0])):
		s.give(reading.Weight, free[0])
	case len(rivals) > 1 && (isEdgeHeader(s.Header) || s.said(reading.From, reading.To)):
		return s.Errorf(s.Header.Place(rivals[1]), "%s or %s could be the weight; choose one with --weight", s.ColumnName(rivals[0]), s.ColumnName(rivals[1]))
	case rivals != nil && !s.holds(timestamps)(rivals[0]):
		s.give(reading.Weight, rivals[0])
		s.File.Warnf(s.Header.Line, "the column %s is taken for the weight; --weight COLUMN chooses another, and --weight none makes every edge cost 1", s.ColumnName(rivals[0]))
	}
	if column := s.At(reading.Weight); column >= 0 && !s.said(reading.Weight) && s.holds(timestamps)(column) {
		s.File.Warnf(s.first.Line, "the column %s is taken for the weight, but looks like times; --weight none makes every edge cost 1", s.ColumnName(column))
	}
	return nil
}

// statedAttribute takes the weight out of what is stated, if it is a key in the braces that NetworkX writes.
func (s *Sheet) statedAttribute() (key string) {
	at := slices.IndexFunc(s.stated, func(stated reading.Stated) bool { return stated.Role == reading.Weight })
	if rows := s.Peek(lookahead); at >= 0 && strings.HasPrefix(rows[len(rows)-1].At(2), "{") {
		key, s.stated[at].Column = s.stated[at].Column, "none"
	}
	return key
}

// attribute finds the key of the weight in a column of attributes.
func (s *Sheet) attribute(column int, stated string) error {
	var keys []string
	for _, row := range s.sample {
		pairs, _ := cell.Attributes(row.At(column))
		for _, pair := range pairs {
			if table.IsValue(pair[1]) && !slices.Contains(keys, pair[0]) {
				keys = append(keys, pair[0])
			}
		}
	}
	if stated == "none" {
		s.give(reading.Ignore, column)
		return nil
	}
	s.give(reading.Weight, column)
	if s.Attribute = stated; stated != "" && !isWhole(stated) {
		return nil
	}
	if s.Attribute = "weight"; keys == nil || slices.Contains(keys, "weight") {
		return nil
	}
	known := slices.DeleteFunc(slices.Clone(keys), not(among(weightHeadings)))
	if len(known) != 1 && len(keys) > 1 {
		return s.File.Errorf(s.first.Line, "the attribute %s could be the weight; choose one with --weight, or give --weight none", enumerate(keys, "or"))
	}
	if s.Attribute = append(known, keys...)[0]; len(keys) > 1 || len(known) == 0 {
		s.File.Warnf(s.first.Line, "the attribute %q is taken for the weight; --weight chooses another, and --weight none makes every edge cost 1", s.Attribute)
	}
	return nil
}
