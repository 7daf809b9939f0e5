package llptest

import (
	"errors"
	"fmt"
	"io"

	"github.com/llp/llp/internal/detector"
	"github.com/llp/llp/internal/detector/explore"
	"github.com/llp/llp/internal/lab/report"
)

// System is a small system, in which [CheckDetector] tries everything.
type System struct {
	// Blocks is from 1 to 6. In all, they send any number of state messages up to Messages.
	Blocks, Messages int
	// Steps, if it is not 0, is the most steps in a schedule. A detector needs that bound
	// if it has no end of states, as one that numbers its waves has. A longer run without
	// an announcement then goes unnoticed.
	Steps int
}

// Coverage is how much [CheckDetector] has tried.
type Coverage struct {
	// States counts the different states of the whole system.
	States int
	// Schedules counts the orders in which things can happen. If Loops is set, there is
	// no end to them, and it counts some of those in which no state comes twice.
	Schedules float64
	Loops     bool
	// Cut says that some schedules were stopped by System.Steps.
	Cut bool
}

func (c Coverage) String() string {
	text := fmt.Sprintf("%d states and %.3g schedules", c.States, c.Schedules)
	if c.Loops {
		text += " or more"
	}
	if c.Cut {
		text += ", some of them cut short"
	}
	return text
}

// Refutation is a shortest schedule on which a detector goes wrong. Its text has the
// Reason, and then the Steps.
type Refutation struct {
	Reason string
	Steps  []string

	name    string
	failure *explore.Failure
}

func (r *Refutation) Error() string { return r.failure.Error() }

// WriteReport writes a page of HTML that draws the schedule, and steps through it.
func (r *Refutation) WriteReport(w io.Writer) error { return report.Schedule(w, r.name, r.failure) }

// CheckDetector takes a detector, named as in Options.Detector, through every
// interleaving of a system's sends, deliveries and idlings. It returns a [*Refutation]
// unless the detector:
//
//   - never announces while a block is busy or a state message is in flight;
//   - always announces in the end, provided that no message or block waits for ever;
//   - never panics.
//
// It tells states apart by the fields of the agents and the monitor, so they must keep
// all of their state in fields, and none in a closure or a package variable.
func CheckDetector(name string, system System) (Coverage, error) {
	d, err := detector.Named(name)
	if err != nil {
		return Coverage{}, fmt.Errorf("llptest: %w", err)
	}
	coverage, err := explore.Check(d, explore.Bounds(system))
	if failure, refuted := errors.AsType[*explore.Failure](err); refuted {
		err = &Refutation{failure.Reason, failure.Steps, d.Name, failure}
	}
	return Coverage(coverage), err
}
