package generate

import (
	"bufio"
	"io"
	"strconv"

	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
)

// Write streams a statement as "json", or a graph as "gr", where vertices are
// numbered by position. What the format cannot hold is an *input.Error, and then
// nothing is written.
func Write(w io.Writer, s problem.Statement, format string) error {
	out := writer{bufio.NewWriterSize(w, 64<<10)}
	var err error
	switch format {
	case "json":
		err = out.json(s)
	case "gr":
		err = out.gr(s)
	default:
		err = input.Errorf("--format", "%q is not a format for instances: use json or gr", format)
	}
	if err != nil {
		return err
	}
	return out.buffer.Flush()
}

// writer drops the errors of single writes, since Flush reports the first.
type writer struct{ buffer *bufio.Writer }

func (w writer) text(text string) { _, _ = w.buffer.WriteString(text) }

func (w writer) bytes(text []byte) { _, _ = w.buffer.Write(text) }

func (w writer) number(n decimal.Number) { w.bytes(n.Append(w.buffer.AvailableBuffer())) }

func (w writer) gr(s problem.Statement) error {
	in, ok := s.Instance.(*paths.Instance)
	switch {
	case !ok:
		return input.Errorf("--format", "gr holds only graphs: use json")
	case len(s.Constraints) > 0 || s.Top != nil || in.Source != 0:
		return input.Errorf("--format", "gr cannot hold constraints, a top or a source other than the first vertex: use json")
	}
	arc := func(from, to int32, weight decimal.Number) {
		line := append(w.buffer.AvailableBuffer(), "a "...)
		line = append(strconv.AppendInt(line, int64(from)+1, 10), ' ')
		line = append(strconv.AppendInt(line, int64(to)+1, 10), ' ')
		w.bytes(append(weight.Append(line), '\n'))
	}
	arcs := len(in.From)
	if in.Undirected {
		arcs *= 2
	}
	w.text("p sp " + strconv.Itoa(in.Vertices.Len()) + " " + strconv.Itoa(arcs) + "\n")
	for e, from := range in.From {
		arc(from, in.To[e], in.Weights.Number(e))
		if in.Undirected {
			arc(in.To[e], from, in.Weights.Number(e))
		}
	}
	return nil
}
