package output

import (
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/result"
)

// diamond has two independent elements under a third, which also moves P3.
func diamond() *result.Slice {
	return &result.Slice{
		Bottom: matching([]int64{1, 1, 1}, "a", "b", "c"),
		Elements: []*result.Result{
			matching([]int64{2, 1, 1}, `"x"\N&lt;`, "b", "c"),
			matching([]int64{1, 2, 1}, "a", "y", "c"),
			matching([]int64{2, 3, 2}, "x", "z", ""),
		},
		Covers: [][2]int{{0, 2}, {1, 2}},
	}
}

func sliceText(t *testing.T, s *result.Slice, f Format) string {
	t.Helper()
	var out strings.Builder
	if err := Slice(&out, s, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestSlice(t *testing.T) {
	for f, want := range map[Format]string{
		Table: `bottom (the least solution)
proposer  receiver  choice
P1        a              1
P2        b              1
P3        c              1

element  covers  changes
      0  bottom  P1: "x"\N&lt;
      1  bottom  P2: y
      2  0, 1    P2: z, P3: -

Each solution is the bottom joined with a set of elements that holds all that they cover.
`,
		JSON: `{
  "bottom": {"P1": 1, "P2": 1, "P3": 1},
  "elements": [
    {"values": {"P1": 2, "P2": 1, "P3": 1}, "matching": {"P1": "\"x\"\\N&lt;", "P2": "b", "P3": "c"}},
    {"values": {"P1": 1, "P2": 2, "P3": 1}, "matching": {"P1": "a", "P2": "y", "P3": "c"}},
    {"values": {"P1": 2, "P2": 3, "P3": 2}, "matching": {"P1": "x", "P2": "z", "P3": null}}
  ],
  "covers": [[0, 2], [1, 2]]
}
`,
		DOT: `digraph slice {
  rankdir=BT;
  node [shape=box];
  edge [arrowhead=none];
  bottom [style=rounded];
  0 [label="element 0\nP1: \"x\"\\N&amp;lt;"];
  bottom -> 0;
  1 [label="element 1\nP2: y"];
  bottom -> 1;
  2 [label="element 2\nP2: z\nP3: -"];
  0 -> 2;
  1 -> 2;
}
`,
	} {
		expect(t, sliceText(t, diamond(), f), want)
	}
}

func TestSliceOfOneSolution(t *testing.T) {
	s := &result.Slice{Bottom: matching([]int64{1}, "a")}
	expect(t, sliceText(t, s, JSON), "{\n  \"bottom\": {\"P1\": 1},\n  \"elements\": [],\n  \"covers\": []\n}\n")
	if got := sliceText(t, s, Table); !strings.HasSuffix(got, "The bottom is the only solution.\n") {
		t.Errorf("got %s", got)
	}
}

func TestLongLabelIsShortened(t *testing.T) {
	everyone := func(choice int64, partner string) *result.Result {
		return matching(slices.Repeat([]int64{choice}, 11), slices.Repeat([]string{partner}, 11)...)
	}
	labels := SliceLabels(&result.Slice{Bottom: everyone(1, "a"), Elements: []*result.Result{everyone(2, "b")}})
	expect(t, labels[0], "P1: b, P2: b, P3: b, P4: b, P5: b, P6: b, P7: b, P8: b, and 3 more")
}
