package marriage

import (
	"encoding/json"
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

func TestDecodeSupervisorsAndPriority(t *testing.T) {
	in := documents.Accepts(t, `{proposers: {a: [y, x], b: [z]}, priority: [b, a], capacity: {z: 3}, receivers: {x: },
  supervisors: {L: {capacity: 2, receivers: [y, z], prefers: [a]}, M: {capacity: 0, receivers: []}}}`).(*Instance)
	s := in.Supervisors
	got := fmt.Sprint(in.Receivers.Pick([]int{0, 1, 2}), in.Choices, in.Rankings, in.Capacity, in.Priority, s.Rankings, s.Capacity, s.Of)
	if want := "[x y z] [[1 0] [2]] [[] [] []] [1 1 3] [1 0] [[0] []] [2 0] [-1 0 0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecodeNamesMistakesOfSupervisors(t *testing.T) {
	with := func(supervisors string) string {
		return `{proposers: {a: []}, receivers: {x: []}, supervisors: {` + supervisors + `}}`
	}
	documents.Refuses(t, map[string]string{
		with(`L: {capacity: 1, receivers: [x], prefers: [a]}`):                                               `"x" goes by the list of its supervisor, "L"`,
		with(`L: {capacity: 1, receivers: [y, y], prefers: [a]}`):                                            `"y" is repeated`,
		with(`L: {capacity: 1, receivers: [y], prefers: [b]}`):                                               `"b" is not a proposer`,
		with(`L: {capacity: 1, receivers: [y]}`):                                                             `"L" ranks nobody`,
		with(`L: {capacity: 1.5, receivers: [y], prefers: []}`):                                              `the capacity of "L" is 1.5`,
		with(`L: {receivers: [y], prefers: []}`):                                                             `the key "capacity" is missing`,
		with(`L: {capacity: 1, receivers: [y], prefers: []}, M: {capacity: 1, receivers: [y], prefers: []}`): `already has the supervisor "L"`,
		`{proposers: {a: [], b: []}, receivers: {}, priority: [a]}`:                                          `the priority leaves out "b"`,
	})
}

// A checkpoint is for one instance, so all that can change the answer is in the content.
func TestContentTellsInstancesApart(t *testing.T) {
	seen := map[string]string{}
	for _, rest := range []string{
		`receivers: {x: , y: }`, `receivers: {x: , y: }, priority: [a, b]`, `receivers: {x: , y: }, priority: [b, a]`,
		`supervisors: {L: {capacity: 1, receivers: [x, y], prefers: [a]}}`, `supervisors: {L: {capacity: 2, receivers: [x, y], prefers: [a]}}`,
		`supervisors: {L: {capacity: 1, receivers: [x, y], prefers: [b]}}`, `receivers: {x: }, supervisors: {L: {capacity: 1, receivers: [y], prefers: [a]}}`,
	} {
		content, err := json.Marshal(documents.Accepts(t, `{proposers: {a: [x], b: [y]}, `+rest+`}`).Content())
		if other, met := seen[string(content)]; met || err != nil {
			t.Errorf("%s has the content of %s (%v)", rest, other, err)
		}
		seen[string(content)] = rest
	}
}
