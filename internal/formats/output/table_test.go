package output

import (
	"strconv"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/values/meter"
	"github.com/llp/llp/internal/values/names"
)

func TestTable(t *testing.T) {
	r := matching([]int64{1, 12, 3, 4}, "東京大学病院", "Zoe\u0308", "", "a\x1b[2J")
	r.Answer.Summary = []string{"P3 is\nunmatched."}
	r.Rounds = []result.Vector{vector(1, 1, 1, 1), r.Values}
	r.Explanation = []string{"P2 is no lower:", "  w1 prefers P1"}
	r.Stats = &result.Stats{Engine: "nats", Processes: 4, Restarts: 1, SolveSeconds: 0.00123, Work: meter.Work{Advances: 1, Messages: 14}}
	expect(t, written(t, r, Table), `proposer  receiver      choice
P1        東京大学病院       1
P2        Zoe`+"\u0308"+`               12
P3        -                  3
P4        a\x1b[2J           4

P3 is\nunmatched.

round 1: (1, 1, 1, 1)
round 2: (1, 12, 3, 4)

P2 is no lower:
  w1 prefers P1

engine nats, 4 processes, 1 advance, 14 messages, 1 restart, 1.23 ms
`)
}

func TestTableOfABareVector(t *testing.T) {
	r := &result.Result{Indices: names.Of("x", "y"), Values: vector(-2, 50), Stats: &result.Stats{Engine: "local", Processes: 1, SolveSeconds: 62.504}}
	expect(t, written(t, r, Table), "index  value\nx         -2\ny         50\n\nengine local, 1 process, 0 advances, 0 messages, 1m2.5s\n")
}

func TestOneLongNameDoesNotPadEveryRow(t *testing.T) {
	long := strings.Repeat("n", 1000)
	lines := strings.Split(written(t, matching([]int64{1, 2}, long, "w"), Table), "\n")
	if !strings.Contains(lines[1], long) || len(lines[2]) > 80 {
		t.Errorf("got %q", lines)
	}
}

func TestLongCycleIsShortenedInTheTableButNotInJSON(t *testing.T) {
	cycle := make([]string, 5000)
	for i := range cycle {
		cycle[i] = strconv.Itoa(i)
	}
	table := written(t, infeasible(cycle...), Table)
	if !strings.Contains(table, " 9 -> (4980 more) -> 4990 ") || !strings.HasSuffix(table, "4999 -> 0\n") {
		t.Errorf("got %s", table)
	}
	if !strings.Contains(written(t, infeasible(cycle...), JSON), strings.Join(cycle, `", "`)) {
		t.Error("JSON lacks part of the cycle")
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		`C:\St Mary's "A"`:   `C:\St Mary's "A"`,
		"Łódź مريم \ufffd":   "Łódź مريم \ufffd",
		"a\tb\r\n\x00\x7f":   `a\tb\r\n\x00\x7f`,
		"\x1b]0;title\a":     `\x1b]0;title\a`,
		"\u009b31m\u2028":    `\u009b31m\u2028`,
		"a\u202eb\u2066c":    `a\u202eb\u2066c`,
		"caf\xe9 \xe6\x97 é": `caf\xe9 \xe6\x97 é`,
	} {
		expect(t, Printable(text), want)
		expect(t, Printable(want), want)
	}
}
