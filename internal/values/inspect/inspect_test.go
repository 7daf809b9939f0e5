package inspect

import (
	"testing"
	"time"
)

type node struct {
	next  *node
	wait  time.Duration
	seen  map[string]bool
	held  any
	send  func()
	marks []uint8
}

func TestText(t *testing.T) {
	loop := &node{wait: time.Second, seen: map[string]bool{"b": false, "a": true}, held: 1.5, send: func() {}, marks: []uint8{7, 0}}
	loop.next = loop
	const want = `{next: #1, wait: 1000000000, seen: {"a": true, "b": false}, held: float64(1.5), marks: [7, 0]}`
	if got := Text(loop); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// The checker would skip a state that it took for another.
func TestValuesThatDifferHaveDifferentTexts(t *testing.T) {
	seen := map[string]bool{}
	for _, value := range []any{
		node{}, node{next: &node{}}, node{held: 0}, node{held: uint(0)}, node{held: "0"}, node{held: (*node)(nil)},
		node{held: []string{"a, b"}}, node{held: []string{"a", "b"}}, node{seen: map[string]bool{"": false}}, node{marks: []uint8{0}},
	} {
		if text := Text(value); seen[text] {
			t.Errorf("two values are %s", text)
		} else {
			seen[text] = true
		}
	}
}
