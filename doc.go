// Package llp finds the least vector that satisfies a lattice-linear predicate, by
// Vijay Garg's algorithm: while some index is forbidden, advance it to alpha. Each
// index, or block of indices, is a node of its own. The nodes may be goroutines, OS
// processes that talk over NATS, or parties in a simulated network.
//
// State a [Predicate] and pass it to [New], or take a built-in problem: a [Marriage],
// [Paths], a [Market] or [Jobs], or a file to [Load]. Add side constraints with [Problem.Where],
// and call [Solve], [All] or [Slice].
//
// To run your own predicate over NATS, give it a name with [Define]. Your program
// is then the process too: either [Solve] starts copies of it, which [Init] turns
// into nodes, or you start copies that call [Serve].
//
// To study a run, give [Options] a trace, a report or [Faults], and repeat it with an
// [Experiment]. [DefineDetector] plugs in a termination detector of your own.
//
// Package llptest checks that a predicate is lattice-linear, and that a detector is right.
package llp
