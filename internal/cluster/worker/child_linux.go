package worker

import (
	"os/exec"
	"syscall"
)

// tieToParent covers the child that is stopped, and so cannot see its pipe close.
func tieToParent(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
