// Package fixed reads the text formats whose syntax says what each word is, such
// as DIMACS and PSPLIB, and recognises them by their first lines.
package fixed

import (
	"strings"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
)

// words reads a format whose lines are words with blanks between. It keeps the
// first error and returns zeros after it, so that a reader checks once a line.
type words struct {
	*text.Lines
	file     *text.File
	numbers  *table.Numbers
	comments string // the characters that start a comment line
	list     [][]byte
	err      error
}

func newWords(file *text.File, opts *reading.Options, comments string) *words {
	return &words{Lines: file.Lines(), file: file, numbers: table.NewNumbers(file, opts.Decimal), comments: comments}
}

// next moves to the next line that has words, unless there has been an error.
func (w *words) next() bool {
	for w.err == nil && w.Next() {
		if w.split() {
			return true
		}
	}
	return false
}

// split finds the words of the current line, and says whether it is data.
func (w *words) split() bool {
	w.list = text.Words(w.list[:0], w.Text)
	return len(w.list) > 0 && strings.IndexByte(w.comments, w.list[0][0]) < 0
}

// need is next for a line that must be there.
func (w *words) need(format string, args ...any) bool {
	if w.next() {
		return true
	}
	w.fail("the file ends before "+format+"; it is truncated", args...)
	return false
}

func (w *words) fail(format string, args ...any) {
	if w.err == nil {
		w.err = w.Err()
	}
	if w.err == nil {
		w.err = w.Errorf(format, args...)
	}
}

// finish returns the first error of the whole file.
func (w *words) finish() error {
	if w.err != nil {
		return w.err
	}
	if err := w.Err(); err != nil {
		return err
	}
	return w.numbers.Check()
}

// shape checks that the line has count words, as in form.
func (w *words) shape(count int, form string) bool {
	if len(w.list) != count {
		w.fail("expected %s, found %s", form, text.Quote(w.Text))
	}
	return w.err == nil
}

func (w *words) word(i int, what string) []byte {
	if i >= len(w.list) {
		w.fail("the line ends before %s", what)
	}
	if w.err != nil {
		return nil
	}
	return w.list[i]
}

// whole returns word i, which must be a whole number from least to most.
func (w *words) whole(i int, what string, least, most int) int {
	word := w.word(i, what)
	n, ok := text.Whole(word)
	if !ok || n < least || n > most {
		if least == most {
			w.fail("%s is %s; it must be %d", what, text.Quote(word), least)
		}
		w.fail("%s is %s; it must be a whole number from %d to %d", what, text.Quote(word), least, most)
		return least
	}
	return n
}

// count returns word i, which declares how many there are of something.
func (w *words) count(i int, things string, limit int) int {
	if n, ok := text.Whole(w.word(i, "the number of "+things)); ok && n > limit {
		w.fail("%d %s are past the limit of %d", n, things, limit)
	}
	return w.whole(i, "the number of "+things, 0, limit)
}

// number appends word to column.
func (w *words) number(word []byte, column *decimal.Column) {
	if w.err != nil {
		return
	}
	if n, ok := text.Digits(word); ok && column.Places == 0 {
		column.Units = append(column.Units, int64(n))
		return
	}
	w.err = w.numbers.Append(column, string(word), table.Cell{Line: w.Number})
}
