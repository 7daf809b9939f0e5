package jobs

import (
	"fmt"
	"testing"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document/documenttest"
)

var documents = documenttest.Decoder[problem.Instance]{Keys: Keys, Decode: Decode}

func TestDecode(t *testing.T) {
	in := documents.Accepts(t, `{"jobs": {"b": {"after": ["a", {"job": "a", "link": "SS", "lag": -0.5}], "duration": 2}, "a": {"duration": 3}}}`).(*Instance)
	got := fmt.Sprintf("%v %v %v %v %v %v", in.Jobs.Pick([]int{0, 1}), in.Durations, in.From, in.To, in.Links, in.Lags)
	if want := "[b a] {[2 3] 0} [1 1] [0 0] [FS SS] {[0 -5] 1}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakes(t *testing.T) {
	documents.Refuses(t, map[string]string{
		`{"jobs": {"a": {}}}`:                                                     `the key "duration" is missing`,
		`{"jobs": {"a": {"duration": -1}}}`:                                       "is negative",
		`{"jobs": {"a": {"duration": 1, "afer": []}}}`:                            `did you mean "after"?`,
		`{"jobs": {"dig": {"duration": 1, "after": ["dog"]}}}`:                    `"dog" is not a job (did you mean "dig"?)`,
		`{"jobs": {"a": {"duration": 1, "after": [{"job": "a", "link": "XS"}]}}}`: "FS, SS, FF or SF",
	})
}
