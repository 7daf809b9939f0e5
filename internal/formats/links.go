package formats

import (
	"strings"

	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
)

// link is one predecessor, such as "3", "3FS+2" or "pour SS - 1".
type link struct {
	from int
	kind jobs.Link
	lag  string
}

func noLinks(cell string) bool {
	return cell == "" || len(cell) <= 4 && oneOf(strings.ToLower(cell), "- -- – — none")
}

// readLinks reads the predecessors of job j.
func (s *schedule) readLinks(j int, row table.Row) error {
	cell, at := row.At(s.columns[jobAfter]), row.Place(s.columns[jobAfter])
	if _, isJob := s.in.Jobs.Find(cell); !isJob && noLinks(cell) {
		return nil
	}
	return s.readList(j, cell, at, ";\n|, ")
}

// readList reads one link, or else a list at the first of the separators that
// it has. Trying the whole text first lets a job's name hold any of them.
func (s *schedule) readList(j int, list string, at table.Cell, separators string) error {
	if list = strings.TrimSpace(list); list == "" {
		return nil
	}
	l, ok := s.link(list)
	if before, after, comma := strings.Cut(l.lag, ","); ok && comma {
		// "3FS+2,5" has a lag of 2.5, or a lag of 2 and the job 5.
		_, isJob := s.in.Jobs.Find(after)
		switch listed := !strings.Contains(separators, ";") || s.Delimiter == ';'; {
		case s.Mark() == ',' || !isJob:
		case s.Mark() == '.' || !listed:
			ok = false
		default:
			return s.Errorf(at, "%s may have the lag %s, or the lag %s and the job %s; give --decimal comma or --decimal point", text.Quote(list), l.lag, before, after)
		}
	}
	if ok {
		s.in.AddLink(l.from, j, l.kind)
		return s.appendTime(&s.in.Lags, l.lag, at)
	}
	for i, separator := range separators {
		if !strings.ContainsRune(list, separator) || separator == ' ' && !s.startsWithLink(list) {
			continue
		}
		for part := range strings.SplitSeq(list, string(separator)) {
			if err := s.readList(j, part, at, separators[i+1:]); err != nil {
				return err
			}
		}
		return nil
	}
	if fault := text.NameFault(list); fault != "" {
		return s.Errorf(at, "%s", fault)
	}
	return s.Errorf(at, "%s", s.in.Jobs.Unknown(list, "a job"))
}

// startsWithLink tells a list with blanks between from one misspelt name with blanks in it.
func (s *schedule) startsWithLink(list string) bool {
	first, _, _ := strings.Cut(list, " ")
	_, ok := s.link(first)
	return ok
}

func (s *schedule) link(word string) (link, bool) {
	if l, ok := s.linkWithoutLag(word, false); ok {
		return l, true
	}
	sign := strings.LastIndexAny(word, "+-")
	if sign <= 0 {
		return link{}, false
	}
	lag := word[sign:sign+1] + strings.TrimSpace(word[sign+1:])
	if number, _ := cutUnit(lag); !table.IsNumber(number) {
		return link{}, false
	}
	// "3-5" is more likely a range, or a misspelt name, than a lag.
	l, ok := s.linkWithoutLag(strings.TrimSpace(word[:sign]), word[sign] == '-')
	l.lag = lag
	return l, ok
}

func (s *schedule) linkWithoutLag(word string, needsKind bool) (link, bool) {
	if from, ok := s.findJob(word); ok && !needsKind {
		return link{from, jobs.FS, "0"}, true
	}
	cut := max(len(word)-2, 0)
	kind, ok := jobs.ParseLink(word[cut:])
	if !ok {
		return link{}, false
	}
	from, ok := s.findJob(strings.TrimSpace(word[:cut]))
	return link{from, kind, "0"}, ok
}

// findJob takes "3.0" for job 3, and "3,0" too unless that could be jobs 3 and 0.
func (s *schedule) findJob(name string) (int, bool) {
	if strings.Contains(name, ",") && s.Mark() != ',' {
		if _, listed := s.in.Jobs.Find("0"); listed {
			return s.in.Jobs.Find(name)
		}
	}
	return s.in.Jobs.Find(text.ID(name))
}
