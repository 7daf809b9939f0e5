//go:build unix

package systemtest

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/llp/llp/internal/engine/coordinator"
	"github.com/llp/llp/internal/protocol"
)

func (p *program) signal(s syscall.Signal) {
	p.t.Helper()
	must(p.t, p.cmd.Process.Signal(s))
}

func TestEndedCoordinatorLeavesNoChild(t *testing.T) {
	t.Parallel()
	const bySignal = -1
	for _, c := range []struct {
		name      string
		signal    syscall.Signal
		stopChild bool
		code      int
	}{
		{"Ctrl-C", syscall.SIGINT, false, 1},
		{"SIGTERM with a stopped child", syscall.SIGTERM, true, 1},
		{"kill -9", syscall.SIGKILL, false, bySignal},
		{"kill -9 with a stopped child", syscall.SIGKILL, true, bySignal},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.stopChild && c.code == bySignal && runtime.GOOS != "linux" {
				t.Skip("only Linux ends a stopped process along with its parent")
			}
			job := endlessRing.solve(t)
			pids := job.children()
			if job.await(underWay); c.stopChild {
				must(t, syscall.Kill(pids[1], syscall.SIGSTOP))
			}
			job.signal(c.signal)
			job.exits(c.code).neverSaid("values")
		})
	}
}

func TestStoppedChild(t *testing.T) {
	t.Parallel()
	t.Run("wakes in time", func(t *testing.T) {
		job := shortRing.solve(t)
		pids := job.children()
		job.await(underWay)
		must(t, syscall.Kill(pids[2], syscall.SIGSTOP))
		must(t, syscall.Kill(pids[2], syscall.SIGCONT))
		shortRing.check(job)
	})
	t.Run("is replaced", func(t *testing.T) {
		job := shortRing.solve(t)
		child, err := os.FindProcess(job.children()[2])
		must(t, err)
		job.await(underWay)
		must(t, child.Signal(syscall.SIGSTOP))
		job.await("recovering a block", `"block":2`, "stopped answering")
		_ = child.Signal(syscall.SIGCONT) // the coordinator may have killed it by now
		shortRing.recovers(job, 1)
	})
}

func TestStoppedOwnerIsFencedOff(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	old := startProcesses(t, 4, b.url)[2]
	job := longRing.solve(t, "--nats", b.url)
	job.await(underWay)
	old.signal(syscall.SIGSTOP)
	job.await("recovering a block", `"block":2`)
	old.signal(syscall.SIGCONT)
	old.await("this block has a new owner")
	longRing.recovers(job, 1)
	checkFigure2(solve(t, figure2, "--nats", b.url)) // which needs all four
}

func TestSIGTERMStopsCleanly(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	processes := startProcesses(t, 4, b.url)
	job := shortRing.solve(t, "--nats", b.url)
	job.await(underWay)
	processes[1].signal(syscall.SIGTERM)
	processes[1].exits(0)
	job.await("recovering a block", `"block":1`, "its process was stopped")
	shortRing.recovers(job, 1)

	for _, idle := range []*program{processes[0], b.program, processes[2]} { // the last has no broker
		idle.signal(syscall.SIGTERM)
		idle.exits(0)
	}
	waiting := startProcess(t, b.url)
	waiting.await("waiting for a NATS server")
	waiting.signal(syscall.SIGTERM)
	waiting.exits(0)
}

// A frozen broker still takes connections, so each attempt to reconnect is slow to fail.
func TestFrozenBrokerHangsNobody(t *testing.T) {
	b := startBroker(t)
	process := startProcesses(t, 4, b.url)[0]
	job := endlessRing.solve(t, "--nats", b.url)
	job.await(underWay)
	b.signal(syscall.SIGSTOP)
	t.Parallel() // only now, so that the coordinator's patience runs out beside the other tests
	process.await("lost the broker")
	process.signal(syscall.SIGTERM)
	process.exits(0)
	job.exits(1, "lost the NATS server at "+b.url).neverSaid("values")
}

func TestInterruptWhileWaitingForProcesses(t *testing.T) {
	t.Parallel()
	job := solve(t, figure2, "--nats", startBroker(t).url)
	job.await("waiting for 4 more")
	job.signal(syscall.SIGINT)
	if job.exits(1); !strings.Contains(job.log(), "interrupted while waiting for 4 more of 4 processes") {
		t.Error("the error does not say what the job was waiting for")
	}
}

func TestSlowConsumerCostsOnlyTime(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	processes, conn := startProcesses(t, 4, b.url), dial(t, b.url)
	job := longRing.solve(t, "--nats", b.url)
	run, err := strconv.ParseUint(job.event("opened a run").Run, 16, 64)
	must(t, err)
	job.await(underWay)

	// More piles up for the stopped process than its inbox holds, so it drops some,
	// the ring's own message perhaps among them.
	processes[2].signal(syscall.SIGSTOP)
	stale := protocol.Encode(&protocol.Frame{Run: run, From: 1, To: 2})
	for range 50_000 {
		must(t, conn.Publish(protocol.Subject(run, 2), stale))
	}
	must(t, conn.Flush())
	processes[2].signal(syscall.SIGCONT)
	processes[2].await("slow consumer")
	longRing.check(job)
}

func TestRollingRestartsEndNoJob(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	processes := startProcesses(t, 4, b.url)
	job := endlessRing.solve(t, "--nats", b.url)
	for range 2 + coordinator.DefaultRecoveries {
		job.await(underWay)
		next := startProcess(t, b.url, "--index", "2")
		next.await("ready for jobs")
		processes[2].signal(syscall.SIGTERM)
		processes[2].exits(0)
		job.await("recovering a block", `"block":2`)
		processes[2] = next
	}
	job.await(underWay)
	job.signal(syscall.SIGINT)
	job.exits(1, "interrupted").neverSaid("is lost")
}

// One pause outlasts the silence limit, and the other the clients' connections too.
func TestPausedBrokerMakesNobodyASuspect(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	startProcesses(t, 4, b.url)
	job := shortRing.solve(t, "--nats", b.url)
	job.await(underWay)
	for _, until := range []string{"waiting for the NATS server, which does not answer", "lost the broker"} {
		b.signal(syscall.SIGSTOP)
		job.await(until)
		b.signal(syscall.SIGCONT)
		must(t, dial(t, b.url).Flush())
	}
	if s := shortRing.check(job); s.Restarts != 0 {
		t.Errorf("%d restarts, want none", s.Restarts)
	}
}

// A limit on the size of files stands for the disk.
func TestFullDiskIsNamed(t *testing.T) {
	t.Parallel()
	shell, err := filepath.Rel(binaries, "/bin/sh")
	must(t, err)
	file, store := generate(t, "grid", 200), t.TempDir()
	job := start(t, shell, "-c", `ulimit -f 64; exec "$@"`, "sh", filepath.Join(binaries, "coordinator"),
		"solve", file, "--format", "json", "--job", "j", "--store", store)
	checkAgainstLocal(job.exits(0, "was not saved", "disk is full"), file)
	solve(t, file, "--job", "j", "--store", store).exits(0, "saved a checkpoint")
}
