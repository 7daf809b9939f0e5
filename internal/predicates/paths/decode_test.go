package paths

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{"source": 3, "directed": false, "edges": [["a", 3, 1.5], [3.0, "b"]]}`).(*Instance)
	got := fmt.Sprint(in.Vertices.Pick([]int{0, 1, 2}), in.From, in.To, in.Weights, in.Source, in.Undirected)
	if want := "[a 3 b] [0 1] [1 2] {[15 10] 1} 1 true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{"source": "Rom", "edges": [["Rome", "b"]]}`: `"Rom" is not a vertex of any edge (did you mean "Rome"?)`,
		`{"edges": [["a"]]}`:                          "found a list of 1",
		`{"edges": [["a", "b", 1, 2]]}`:               "found a list of 4",
		`{"edges": [["a", "b", null]]}`:               "expected a number, found null",
		`{"edges": []}`:                               "no vertex",
		`{"edges": [[1, 2]], "directed": "no"}`:       "expected true or false",
	})
}
