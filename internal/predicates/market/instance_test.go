package market

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

func twoByThree(units ...int64) *Instance {
	return &Instance{Bidders: names.Of("x", "y"), Items: names.Of("a", "b", "c"), Values: decimal.Column{Units: units}}
}

func TestPairsAndHolesMakeTheSameRows(t *testing.T) {
	listed, holed := twoByThree(6, 2, 4), twoByThree(0, 2, 0, 4, 0, 6)
	if first, _ := listed.List([]int32{1, 0, 1}, []int32{2, 1, 0}); first >= 0 {
		t.Errorf("entry %d is taken for a repeat", first)
	}
	holed.Bar([]bool{true, false, true, false, true, false})
	for _, in := range []*Instance{listed, holed} {
		if got, want := fmt.Sprint(in.start, in.item, in.Values.Units), "[0 1 3] [1 0 2] [2 4 6]"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestListFindsARepeat(t *testing.T) {
	if first, again := twoByThree(1, 2, 3, 4).List([]int32{0, 1, 0, 1}, []int32{2, 1, 0, 1}); first != 1 || again != 3 {
		t.Errorf("got entries %d and %d, want 1 and 3", first, again)
	}
}
