//go:build !linux

package worker

import "os/exec"

// tieToParent has nothing to add to the pipe on this system.
func tieToParent(*exec.Cmd) {}
