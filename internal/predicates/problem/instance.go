// Package problem says what every problem offers to the commands and the
// library, and holds the plan of passes that upward problems share.
package problem

import (
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// Instance is a problem's data as the user gave it.
type Instance interface {
	// Kind is the value of "problem" in an instance file.
	Kind() string
	// Indices names the entries of G.
	Indices() *names.List
	// Places is the finest decimal place among the instance's numbers.
	Places() int
	// Content lists all of the instance's data, as *names.List, decimal.Column,
	// numbers, booleans and slices of those. Checkpoints hold a digest of it, so
	// neither its order nor its types may ever change.
	Content() []any
	// Bind prepares the instance for solving. Its errors are *input.Error.
	Bind(terms Terms) (Problem, error)
}

// Statement is an instance with its side conditions.
type Statement struct {
	Instance    Instance
	Constraints []input.Line
	// Top is T for every index; nil leaves T to the problem.
	Top *decimal.Number
}
