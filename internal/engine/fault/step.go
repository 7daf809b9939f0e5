package fault

import (
	"fmt"
	"slices"
	"time"

	"github.com/llp/llp/internal/protocol"
)

// Step is one fault, which falls once.
type Step struct {
	When   Trigger
	Action Action
	// Party is the one that crashes or pauses. The coordinator can only pause.
	Party int
	// Cut is for Partition.
	Cut Cut
	// For is how long any fault but a crash lasts.
	For time.Duration
	// Place is where the user wrote it.
	Place string `cbor:"-"`
}

// Action is what a step does.
type Action uint8

// The actions.
const (
	// Crash ends a block's node, and loses all of its state.
	Crash Action = iota
	// Pause stops a party. Frames for it wait.
	Pause
	// Partition loses the frames that cross a Cut.
	Partition
	// Stall stops the broker, so that every frame waits.
	Stall
)

// Trigger is the moment of a step.
type Trigger struct {
	Kind  Moment
	Block int
	Count int64
	Time  time.Duration
	// Lag puts the step off until that many more numbered frames have been delivered.
	Lag int64
}

// Moment is a kind of trigger.
type Moment uint8

// The moments.
const (
	// Sent is just after Block's state message number Count, from 1, resends aside.
	Sent Moment = iota
	// Time is that long after the start of the first pass.
	Time
	// Advances is when all blocks together have advanced Count times.
	Advances
	// Terminated is when a pass is truly over but not yet announced, after Count
	// others have terminated.
	Terminated
	// Announced is when the values of such a pass are about to be collected.
	Announced
)

// Cut separates the parties Inside from the others.
type Cut struct {
	Inside []int
	// OneWay lets frames in, but not out.
	OneWay bool
}

// Stops says whether a frame is lost to the cut.
func (c Cut) Stops(from, to int) bool {
	leaves := slices.Contains(c.Inside, from)
	return leaves != slices.Contains(c.Inside, to) && (leaves || !c.OneWay)
}

func (c Cut) String() string {
	inside := make([]string, len(c.Inside))
	for k, party := range c.Inside {
		if inside[k] = fmt.Sprint("block", party); party == protocol.Coordinator {
			inside[k] = "coordinator"
		}
	}
	if c.OneWay {
		return fmt.Sprintf("%v cannot reach the rest", inside)
	}
	return fmt.Sprintf("%v and the rest cannot reach each other", inside)
}
