package sheets

import (
	"strconv"
	"strings"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// numbering finds the vertices whose names are small whole numbers, which is
// several times faster than hashing the names.
type numbering struct {
	// byNumber holds 1 + the position of each.
	byNumber []int32
	// unlisted holds the vertices in order for as long as all are such numbers.
	// They have no names until listVertices.
	unlisted []int32
}

// vertex returns the position of the vertex in a cell, and adds it if it is new.
func (l *edgeList) vertex(row *table.Row, column int) (int32, error) {
	name := text.ID(row.At(column))
	number, small := text.Digits(name)
	small = small && (name[0] != '0' || len(name) == 1) && number < reading.MaxIsolated+8*len(l.in.From)
	if small && number < len(l.byNumber) && l.byNumber[number] > 0 {
		return l.byNumber[number] - 1, nil
	}
	position := len(l.unlisted)
	if small && l.in.Vertices.Len() == 0 {
		l.unlisted = append(roomy(l.unlisted), int32(number))
	} else {
		l.listVertices()
		var known bool
		if position, known = l.in.Vertices.Find(name); !known {
			if _, err := l.Name(*row, column); err != nil {
				return 0, err
			}
			position = l.spellings.add(l.in.Vertices, name)
		}
	}
	if small {
		if number >= len(l.byNumber) {
			l.byNumber = append(l.byNumber, make([]int32, number+1)...)
		}
		l.byNumber[number] = int32(position) + 1
	}
	return int32(position), nil
}

// listVertices gives the unlisted vertices their names.
func (l *edgeList) listVertices() {
	numbers := l.unlisted
	if l.unlisted = nil; len(numbers) == 0 {
		return
	}
	run := 1
	for run < len(numbers) && numbers[run] == numbers[run-1]+1 {
		run++
	}
	if run == len(numbers) {
		l.in.Vertices = names.Numbered(int(numbers[0]), run)
		return
	}
	list := make([]string, len(numbers))
	for v, number := range numbers {
		list[v] = strconv.Itoa(int(number))
	}
	l.in.Vertices = names.Of(list...)
}

// spellings, unless it is nil, holds the position of each name in lower case, so
// that names which differ only in case are one.
type spellings map[string]int

func newSpellings(opts *reading.Options) spellings {
	if opts.IgnoreCase != "yes" {
		return nil
	}
	return spellings{}
}

// add returns the position of a name that the list lacks as it is written.
func (s spellings) add(list *names.List, name string) int {
	name = strings.Clone(name)
	if s == nil {
		position, _ := list.Add(name)
		return position
	}
	lower := strings.ToLower(name)
	if _, known := s[lower]; !known {
		s[lower], _ = list.Add(name)
	}
	return s[lower]
}
