package report

import (
	"strings"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

// maxParties is how many blocks a reader can look into.
const maxParties = 32

// inside is what a reader sees who chooses a process. In a frame, only what has changed is set.
type inside struct {
	Doing    string `json:"doing,omitempty"`
	Detector string `json:"detector,omitempty"`
	// Heard is what its latest state message carried.
	Heard string `json:"heard,omitempty"`
	// View is by place in the film's Names, and has "" for an index that the block does not read.
	View map[int]string `json:"view,omitempty"`
}

// insides follows the coordinator, at 0, and the first blocks.
type insides struct {
	now, shown []inside
	// incarnations tells a block's owner from one that has been replaced.
	incarnations []int
	// slots is by party and place, and is -1 for an index that is not read. It is for layout.
	slots  [][]int32
	layout *predicates.Layout
}

func newInsides(blocks int) *insides {
	parties := 1 + min(blocks, maxParties)
	in := &insides{now: make([]inside, parties), shown: make([]inside, parties), incarnations: make([]int, parties)}
	for p := range in.shown {
		in.shown[p].View = map[int]string{}
	}
	return in
}

// doing returns what a step leaves its host doing, or "" if that is as before.
func doing(s *trace.Step) string {
	switch coordinator := s.Host.Block == protocol.Coordinator; {
	case s.Kind == trace.Began && coordinator:
		return "waiting for the detector"
	case s.Kind == trace.Announced:
		return "collecting G"
	case s.Kind == trace.Began || s.Kind == trace.Woke:
		return "busy"
	case s.Kind == trace.Idled:
		return "idle"
	case s.Kind == trace.Crashed:
		return "crashed"
	case s.Kind == trace.Joined || s.Kind == trace.Loaded:
		return "starting"
	case s.Kind == trace.Sent && !coordinator && strings.Contains(" overflow spent final ", " "+s.Message.Name+" ") && !s.Message.Resend:
		return "stopped"
	}
	return ""
}

func (in *insides) apply(s *trace.Step) {
	p := s.Host.Block + 1
	if p >= len(in.now) || s.Host.Incarnation < in.incarnations[p] {
		return
	}
	now := &in.now[p]
	if in.incarnations[p] = s.Host.Incarnation; s.Kind == trace.Joined || s.Kind == trace.Began {
		now.Detector, now.Heard = "not running", "nothing yet"
	}
	if doing := doing(s); doing != "" {
		now.Doing = doing
	}
	if s.Detector != "" {
		now.Detector = s.Detector
	}
	if s.Kind == trace.Received && s.Message.Class == meter.State && s.Detail != "" {
		now.Heard = s.Detail
	}
}

// changes returns what has changed since the last call, by party.
func (in *insides) changes(r *replay, indices []int) map[int]inside {
	if r.layout != nil && in.layout != r.layout {
		in.findSlots(r, indices)
	}
	changes := map[int]inside{}
	for p := range in.now {
		now, shown, change := &in.now[p], &in.shown[p], inside{View: map[int]string{}}
		differ := func(now string, shown *string) string {
			if now == *shown {
				return ""
			}
			*shown = now
			return now
		}
		change.Doing, change.Detector, change.Heard = differ(now.Doing, &shown.Doing), differ(now.Detector, &shown.Detector), differ(now.Heard, &shown.Heard)
		for place := 0; p > 0 && in.slots != nil && place < len(indices); place++ {
			value := ""
			if slot := in.slots[p][place]; slot >= 0 {
				value = r.run.Value(r.program, r.views[p-1][slot])
			}
			if value != shown.View[place] {
				shown.View[place], change.View[place] = value, value
			}
		}
		if change.Doing+change.Detector+change.Heard != "" || len(change.View) > 0 {
			changes[p] = change
		}
	}
	return changes
}

func (in *insides) findSlots(r *replay, indices []int) {
	in.layout, in.slots = r.layout, make([][]int32, len(in.now))
	for place, i := range indices {
		for p := range in.slots {
			in.slots[p] = append(in.slots[p], -1)
		}
		set := func(block, slot int32) {
			if int(block)+1 < len(in.slots) {
				in.slots[block+1][place] = slot
			}
		}
		if i < len(r.g) {
			set(r.layout.Owner[i], r.layout.Local[i])
			r.layout.Copies(int32(i), set)
		}
	}
}
