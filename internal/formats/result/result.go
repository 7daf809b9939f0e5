// Package result holds what a run found, ready to be written in any format.
package result

import (
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/names"
)

// Version is the "version" of a JSON result.
const Version = 1

// Vector is G, or a vector like it, in input order.
type Vector func(index int) problem.Cell

// Result is a verdict: a checked solution, or the reason why there is none.
type Result struct {
	Problem string
	Indices *names.List

	// Values is nil when the instance is infeasible.
	Values Vector
	Answer problem.Answer
	// Rounds is G after each round of a lock-step run, and nil for other runs.
	Rounds []Vector
	// Explanation says why the index that the user asked about is no lower.
	Explanation []string

	// Reason and Cycle say why the instance is infeasible. Cycle may be empty.
	Reason string
	Cycle  []string

	// Read is how the files were read. It is nil for JSON and YAML.
	Read *reading.Shown
	// Stats is nil for the results that `all` lists.
	Stats *Stats
}

// Slice is the poset of join-irreducible solutions. Its order ideals are the
// solutions, one to one: each is the join of Bottom and the ideal's elements.
type Slice struct {
	// Bottom is the least solution.
	Bottom *Result
	// Elements are the join-irreducibles, each after all that lie below it.
	Elements []*Result
	// Covers holds {a, b} where element b covers element a.
	Covers [][2]int
}
