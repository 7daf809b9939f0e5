package llp

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/llp/llp/internal/values/input"
)

// document takes an instance of Go values through its JSON form, so that it is checked
// just as a file is. Each element has a line, by which a mistake finds its Go name.
type document struct {
	text  bytes.Buffer
	lines []place
	err   error
}

// place is a field, and an index in it unless that is negative.
type place struct {
	field string
	index int
}

func (p place) String() string {
	if p.index < 0 {
		return p.field
	}
	return fmt.Sprintf("%s[%d]", p.field, p.index)
}

func newDocument(kind string) *document {
	d := &document{lines: []place{{kind, -1}}}
	fmt.Fprintf(&d.text, `{"problem": %q`, kind)
	return d
}

func (d *document) line(field string, index int, start string) {
	d.lines = append(d.lines, place{field, index})
	d.text.WriteString("\n" + start)
}

func (d *document) put(value any) {
	data, err := json.Marshal(value)
	switch d.text.Write(data); {
	case d.err != nil:
	case err != nil:
		d.err = input.Errorf(d.lines[len(d.lines)-1].String(), "a number must be finite")
	case bytes.Contains(data, []byte(`\ufffd`)) && bytes.Contains(bytes.ReplaceAll(data, []byte(`\\`), nil), []byte(`\ufffd`)):
		// JSON writes that for every stray byte, which could make two names one.
		d.err = input.Errorf(d.lines[len(d.lines)-1].String(), "a name must be UTF-8")
	}
}

func (d *document) member(key string, value any) {
	d.put(key)
	d.text.WriteString(":")
	d.put(value)
}

func (d *document) field(key, field string, value any) {
	d.line(field, -1, ",")
	d.member(key, value)
}

func (d *document) list(key, field string, size int, put func(int)) {
	d.elements("[]", key, field, size, put)
}
func (d *document) object(key, field string, size int, put func(int)) {
	d.elements("{}", key, field, size, put)
}

func (d *document) elements(brackets, key, field string, size int, put func(int)) {
	d.line(field, -1, `,"`+key+`": `+brackets[:1])
	for k := range size {
		d.line(field, k, ","[:min(k, 1)])
		put(k)
	}
	d.text.WriteString(brackets[1:])
}

func (d *document) capacity(seats map[string]int) {
	if len(seats) > 0 {
		d.field("capacity", "Capacity", seats)
	}
}

// names returns a list that JSON does not write as null.
func names(list []string) []string { return append([]string{}, list...) }

var filePlace = regexp.MustCompile(`standard input(?::(\d+))?(?::\d+)?`)

func (d *document) problem() *Problem {
	if d.text.WriteString("}"); d.err != nil {
		return &Problem{err: d.err}
	}
	rename := func(text string) string {
		return filePlace.ReplaceAllStringFunc(text, func(at string) string {
			line, _ := strconv.Atoi(filePlace.FindStringSubmatch(at)[1])
			return d.lines[min(max(line, 1), len(d.lines))-1].String()
		})
	}
	p, err := Parse(d.text.Bytes())
	if bad, ok := errors.AsType[*InputError](err); ok {
		err = &InputError{Place: rename(bad.Place), Cause: rename(bad.Cause)}
	}
	if err != nil {
		return &Problem{err: err}
	}
	for k, warning := range p.warnings {
		p.warnings[k] = rename(warning)
	}
	return p
}
