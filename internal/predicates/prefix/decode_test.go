package prefix

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{"values": [3, -0.25, 1e2]}`).(*Instance)
	got := fmt.Sprint(in.Values)
	if want := "{[300 -25 10000] 2}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{}`:                      `the key "values" is missing`,
		`{"values": [1, "2"]}`:    `:1:16: expected a number, found the text "2"`,
		`{"values": [4e18, 0.5]}`: "does not fit",
	})
}
