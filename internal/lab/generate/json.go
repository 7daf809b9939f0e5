package generate

import (
	"encoding/json"
	"slices"
	"strconv"

	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/prefix"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/predicates/system"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// brackets is the punctuation of a JSON object or array.
type brackets struct{ open, between, end string }

var (
	objectLines = brackets{"{\n    ", ",\n    ", "\n  }"}
	arrayLines  = brackets{"[\n    ", ",\n    ", "\n  ]"}
	object      = brackets{"{", ", ", "}"}
	array       = brackets{"[", ", ", "]"}
)

func (w writer) json(s problem.Statement) error {
	var body func()
	switch in := s.Instance.(type) {
	case *marriage.Instance:
		body = func() { w.marriage(in) }
	case *paths.Instance:
		body = func() { w.paths(in) }
	case *market.Instance:
		if in.Minimize || in.Partial {
			return input.Errorf("--format", "an instance file cannot say that its numbers are costs, or that a market is partial")
		}
		body = func() { w.market(in) }
	case *jobs.Instance:
		body = func() { w.jobs(in) }
	case *prefix.Instance:
		body = func() { w.member("values", array, len(in.Values.Units), func(i int) { w.number(in.Values.Number(i)) }) }
	case *system.Instance:
		body = func() { w.member("variables", array, in.Variables.Len(), func(i int) { w.quote(in.Variables.At(i)) }) }
	default:
		return input.Errorf("--format", "only the built-in problems have a JSON form")
	}
	w.text("{\n  \"version\": 1,\n  \"problem\": ")
	w.quote(s.Instance.Kind())
	body()
	if len(s.Constraints) > 0 {
		w.member("constraints", arrayLines, len(s.Constraints), func(i int) { w.quote(s.Constraints[i].Text) })
	}
	if s.Top != nil {
		w.text(",\n  \"top\": " + s.Top.String())
	}
	w.text("\n}\n")
	return nil
}

func (w writer) paths(in *paths.Instance) {
	w.text(",\n  \"source\": ")
	w.quote(in.Vertices.At(in.Source))
	w.text(",\n  \"directed\": " + strconv.FormatBool(!in.Undirected))
	w.member("edges", arrayLines, len(in.From), func(e int) {
		edge := appendQuoted(append(w.buffer.AvailableBuffer(), '['), in.Vertices.At(int(in.From[e])))
		edge = appendQuoted(append(edge, ", "...), in.Vertices.At(int(in.To[e])))
		w.bytes(append(in.Weights.Number(e).Append(append(edge, ", "...)), ']'))
	})
}

// market writes the listed pairs. Items are numbered by first mention, so one that
// would be mentioned late or never is written as null before it is passed over.
func (w writer) market(in *market.Instance) {
	bidders, items := quoteAll(in.Bidders), quoteAll(in.Items)
	var row [][2]int // items, and their entries or -1
	mentioned := 0
	mention := func(upTo int) {
		for ; mentioned < upTo; mentioned++ {
			row = append(row, [2]int{mentioned, -1})
		}
	}
	w.member("valuations", objectLines, len(bidders), func(b int) {
		row = row[:0]
		for i, entry := range in.Row(b) {
			mention(i)
			row, mentioned = append(row, [2]int{i, entry}), max(mentioned, i+1)
		}
		if b == len(bidders)-1 {
			mention(len(items))
		}
		w.key(bidders[b])
		w.each(object, len(row), func(k int) {
			if w.key(items[row[k][0]]); row[k][1] < 0 {
				w.text("null")
			} else {
				w.number(in.Values.Number(row[k][1]))
			}
		})
	})
	if in.Capacity != nil {
		w.member("capacity", object, len(items), func(i int) {
			w.key(items[i])
			w.text(strconv.Itoa(in.Capacity[i]))
		})
	}
}

func (w writer) jobs(in *jobs.Instance) {
	// The links into job j are first[j], next[first[j]] and so on, until -1.
	first, next := slices.Repeat([]int32{-1}, in.Jobs.Len()), make([]int32, len(in.To))
	for e, j := range slices.Backward(in.To) {
		first[j], next[e] = int32(e), first[j]
	}
	w.member("jobs", objectLines, len(first), func(j int) {
		w.quote(in.Jobs.At(j))
		w.text(`: {"duration": `)
		w.number(in.Durations.Number(j))
		between, end := `, "after": [`, "}"
		for e := first[j]; e >= 0; e = next[e] {
			w.text(between)
			w.link(in, int(e))
			between, end = ", ", "]}"
		}
		w.text(end)
	})
}

func (w writer) link(in *jobs.Instance, e int) {
	earlier := in.Jobs.At(int(in.From[e]))
	if in.Links[e] == jobs.FS && in.Lags.Units[e] == 0 {
		w.quote(earlier)
		return
	}
	w.text(`{"job": `)
	w.quote(earlier)
	w.text(`, "link": "` + in.Links[e].String() + `", "lag": ` + in.Lags.Number(e).String() + "}")
}

// member writes an object or array as a further member of the top-level object.
func (w writer) member(key string, b brackets, count int, element func(int)) {
	w.text(",\n  \"" + key + `": `)
	w.each(b, count, element)
}

func (w writer) each(b brackets, count int, element func(int)) {
	w.text(b.open)
	for i := range count {
		if i > 0 {
			w.text(b.between)
		}
		element(i)
	}
	w.text(b.end)
}

func (w writer) key(quoted []byte) {
	w.bytes(quoted)
	w.text(": ")
}

func (w writer) quote(text string) { w.bytes(appendQuoted(w.buffer.AvailableBuffer(), text)) }

// quoteAll is for names that are written many times each.
func quoteAll(list *names.List) [][]byte {
	quoted := make([][]byte, list.Len())
	for i := range quoted {
		quoted[i] = appendQuoted(nil, list.At(i))
	}
	return quoted
}

func appendQuoted(dst []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string always encodes
			return append(dst, quoted...)
		}
	}
	return append(append(append(dst, '"'), text...), '"')
}
