package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/llp/llp/internal/lab/page"
	"github.com/llp/llp/internal/protocol/trace"
	"github.com/llp/llp/internal/values/meter"
)

// The bounds on a page.
const (
	// A run of up to maxFrames steps has a frame for each, and a longer one summaryFrames in all.
	maxFrames, summaryFrames = 4000, 300
	maxIndices               = 64
	// forbiddenTime is for finding forbidden indices, which takes a look at the whole
	// instance for each frame. Half is spread over the run, so that no part goes without.
	forbiddenTime = 4 * time.Second
)

// film is what the page's script plays.
type film struct {
	// Names are the indices that are followed.
	Names  []string `json:"names"`
	Frames []frame  `json:"frames"`
	Notes  []string `json:"notes"`
	// Parties names the coordinator, and the blocks that can be looked into.
	Parties []lane `json:"parties"`
	// Timeless says that the frames have an order, but no times.
	Timeless bool `json:"timeless,omitempty"`
	diagram
}

// frame is one position of the slider: the state after a step.
type frame struct {
	Seconds float64 `json:"seconds"`
	Host    string  `json:"host"`
	Text    string  `json:"text"`
	Pass    uint64  `json:"pass"`
	// Changes has the new values, by place in Names. They are text, to stay exact.
	Changes map[int]string `json:"changes,omitempty"`
	// Forbidden is nil where it is as in the frame before.
	Forbidden *forbidden `json:"forbidden,omitempty"`
	// Insides is by party.
	Insides map[int]inside `json:"insides,omitempty"`
}

type forbidden struct {
	// Count is over all of G, and is -1 where it was not worked out.
	Count  int   `json:"count"`
	Places []int `json:"places"`
}

// camera takes frames of a replay.
type camera struct {
	replay
	insides *insides
	indices []int
	values  []string
	spent   time.Duration
	skipped bool
}

func (r *Run) film() *film {
	steps, size, blocks := r.History.Steps, 0, blocksIn(r.History.Steps)
	if r.Job != nil {
		size = r.Job.Names.Len()
	}
	ends, summarised := frameEnds(steps)
	f := &film{Names: []string{}, Notes: []string{}, Timeless: r.Job == nil, diagram: r.newDiagram(blocks, ends, summarised)}
	f.Parties = r.lanes(min(blocks, maxParties), 1)
	c := &camera{replay: replay{run: r}, insides: newInsides(blocks), indices: spread(size, maxIndices)}
	clipped := false
	for _, i := range c.indices {
		f.Names, c.values = append(f.Names, r.Name(i)), append(c.values, "")
	}
	from := 0
	for k, end := range ends {
		for at := from; at < end; at++ {
			s := &steps[at]
			c.apply(s)
			c.insides.apply(s)
			clipped = clipped || s.Message != nil && s.Message.Class == meter.State && s.Message.Count > len(s.Message.Keys)
		}
		f.Frames = append(f.Frames, c.take(steps[from:end], float64(k+1)/float64(len(ends))))
		from = end
	}
	note := func(applies bool, format string, args ...any) {
		if applies {
			f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
		}
	}
	note(r.History.Cut, "The run is too long to keep: only its first %s events are drawn. The answer and the counts are of the whole run.", page.Count(len(steps)))
	note(summarised, "Summarised: a step stands for about %s events, and bars take the place of arrows.", page.Count(len(steps)/len(ends)))
	note(size > maxIndices, "G is shown at %d of its %s indices, evenly spaced.", maxIndices, page.Count(size))
	note(blocks > maxParties, "Only the first %d blocks can be looked into.", maxParties)
	note(clipped, "Only the first %s values of a message are kept, so a view may be shown older than it was.", page.Count(trace.MaxCarried))
	note(c.skipped, "Forbidden indices are worked out at some steps only.")
	return f
}

// frameEnds returns the number of steps up to the end of each frame. No frame ends
// while the coordinator is laying out a start vector.
func frameEnds(steps []trace.Step) (ends []int, summarised bool) {
	lastSet := map[uint64]int{}
	for k := range steps {
		if s := &steps[k]; s.Kind == trace.Set || s.Kind == trace.Capped {
			lastSet[s.Pass] = k
		}
	}
	for k := 0; k < len(steps); k++ {
		if steps[k].Kind == trace.Began {
			k = max(k, lastSet[steps[k].Pass])
		}
		ends = append(ends, k+1)
	}
	if len(ends) <= maxFrames {
		return ends, false
	}
	picked := spread(len(ends), summaryFrames)
	for k, at := range picked {
		picked[k] = ends[at]
	}
	return picked, true
}

// spread returns up to most of the numbers below n, evenly spaced, with both ends.
func spread(n, most int) []int {
	picked := make([]int, min(n, most))
	for k := 1; k < len(picked); k++ {
		picked[k] = k * (n - 1) / (len(picked) - 1)
	}
	return picked
}

// take returns the frame after some steps, which end at a fraction of the run.
func (c *camera) take(steps []trace.Step, fraction float64) frame {
	last := &steps[len(steps)-1]
	if last.Kind == trace.Set || last.Kind == trace.Capped {
		for k := range steps {
			if steps[k].Kind == trace.Began && steps[k].Host == last.Host && steps[k].Pass == last.Pass {
				last = &steps[k]
			}
		}
	}
	f := frame{Seconds: last.Time.Seconds(), Host: last.Host.String(), Text: last.Describe(c.run), Pass: c.pass, Changes: map[int]string{}}
	if f.Insides = c.insides.changes(&c.replay, c.indices); !c.stale {
		return f
	}
	for place, i := range c.indices {
		if i >= len(c.g) {
			break
		}
		if value := c.run.Value(c.program, c.g[i]); value != c.values[place] {
			c.values[place], f.Changes[place] = value, value
		}
	}
	f.Forbidden = &forbidden{Count: -1, Places: []int{}}
	switch {
	case c.pass == 0: // the bottom need not be where the first pass starts
	case fraction < 1 && c.spent.Seconds() > forbiddenTime.Seconds()*(1+fraction)/2:
		c.skipped = true
	default:
		began := time.Now()
		all := c.forbidden()
		c.spent += time.Since(began)
		f.Forbidden.Count = len(all)
		for place, i := range c.indices {
			if _, found := slices.BinarySearch(all, i); found {
				f.Forbidden.Places = append(f.Forbidden.Places, place)
			}
		}
	}
	return f
}
