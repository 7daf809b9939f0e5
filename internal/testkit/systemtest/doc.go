// Package systemtest tests the built programs as OS processes on loopback: faults,
// standing processes, checkpoints and security.
//
// Its tests wait for log lines and exits, never for a time to pass, and each shows
// from the result or the log that its fault fell inside the run.
package systemtest
