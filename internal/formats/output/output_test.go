package output

import (
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

func vector(values ...int64) result.Vector {
	return func(i int) problem.Cell { return problem.NumberCell(values[i], 0) }
}

// matching pairs P1, P2, ... with partners, where "" is nobody.
func matching(choices []int64, partners ...string) *result.Result {
	proposers := &names.List{}
	for j := range partners {
		proposers.Add("P" + strconv.Itoa(j+1))
	}
	partner := func(j int) problem.Cell {
		if partners[j] == "" {
			return problem.Cell{}
		}
		return problem.TextCell(partners[j])
	}
	values := vector(choices...)
	return &result.Result{Problem: "marriage", Indices: proposers, Values: values, Answer: problem.Answer{
		Fields:  []problem.Field{{Name: "matching", Keys: proposers, At: partner}},
		Columns: []string{"proposer", "receiver", "choice"},
		Rows:    len(partners),
		Cell: func(j, column int) problem.Cell {
			return []problem.Cell{problem.TextCell(proposers.At(j)), partner(j), values(j)}[column]
		},
	}}
}

// numbers is a result of three numeric columns whose cells allocate nothing.
func numbers(rows int) *result.Result {
	cell := func(row, column int) problem.Cell { return problem.NumberCell(int64(row+column), 0) }
	return &result.Result{
		Problem: "paths", Indices: names.Numbered(1, rows),
		Values: func(i int) problem.Cell { return cell(i, 1) },
		Answer: problem.Answer{Columns: []string{"vertex", "cost", "parent"}, Rows: rows, Cell: cell},
	}
}

func infeasible(cycle ...string) *result.Result {
	return &result.Result{Problem: "jobs", Reason: "a, b wait for each other", Cycle: cycle}
}

func written(t *testing.T, r *result.Result, f Format) string {
	t.Helper()
	var out strings.Builder
	if err := Result(&out, r, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestInfeasible(t *testing.T) {
	for f, want := range map[Format]string{
		Table: "infeasible: a, b wait for each other\ncycle: =a -> b -> =a\n",
		CSV:   "status,reason,cycle\ninfeasible,\"a, b wait for each other\",'=a -> b -> =a\n",
		JSON: `{
  "version": 1,
  "problem": "jobs",
  "status": "infeasible",
  "reason": "a, b wait for each other",
  "cycle": ["=a", "b"]
}
`,
	} {
		expect(t, written(t, infeasible("=a", "b"), f), want)
	}
}

func TestCount(t *testing.T) {
	for f, want := range map[Format]string{
		Table: "18446744073709551615 solutions\n",
		JSON:  "{\"count\": 18446744073709551615}\n",
		CSV:   "count\n18446744073709551615\n",
	} {
		var out strings.Builder
		if err := Count(&out, 1<<64-1, f); err != nil {
			t.Fatal(err)
		}
		expect(t, out.String(), want)
	}
}

func TestListWritesEachSolutionAtOnce(t *testing.T) {
	for f, want := range map[Format][3]string{
		Table: {
			"solution 1\nproposer  receiver  choice\nP1        é              1\n\n",
			"solution 2\nproposer  receiver  choice\nP1        è              2\n\n",
			"2 solutions listed\n",
		},
		JSON: {
			`{"version": 1, "problem": "marriage", "status": "solved", "values": {"P1": 1}, "matching": {"P1": "é"}}` + "\n",
			`{"version": 1, "problem": "marriage", "status": "solved", "values": {"P1": 2}, "matching": {"P1": "è"}}` + "\n",
		},
		CSV: {"\ufeffsolution,proposer,receiver,choice\n1,P1,é,1\n", "2,P1,è,2\n"},
	} {
		var out strings.Builder
		list := NewList(&out, f)
		for k, step := range []func() error{
			func() error { return list.Add(matching([]int64{1}, "é")) },
			func() error { return list.Add(matching([]int64{2}, "è")) },
			list.Close,
		} {
			if err := step(); err != nil {
				t.Fatal(err)
			}
			expect(t, out.String(), want[k])
			out.Reset()
		}
	}
}

func TestListOfAnInfeasibleInstanceIsItsVerdict(t *testing.T) {
	for _, f := range []Format{Table, CSV} {
		var out strings.Builder
		list := NewList(&out, f)
		if err := errors.Join(list.Add(infeasible()), list.Close()); err != nil {
			t.Fatal(err)
		}
		expect(t, out.String(), written(t, infeasible(), f))
	}
}

func TestWrongFormatIsBadInput(t *testing.T) {
	var out strings.Builder
	for i, err := range []error{
		Result(&out, numbers(1), DOT),
		Count(&out, 1, "xml"),
		Slice(&out, diamond(), CSV),
		NewList(&out, DOT).Add(numbers(1)),
		NewList(&out, "").Close(),
	} {
		if bad, ok := errors.AsType[*input.Error](err); !ok || bad.Place != "--format" {
			t.Errorf("call %d: got %v", i, err)
		}
	}
	expect(t, out.String(), "")
}

type brokenWriter struct{ writes int }

func (w *brokenWriter) Write([]byte) (int, error) {
	w.writes++
	return 0, io.ErrClosedPipe
}

func TestFirstWriteErrorEndsTheOutput(t *testing.T) {
	for _, f := range []Format{Table, JSON, CSV} {
		var w brokenWriter
		if err := Result(&w, numbers(300_000), f); !errors.Is(err, io.ErrClosedPipe) || w.writes != 1 {
			t.Errorf("%s: %v after %d writes", f, err, w.writes)
		}
	}
}

func TestCellsAllocateNothing(t *testing.T) {
	r := numbers(20_000)
	for _, f := range []Format{Table, CSV} {
		var err error
		if allocations := testing.AllocsPerRun(1, func() { err = Result(io.Discard, r, f) }); err != nil || allocations > 50 {
			t.Errorf("%s: %v allocations, error %v", f, allocations, err)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	r := numbers(1_000_000)
	for _, f := range []Format{Table, JSON, CSV} {
		b.Run(string(f), func(b *testing.B) {
			for b.Loop() {
				if err := Result(io.Discard, r, f); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
