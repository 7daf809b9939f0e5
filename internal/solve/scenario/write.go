package scenario

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/protocol"
)

// String returns the scenario as YAML, with a line for each link and step.
func (s Scenario) String() string {
	return section("links", s.Links, Link) + section("steps", s.Steps, Step)
}

func section[T any](key string, entries []T, word func(T) string) string {
	if len(entries) == 0 {
		return key + ": []\n"
	}
	var text strings.Builder
	for _, entry := range entries {
		text.WriteString("  - " + word(entry) + "\n")
	}
	return key + ":\n" + text.String()
}

func party(p int) string {
	if p == protocol.Coordinator {
		return "coordinator"
	}
	return strconv.Itoa(p)
}

func list[T any](items []T, word func(T) string) string {
	words := make([]string, len(items))
	for k, item := range items {
		words[k] = word(item)
	}
	return "[" + strings.Join(words, ", ") + "]"
}

// object is a YAML mapping on one line.
type object []string

func (o *object) add(given bool, key string, value any) {
	if given {
		*o = append(*o, fmt.Sprint(key, ": ", value))
	}
}

func (o object) String() string { return "{" + strings.Join(o, ", ") + "}" }

// Link returns a rule as a file has it.
func Link(r fault.Rule) string {
	var o object
	o.add(r.From != fault.Any, "from", party(r.From))
	o.add(r.To != fault.Any, "to", party(r.To))
	if d := r.Delay; d != nil {
		o.add(d[0] == d[1], "delay", d[0])
		o.add(d[0] != d[1], "delay", fmt.Sprint(d[0], "..", d[1]))
	}
	if r.Loss != nil {
		o.add(true, "loss", *r.Loss)
	}
	if r.Duplicate != nil {
		o.add(true, "duplicate", *r.Duplicate)
	}
	if r.Bandwidth != nil {
		o.add(true, "bandwidth", strconv.FormatFloat(float64(*r.Bandwidth)/1e6, 'f', -1, 64)+"Mbit")
	}
	frame := func(n int64) string { return strconv.FormatInt(n, 10) }
	o.add(len(r.Lose) > 0, "lose", list(r.Lose, frame))
	o.add(len(r.Repeat) > 0, "repeat", list(r.Repeat, frame))
	return o.String()
}

// Step returns a step as a file has it.
func Step(s fault.Step) string {
	var o object
	o.add(true, "when", trigger(s.When))
	o.add(s.Action == fault.Crash || s.Action == fault.Pause, actionKeys[s.Action], party(s.Party))
	o.add(s.Action == fault.Partition, "partition", list(s.Cut.Inside, party))
	o.add(s.Action == fault.Stall, "stall", "broker")
	o.add(s.Cut.OneWay, "one_way", true)
	o.add(s.Action != fault.Crash, "for", s.For)
	return o.String()
}

func trigger(t fault.Trigger) string {
	atEnd := t.Kind == fault.Terminated || t.Kind == fault.Announced
	if atEnd && t.Count == 0 && t.Lag == 0 {
		return momentKeys[t.Kind]
	}
	var o object
	o.add(t.Kind == fault.Sent, "block", t.Block)
	o.add(t.Kind == fault.Sent || t.Kind == fault.Advances, momentKeys[t.Kind], t.Count)
	o.add(t.Kind == fault.Time, "time", t.Time)
	o.add(atEnd, momentKeys[t.Kind], t.Count+1)
	o.add(t.Lag > 0, "lag", t.Lag)
	return o.String()
}
