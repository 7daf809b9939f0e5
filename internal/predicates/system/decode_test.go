package system

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{"variables": ["x", 7]}`).(*Instance)
	got := fmt.Sprint(in.Variables.Len(), in.Variables.Pick([]int{0, 1}))
	if want := "2 [x 7]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{"variables": ["x", "x"]}`: `:1:21: "x" is repeated; it is first at standard input:1:16`,
		`{"variables": "x"}`:        "expected a list",
	})
}
