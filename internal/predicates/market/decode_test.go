package market

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{"valuations": {"x": {"b": 1.5, "a": null}, "y": {"c": 3, "a": 2}}, "capacity": {"c": 4}}`).(*Instance)
	got := fmt.Sprint(in.Bidders.Len(), in.Items.Pick([]int{0, 1, 2}), in.Values, in.start, in.item, in.Capacity)
	if want := "2 [b a c] {[15 20 30] 1} [0 1 3] [0 1 2] [1 1 4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{"valuations": {"x": {"a": null, "a": 2}}}`:                    `"a" is repeated`,
		`{"valuations": {"x": {}, "x": {}}}`:                            `"x" is repeated`,
		`{"valuations": {"x": {"a": 1}}, "capacity": {"b": 1}}`:         `"b" is not an item`,
		`{"valuations": {"x": {"a": 1}}, "capacity": {"a": 1.5}}`:       "must be a whole number",
		`{"valuations": {"x": {"a": 1}}, "capacity": {"a": 1, "a": 2}}`: `"a" is repeated`,
		`{"valuations": {"x": [1]}}`:                                    "expected an object",
	})
}
