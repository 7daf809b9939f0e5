package report

import (
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/protocol"
	"github.com/llp/llp/internal/protocol/trace"
)

// replay follows the true G, which no process sees: each index at its owner's value.
type replay struct {
	programs []*predicates.Program
	program  int
	// pass is 0 until the first pass of the program.
	pass uint64
	g    []int64
	caps map[int]int64
	// stale says that g or caps have changed since the last call of forbidden.
	stale bool
	alone *predicates.Alone
}

func (r *replay) apply(s *trace.Step) {
	switch {
	case s.Kind == trace.Loaded && s.Index < len(r.programs):
		*r = replay{programs: r.programs, program: s.Index, g: r.programs[s.Index].Start()}
	case r.g == nil:
		return
	case s.Kind == trace.Began && s.Host.Block == protocol.Coordinator:
		if r.pass, r.caps = s.Pass, map[int]int64{}; s.Value == 1 {
			r.programs[r.program].Bottom.Fill(r.g)
		}
	case r.pass == 0 || s.Pass != r.pass || s.Index < 0 || s.Index >= len(r.g):
		return // what a node does in a pass that has been given up is void
	case s.Kind == trace.Set || s.Kind == trace.Advanced:
		r.g[s.Index] = s.Value
	case s.Kind == trace.Capped:
		r.caps[s.Index] = s.Value
	default:
		return
	}
	r.stale = true
}

// forbidden returns the indices that are forbidden on G.
func (r *replay) forbidden() []int {
	if r.alone == nil {
		r.alone = predicates.NewAlone(r.programs[r.program].InRounds())
	}
	r.stale = false
	return r.alone.Forbidden(r.g, r.caps)
}
