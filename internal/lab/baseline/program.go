package baseline

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/values/names"
)

// maxDeclared bounds the counts that a header may reserve memory for.
const maxDeclared = 100_000_000

// PlainProgram does what a short, competent Go program would: it reads a DIMACS
// .gr file with the standard library, runs Dijkstra from vertex 1 and writes CSV
// of vertex and distance, which is empty when there is none. All of it is timed.
func PlainProgram(r io.Reader, w io.Writer) error {
	in, err := readGR(r)
	if err != nil {
		return err
	}
	g, err := NewGraph(in)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.WriteString("vertex,distance\n") // Flush reports the first error
	for v, distance := range g.Dijkstra() {
		row := append(strconv.AppendInt(out.AvailableBuffer(), int64(v+1), 10), ',')
		if distance != Unreachable {
			row = strconv.AppendInt(row, distance, 10)
		}
		_, _ = out.Write(append(row, '\n'))
	}
	return out.Flush()
}

func readGR(r io.Reader) (*paths.Instance, error) {
	in := &paths.Instance{Vertices: names.Numbered(1, 0)}
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, 64<<10), 1<<20)
	for line := 1; scanner.Scan(); line++ {
		fields := bytes.Fields(scanner.Bytes())
		if len(fields) > 0 && fields[0][0] != 'c' && !readRecord(in, fields) {
			return nil, fmt.Errorf("line %d is not a valid header or arc", line)
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, err
	}
	if in.Vertices.Len() == 0 {
		return nil, errors.New("there is no header line")
	}
	return in, nil
}

// readRecord takes in "p sp N M" or "a FROM TO WEIGHT", and reports whether it could.
func readRecord(in *paths.Instance, fields [][]byte) bool {
	if len(fields) != 4 {
		return false
	}
	number := func(field, least, most int) (int, bool) {
		value, err := strconv.Atoi(string(fields[field]))
		return value, err == nil && value >= least && value <= most
	}
	n := in.Vertices.Len()
	if string(fields[0]) == "p" && n == 0 {
		n, vertices := number(2, 1, maxDeclared)
		m, arcs := number(3, 0, maxDeclared)
		if vertices && arcs {
			in.Vertices = names.Numbered(1, n)
			in.From, in.To, in.Weights.Units = make([]int32, 0, m), make([]int32, 0, m), make([]int64, 0, m)
		}
		return vertices && arcs
	}
	from, tail := number(1, 1, n)
	to, head := number(2, 1, n)
	weight, weighted := number(3, 0, 1<<31-1)
	in.From, in.To = append(in.From, int32(from-1)), append(in.To, int32(to-1))
	in.Weights.Units = append(in.Weights.Units, int64(weight))
	return string(fields[0]) == "a" && tail && head && weighted
}
