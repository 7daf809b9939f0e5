package systemtest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/engine/coordinator"
)

func TestFigure2OnFourProcesses(t *testing.T) {
	t.Parallel()
	job := solve(t, figure2)
	pids := job.children()
	if s := checkFigure2(job); s.Engine != "nats" || s.Processes != 4 {
		t.Errorf("stats %+v, want four processes over nats", s)
	}
	all := append(pids[:], job.cmd.Process.Pid)
	if slices.Sort(all); len(slices.Compact(all)) != 5 {
		t.Errorf("the pids %v are not those of four other processes", pids)
	}
}

func TestTimeoutLeavesNoChild(t *testing.T) {
	t.Parallel()
	job := endlessRing.solve(t, "--timeout", "2s")
	job.children()
	job.exits(1, "timed out after 2s").neverSaid("values")
}

func TestChildKilled(t *testing.T) {
	t.Parallel()
	t.Run("while starting", func(t *testing.T) {
		job := shortRing.solve(t)
		killChild(t, job.event("started a process").PID)
		shortRing.recovers(job, 1)
	})
	t.Run("in mid-run", func(t *testing.T) {
		job := shortRing.solve(t)
		pids := job.children()
		job.await(underWay)
		killChild(t, pids[1])
		killChild(t, pids[3])
		shortRing.recovers(job, 2)
	})
}

func TestBlockThatKeepsDyingFailsTheJob(t *testing.T) {
	t.Parallel()
	job := endlessRing.solve(t)
	// One that lives long enough for the job to make progress begins the count anew.
	for line := job.await(`"block":2`); !strings.Contains(line, "is lost"); line = job.await("block", "2") {
		if e := (entry{}); json.Unmarshal([]byte(line), &e) == nil && e.Block == 2 && e.PID != 0 {
			killChild(t, e.PID)
		}
	}
	job.exits(1, fmt.Sprintf("block 2 is lost after %d failed recoveries", coordinator.DefaultRecoveries)).neverSaid("values")
}

func TestOutIsWholeOrUntouched(t *testing.T) {
	t.Parallel()
	out := write(t, "result.json", []byte("earlier"))
	job := endlessRing.solve(t, "--out", out)
	job.await(underWay)
	job.kill()
	content, err := os.ReadFile(out)
	must(t, err)
	files, err := os.ReadDir(filepath.Dir(out))
	must(t, err)
	if string(content) != "earlier" || len(files) != 1 {
		t.Errorf("a killed run left %q, in a folder of %v", content, files)
	}
	solve(t, figure2, "--out", out).exits(0)
	start(t, "coordinator", "verify", figure2, out).exits(0)
}
