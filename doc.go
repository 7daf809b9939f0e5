// Package llp finds the least vector that satisfies a lattice-linear predicate, by
// Vijay Garg's algorithm: while some index is forbidden, advance it to alpha. Each
// index, or block of indices, is a node of its own. The nodes may be goroutines, OS
// processes that talk over NATS, or parties in a simulated network.
//
// State a [Predicate] and pass it to [New], or [Load] an instance of a built-in
// problem. Add side constraints with [Problem.Where], and call [Solve].
//
// To run your own predicate over NATS, give it a name with [Define]. Your program
// is then the process too: either [Solve] starts copies of it, which [Init] turns
// into nodes, or you start copies that call [Serve].
//
// Package llptest checks that a predicate is lattice-linear.
package llp
