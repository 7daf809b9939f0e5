package shiviz

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/llp/llp/internal/predicates/cuts"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/jsregexp"
)

// scanner finds the events of one file. It matches on a window of whole lines, and
// believes only the matches that begin MaxEvent characters before the window's end.
type scanner struct {
	file      *text.File
	pattern   *pattern
	separator *jsregexp.Regexp
	events    *collector
	wanted    int
	// guessed says that neither a flag nor the file gave the pattern.
	guessed bool

	window []rune
	// done is how much of the window has been dealt with, and line is the line there.
	done, line int
	// touched says that an event has some of that line.
	touched bool
	// begun says that the text since the last separator has an event.
	begun      bool
	executions int
	// stray counts the lines since the last separator that matched nothing.
	stray, firstStray         int
	unmatched, firstUnmatched int
	// firstBanner is the first line that matched nothing and looks like a separator.
	firstBanner int
	// textless says that the last event had no text.
	textless bool
	scratch  []byte
}

// scan hands the events of the wanted execution of a file to a collector.
func scan(name string, options Options, events *collector) (*scanner, error) {
	file, err := text.Open(name, options.Options)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if file.Archive {
		return nil, file.Errorf(0, "is a workbook or an archive; a log is text, which may be gzipped")
	}
	s := &scanner{file: file, events: events, wanted: max(options.Execution, 1)}
	header, err := s.readHeader(options)
	if err != nil {
		return nil, err
	}
	events.log.Files = append(events.log.Files, cuts.File{Name: file.Name, Fields: s.pattern.fields})
	s.line = header + 1
	lines := file.Lines()
	for lines.Next() && err == nil {
		if lines.Number > header {
			err = s.add(lines.Text, lines.Number)
		}
	}
	if err = cmp.Or(err, lines.Err()); err != nil {
		return nil, err
	}
	return s, s.endExecution()
}

// readHeader settles the pattern and the separator, and returns how many lines are
// not the log itself. As in ShiViz, line 1 may be the pattern, and line 2 is then
// the separator, unless it is blank or an event begins on it.
func (s *scanner) readHeader(options Options) (lines int, err error) {
	head, _ := s.file.Head()
	first, rest, _ := strings.Cut(string(head), "\n")
	expr, place := options.Pattern, "--pattern"
	if isPattern(first) {
		if lines = 1; expr == "" {
			expr, place = strings.TrimRight(first, " \t"), s.file.Place(1)
		}
	}
	s.guessed = expr == ""
	if s.pattern, err = newPattern(cmp.Or(expr, clockFirst), place); err != nil {
		return 0, err
	}
	expr, place = options.Separator, "--separator"
	second, _, _ := strings.Cut(rest, "\n")
	if second = strings.TrimSpace(second); lines == 1 && second != "" && !s.pattern.startsOnFirstLine(rest) {
		// Other text may follow the pattern too, such as the first lines that TLC prints.
		if _, err := compile(second, ""); err == nil || strings.Contains(second, "(?<") {
			if lines = 2; expr == "" {
				expr, place = `^(?:`+second+`)[ \t]*$`, s.file.Place(2)
			}
		}
	}
	if expr != "" {
		s.separator, err = compile(expr, place)
	}
	return lines, err
}

// add takes the next line.
func (s *scanner) add(line []byte, number int) error {
	start := len(s.window)
	s.window = appendRunes(s.window, line)
	if s.separator != nil {
		separates, err := s.separator.MatchRunes(s.window[start:])
		if err != nil {
			return s.file.Errorf(number, "the separator %s", jsregexp.GaveUp)
		}
		if separates {
			s.window = s.window[:start]
			err = s.endExecution()
			s.line = number + 1
			return err
		}
	}
	if s.window = append(s.window, '\n'); len(s.window) < 2*MaxEvent {
		return nil
	}
	return s.match(len(s.window) - MaxEvent)
}

func (s *scanner) endExecution() error {
	err := s.match(len(s.window))
	if s.reading() || !s.begun && s.executions == 0 { // what precedes the first execution is part of none
		s.unmatched, s.firstUnmatched = s.unmatched+s.stray, cmp.Or(s.firstUnmatched, s.firstStray)
	}
	s.window, s.done, s.touched, s.begun, s.stray, s.firstStray = s.window[:0], 0, false, false, 0, 0
	return err
}

// reading says whether the text in hand is the wanted execution.
func (s *scanner) reading() bool { return s.begun && s.executions == s.wanted }

