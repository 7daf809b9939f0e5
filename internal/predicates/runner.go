package predicates

// Runner is an engine as a problem sees it. A job loads one or more programs and
// runs any number of passes on each.
type Runner interface {
	// Load splits the program and ships it, replacing the one before. It does
	// nothing if the program is the one that is loaded.
	Load(program *Program) error
	// Run lets the nodes advance from g, and leaves in g how far they came.
	Run(g []int64, pass Pass) (Outcome, error)
}

// Pass holds the settings of one run of the nodes.
type Pass struct {
	// Stage, if set, names the fixed point that the pass climbs toward. Whatever
	// one pass of a stage has reached is a sound start for another, even in a
	// later run of the same job, so such passes are checkpointed.
	Stage string
	// Budget, if positive, ends the pass as Spent once a node has done that many
	// steps, with each batch received counted as BatchSteps.
	Budget int64
	// Caps clip alpha at single indices, for kernels that honour View.Caps.
	Caps map[int]int64
	// Unordered tells kernels that hold an index back until all that it reads is
	// final not to do so.
	Unordered bool
	// Round asks for one lock-step round in place of a run to the fixed point.
	Round bool
}

// BatchSteps is what a received batch costs a Budget. A chain of pushes that
// crosses blocks is slow by its messages, not by its steps.
const BatchSteps = 500

// Verdict is how a pass ended.
type Verdict uint8

// The verdicts.
const (
	// Terminated: no index is forbidden, or the round is over.
	Terminated Verdict = iota + 1
	// Overflow: an index must pass its top.
	Overflow
	// Spent: the budget ran out first.
	Spent
)

// Outcome is the result of a pass.
type Outcome struct {
	Verdict Verdict
	// Index is the index that overflowed, and Alpha the value that it needed.
	Index int
	Alpha int64
	// Held counts indices that were still held back at termination, because they
	// wait for one another. An Unordered pass must follow.
	Held int
}
