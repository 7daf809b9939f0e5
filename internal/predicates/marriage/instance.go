// Package marriage finds stable matchings, with short lists, unequal sides and
// capacities. G[j] is the choice number, from 1, at which proposer j stands; one
// past the end of the list means unmatched.
package marriage

import "github.com/llp/llp/internal/values/names"

// Instance is two sides' preferences, best first. No list repeats a name. A
// listing need not be returned; such a pair is never matched.
type Instance struct {
	Proposers, Receivers *names.List
	// Choices[j] is proposer j's list of receivers.
	Choices [][]int32
	// Rankings[z] is receiver z's list of proposers.
	Rankings [][]int32
	// Capacity[z] is receiver z's number of seats, 0 or more.
	Capacity []int
}

// Kind implements problem.Instance.
func (*Instance) Kind() string { return "marriage" }

// Indices implements problem.Instance.
func (in *Instance) Indices() *names.List { return in.Proposers }

// Places implements problem.Instance.
func (*Instance) Places() int { return 0 }

// Content implements problem.Instance.
func (in *Instance) Content() []any {
	return []any{in.Proposers, in.Receivers, in.Choices, in.Rankings, in.Capacity}
}
