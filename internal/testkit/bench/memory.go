package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"go.uber.org/zap"

	"github.com/llp/llp/internal/cluster/broker"
	"github.com/llp/llp/internal/predicates/paths"
)

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peak returns the most memory that a running process has held, on Linux. The
// figure that wait gives would not do: a child inherits it from this large parent.
func peak(cmd *exec.Cmd) float64 {
	status, err := os.ReadFile(filepath.Join("/proc", strconv.Itoa(cmd.Process.Pid), "status"))
	check(err)
	kilobytes, err := strconv.ParseFloat(string(highWater.FindSubmatch(status)[1]), 64)
	check(err)
	return kilobytes * 1024
}

// localPeak measures a local run. It looks when the first of the CSV comes, and the
// program is blocked on writing the rest, which is streamed.
func (b *bench) localPeak(file string) func() float64 {
	return func() float64 {
		cmd := b.command("coordinator", "solve", file, "--engine", "local", "--format", "csv")
		pipe, err := cmd.StdoutPipe()
		check(err)
		check(cmd.Start())
		csv := bufio.NewReader(pipe)
		_, err = csv.Peek(1)
		check(err)
		most := peak(cmd)
		_, err = io.Copy(io.Discard, csv)
		check(err)
		check(cmd.Wait())
		return most
	}
}

// processPeak measures the largest of some standing processes over one job.
func (b *bench) processPeak(file string, processes int) func() float64 {
	return func() (most float64) {
		server, err := broker.Start(broker.Config{}, zap.NewNop())
		check(err)
		defer server.Stop()
		for range processes {
			cmd := b.command("process", "--nats", server.URL())
			cmd.Stderr = nil
			check(cmd.Start())
			defer func() {
				most = max(most, peak(cmd))
				check(cmd.Process.Signal(os.Interrupt))
				check(cmd.Wait())
			}()
		}
		cmd := b.command("coordinator", "solve", file, "--nats", server.URL(), "--processes", strconv.Itoa(processes), "--format", "csv")
		cmd.Stderr = nil
		check(cmd.Run())
		return 0
	}
}

func (b *bench) memory() {
	statement, grid := b.instance("grid", 1000)
	_, jobs := b.instance("jobs", 1_000_000)
	arcs := float64(len(as[*paths.Instance](statement).From))
	m := b.medians(b.localPeak(grid), b.processPeak(grid, 8), b.processPeak(grid, 1), b.processPeak(jobs, 8), b.processPeak(jobs, 1))
	row("Peak memory, grid, `local`, against 80 bytes an arc", m[0], 80*arcs, 1, megabytes)
	row("Grid, the largest of 8 processes, against one alone", m[1], m[2], 0.25, megabytes)
	row("The same, jobs", m[3], m[4], 0.25, megabytes)
}

func (b *bench) growth() {
	for _, family := range []struct {
		kind string
		size int
	}{{"paths", 100_000}, {"jobs", 100_000}, {"prefix", 100_000}, {"marriage-sparse", 50_000}} {
		_, small := b.instance(family.kind, family.size)
		_, large := b.instance(family.kind, 10*family.size)
		command := func(file string) func() float64 {
			return b.whole("coordinator", "solve", file, "--engine", "local", "--format", "csv")
		}
		m := b.medians(command(large), command(small), b.solving("local", large), b.solving("local", small), b.localPeak(large), b.localPeak(small))
		row(fmt.Sprintf("Ten times %d indices, `%s`, `local`: the whole command", family.size, family.kind), m[0], m[1], 13, milliseconds)
		row("The same: `solve_seconds`", m[2], m[3], 13, milliseconds)
		row("The same: peak memory", m[4], m[5], 11, megabytes)
	}
}
