package marriage

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{capacity: {x: 2.0}, receivers: {x: [2, 1], y: }, proposers: {1: [y, x], 2: []}}`).(*Instance)
	got := fmt.Sprint(in.Proposers.Pick([]int{0, 1}), in.Receivers.Pick([]int{0, 1}), in.Choices, in.Rankings, in.Capacity)
	if want := "[1 2] [x y] [[1 0] []] [[1 0] []] [2 1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{proposers: {a: [z]}, receivers: {x: [a]}}`:                  `:1:18: "z" is not a receiver`,
		`{proposers: {a: [x, x]}, receivers: {x: [a]}}`:               `:1:21: "x" is repeated; it is first at standard input:1:18`,
		`{proposers: {}, receivers: {x: []}, capacity: {x: -1}}`:      "must be a whole number from 0",
		`{proposers: {}, receivers: {x: []}, capacity: {x: 1, x: 2}}`: `"x" is repeated`,
		`{proposers: {}}`: `the key "receivers" is missing`,
	})
}