// match takes the events that begin before a position, and drops the window up to there.
func (s *scanner) match(before int) (err error) {
	whole, again := before == len(s.window), !s.begun || s.reading() // of another execution, one event is enough
	visit := func(m jsregexp.Match) bool {
		at, length, _ := m.GroupRange(0)
		if at >= before {
			return false
		}
		if s.touched && at == s.done && s.window[at] == '\n' {
			// After the empty rest of an event's line, a text such as "got {k: 1}" passes for a host and a clock.
			if _, wrong := parseClock(nil, s.group(m, "clock")); wrong != nil {
				s.skip(at + 1)
				again = true
				return false
			}
		}
		if s.skip(at); !s.begun {
			s.begun, s.executions = true, s.executions+1
		}
		if length > MaxEvent || !whole && at+length == len(s.window) {
			err = s.file.Errorf(s.line, "the pattern matches more than the limit of %d characters for one event", MaxEvent)
		} else if s.reading() {
			err = s.take(m)
		}
		s.cover(at + length)
		return err == nil && s.reading()
	}
	for again {
		if again = false; s.pattern.FindRunesMatches(s.window, s.done, visit) != nil {
			return s.file.Errorf(s.line, "the pattern %s", jsregexp.GaveUp)
		}
	}
	s.skip(before)
	keep := lineStart(s.window, s.done) // for ^ and for what looks behind
	s.window, s.done = s.window[:copy(s.window, s.window[keep:])], s.done-keep
	return err
}

// skip passes over text that is part of no event.
func (s *scanner) skip(to int) {
	for ; s.done < to; s.done++ {
		if s.window[s.done] != '\n' {
			continue
		}
		if !s.touched && slices.ContainsFunc(s.window[lineStart(s.window, s.done):s.done], func(r rune) bool { return !unicode.IsSpace(r) }) {
			s.stray, s.firstStray = s.stray+1, cmp.Or(s.firstStray, s.line)
			if s.firstBanner == 0 && s.separator == nil && strings.HasPrefix(string(s.window[lineStart(s.window, s.done):s.done]), "===") {
				s.firstBanner = s.line
			}
		}
		s.line, s.touched = s.line+1, false
	}
}

// cover passes over the text of an event.
func (s *scanner) cover(to int) {
	if to > s.done {
		s.line, s.touched, s.done = s.line+newlines(s.window[s.done:to]), s.window[to-1] != '\n', to
	}
}

// group returns the text of a group, which is valid until the next call.
func (s *scanner) group(m jsregexp.Match, name string) []byte {
	from, to := s.pattern.span(m, name)
	s.scratch = appendBytes(s.scratch[:0], s.window[from:to])
	return s.scratch
}

// take hands on the event that begins where the scanner is.
func (s *scanner) take(m jsregexp.Match) error {
	clockAt, _ := s.pattern.span(m, "clock")
	host, err := s.events.host(bytes.TrimSpace(s.group(m, "host")))
	if err == nil {
		var happened bool
		if happened, err = s.events.add(host, s.group(m, "clock"), s.line); err == nil && !happened {
			return nil
		}
	}
	if err != nil {
		return s.file.Errorf(s.line+newlines(s.window[s.done:max(clockAt, s.done)]), "%v", err)
	}
	for k, field := range s.pattern.fields {
		value := s.group(m, field)
		if s.events.addString(value); k == 0 {
			s.textless = len(bytes.TrimSpace(value)) == 0
		}
	}
	return nil
}

// warnings says what is doubtful about a file that has events.
func (s *scanner) warnings() []string {
	if s.unmatched > 0 {
		hint := "--pattern says what an event looks like"
		if s.guessed && s.textless {
			hint = fmt.Sprintf("the last clock has no text after it, so if each text comes before its clock, give --pattern '%s'", textFirst)
		}
		s.file.Warnf(s.firstUnmatched, "%s matched nothing, first here; %s", counted(s.unmatched, "line"), hint)
	}
	if s.firstBanner > 0 {
		s.file.Warnf(s.firstBanner, "if this line begins an execution, give --separator '^===' and --execution")
	}
	return s.file.Warnings()
}

func lineStart(text []rune, at int) int {
	for at > 0 && text[at-1] != '\n' {
		at--
	}
	return at
}

func newlines(text []rune) (count int) {
	for _, r := range text {
		if r == '\n' {
			count++
		}
	}
	return count
}

func appendRunes(runes []rune, text []byte) []rune {
	runes = slices.Grow(runes, len(text))
	for at, c := range text {
		if c >= utf8.RuneSelf {
			return append(runes, bytes.Runes(text[at:])...)
		}
		runes = append(runes, rune(c))
	}
	return runes
}

func appendBytes(text []byte, runes []rune) []byte {
	for _, r := range runes {
		text = utf8.AppendRune(text, r)
	}
	return text
}
