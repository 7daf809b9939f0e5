// Package market finds clearing prices: G[i] is the price of item i, and at
// those prices every bidder can be given a different item of greatest payoff.
package market

import (
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// Instance is a matrix with a row for each bidder and a column for each item.
type Instance struct {
	Bidders, Items *names.List
	// Values holds the matrix row by row, with 0 for a barred pair.
	Values decimal.Column
	// Barred marks the entries of Values whose pair is not allowed. It is nil
	// when there is none.
	Barred []bool
	// Minimize says that the numbers are costs.
	Minimize bool
}

// Kind implements problem.Instance.
func (*Instance) Kind() string { return "market" }

// Indices implements problem.Instance.
func (in *Instance) Indices() *names.List { return in.Items }

// Places implements problem.Instance.
func (in *Instance) Places() int { return in.Values.Places }

// Content implements problem.Instance.
func (in *Instance) Content() []any {
	return []any{in.Bidders, in.Items, in.Values, in.Barred, in.Minimize}
}
