package output

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/meter"
	"github.com/llp/llp/internal/values/names"
)

func TestJSON(t *testing.T) {
	indices := names.Of("b", "a", "c")
	values := []problem.Cell{problem.NumberCell(30, 2), problem.NumberCell(-3_999_999_999_999_999_999, 9), {}}
	parents := []problem.Cell{{Kind: problem.Absent}, problem.TextCell("b"), {}}
	r := &result.Result{
		Problem: "paths", Indices: indices,
		Values: func(i int) problem.Cell { return values[i] },
		Answer: problem.Answer{Fields: []problem.Field{
			{Name: "parents", Keys: indices, At: func(i int) problem.Cell { return parents[i] }},
			{Name: "route", List: []string{}},
			{Name: "omitted", Value: problem.Cell{Kind: problem.Absent}},
			{Name: "total", Value: problem.NumberCell(7, 0)},
		}},
		Explanation: []string{"one", "two"},
	}
	r.Rounds = []result.Vector{vector(0, 9, 2), r.Values}
	expect(t, written(t, r, JSON), `{
  "version": 1,
  "problem": "paths",
  "status": "solved",
  "values": {"b": 0.3, "a": -3999999999.999999999, "c": null},
  "parents": {"a": "b", "c": null},
  "route": [],
  "total": 7,
  "rounds": [[0, 9, 2], [0.3, -3999999999.999999999, null]],
  "explanation": ["one", "two"]
}
`)
}

func TestJSONStatsComeLastOnOneLine(t *testing.T) {
	r := infeasible("a")
	r.Stats = &result.Stats{Engine: "a,\nb", SolveSeconds: 0.25, Sim: &meter.Sim{Seed: 7}, Blocks: []result.BlockStats{{Indices: 1}, {Reads: 2}}}
	lines := strings.Split(written(t, r, JSON), "\n")
	var got result.Stats
	if err := json.Unmarshal([]byte(strings.TrimPrefix(lines[len(lines)-3], `  "stats": `)), &got); err != nil || !reflect.DeepEqual(&got, r.Stats) {
		t.Errorf("got %+v, error %v", got, err)
	}
}

func FuzzJSONText(f *testing.F) {
	for _, seed := range []string{`"\`, "\x00\n\x1b\x7f", "\u202e\u2028", "é😀", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var p printer
		p.jsonText(text)
		var got string
		if err := json.Unmarshal(p.buf, &got); err != nil || got != string([]rune(text)) {
			t.Errorf("%q came back as %q, error %v", text, got, err)
		}
		expect(t, string(p.buf), Printable(string(p.buf)))
	})
}
