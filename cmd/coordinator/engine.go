package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/llp/llp/internal/cli"
	"github.com/llp/llp/internal/cluster/metrics"
	"github.com/llp/llp/internal/detector"
	"github.com/llp/llp/internal/engine/coordinator"
	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/engine/sim"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/solve/scenario"
	"github.com/llp/llp/internal/values/input"
)

// engineFlags say where and how the nodes run.
type engineFlags struct {
	base                         solve.Options
	processes, detector, delay   string
	bandwidth, scenario, metrics string
	timeout                      time.Duration
	nats                         cli.ConnectFlags
	log                          cli.LogFlag
	flags                        *pflag.FlagSet
}

// linkFlags are for the simulator and for NATS, and simFlags for the simulator alone.
var (
	linkFlags = []string{"loss", "duplicate", "delay", "bandwidth", "scenario"}
	simFlags  = []string{"shared", "step-time", "crashes", "partitions", "pauses", "stalls", "spread"}
)

func (f *engineFlags) register(cmd *cobra.Command, defaultEngine string) {
	flags, o := cmd.Flags(), &f.base
	f.flags = flags
	flags.StringVar(&o.Engine, "engine", defaultEngine, "where the nodes run: `nats|local|sim`, for OS processes, this process or a simulated network")
	flags.StringVar(&f.processes, "processes", "", "`N|each` (default: each up to 32 indices, else one for each core)")
	flags.StringVar(&o.Algorithm, "algorithm", "", "the paper's `ALGORITHM` in place of the fastest: a or b for paths, unit or dgs for market")
	flags.StringVar(&f.detector, "detector", "counters", "the termination `DETECTOR`: "+strings.Join(detector.Names(), ", "))
	flags.DurationVar(&f.timeout, "timeout", 0, "give up, with exit code 1, after this `TIME`, such as 30s")
	flags.StringVar(&o.Job, "job", "", "name the run, so that the same command with this `ID` resumes it")
	flags.StringVar(&o.Store, "store", "", "the `DIR` in which the embedded server keeps checkpoints")
	f.nats.Register(flags, "use the server at this `URL`, and wait for running process programs")
	flags.Uint64Var(&o.Sim.Seed, "seed", 1, "sim, nats: the `SEED` of every delay and fault")
	flags.Float64Var(&o.Sim.Loss, "loss", 0, "sim, nats: the chance `P` that a message is lost")
	flags.Float64Var(&o.Sim.Duplicate, "duplicate", 0, "sim, nats: the chance `P` that a message comes twice")
	flags.StringVar(&f.delay, "delay", "1ms..10ms", "sim, nats: how long a message takes, `MIN..MAX`; on nats, none is added unless this is given")
	flags.StringVar(&f.bandwidth, "bandwidth", "", "sim, nats: the `RATE` of each link, such as 10Mbit (default: no limit)")
	flags.StringVar(&f.scenario, "scenario", "", "sim, nats: a JSON or YAML `FILE` that scripts links, crashes, pauses and partitions")
	flags.BoolVar(&o.Sim.Shared, "shared", false, "sim: all links share that one rate")
	flags.DurationVar(&o.Sim.StepTime, "step-time", sim.DefaultStepTime, "sim: the `TIME` that a node takes to look at one arc, choice or constraint")
	flags.IntVar(&o.Sim.Crashes, "crashes", 0, "sim: crash a node `N` times")
	flags.IntVar(&o.Sim.Partitions, "partitions", 0, "sim: partition the network `N` times")
	flags.IntVar(&o.Sim.Pauses, "pauses", 0, "sim: pause a node `N` times")
	flags.IntVar(&o.Sim.Stalls, "stalls", 0, "sim: pause the broker `N` times")
	flags.Bool("spread", false, "sim: it changes nothing, since those faults are always spread over the whole run")
	flags.StringVar(&f.metrics, "metrics", "", metrics.Usage)
	f.log.Register(flags)
	choices(cmd, "engine", solve.NATS, solve.Local, solve.Sim)
	choices(cmd, "detector", detector.Names()...)
	choices(cmd, "algorithm", "a", "b", "unit", "dgs")
	choices(cmd, "log-level", "debug", "info", "warn", "error")
}

// options returns what the flags ask for.
func (f *engineFlags) options() (o solve.Options, err error) {
	o = f.base
	if o.Log, o.Notice = f.log.Logger(), cli.Say; f.flags.Changed("nats") && !f.flags.Changed("engine") {
		o.Engine = solve.NATS
	}
	if k := slices.IndexFunc(simFlags, f.flags.Changed); k >= 0 && o.Engine != solve.Sim {
		return o, input.Errorf("--"+simFlags[k], "it needs --engine sim; on nats, a --scenario can crash, pause and partition")
	}
	if k := slices.IndexFunc(linkFlags, f.flags.Changed); k >= 0 && o.Engine == solve.Local {
		return o, input.Errorf("--"+linkFlags[k], "it needs --engine sim or nats")
	}
	if f.timeout < 0 {
		return o, input.Errorf("--timeout", "it must not be negative")
	}
	if o.Processes, err = solve.ParseProcesses(f.processes); err != nil {
		return o, input.Errorf("--processes", "%v", err)
	}
	if o.Detector, err = detector.Named(f.detector); err != nil {
		return o, input.Errorf("--detector", "%v; there are %s", err, strings.Join(detector.Names(), ", "))
	}
	delay, err := scenario.ParseDelay(f.delay)
	if err != nil {
		return o, input.Errorf("--delay", "%v", err)
	}
	if o.Engine == solve.Sim || f.flags.Changed("delay") {
		o.Sim.MinDelay, o.Sim.MaxDelay = delay[0], delay[1]
	}
	if f.scenario != "" {
		script, err := scenario.Read(f.scenario)
		if err != nil {
			return o, err
		}
		o.Sim.Links, o.Sim.Steps = script.Links, script.Steps
	}
	if f.bandwidth != "" {
		if o.Sim.Bandwidth, err = fault.ParseBandwidth(f.bandwidth); err != nil {
			return o, input.Errorf("--bandwidth", "%v", err)
		}
	}
	o.Connect, err = f.nats.Options(o.Engine == solve.NATS && o.Store == "")
	return o, err
}

// run calls do with the options, under the time-out and with progress on a terminal.
func (f *engineFlags) run(cmd *cobra.Command, files []string, do func(context.Context, solve.Options, *progress) error) error {
	options, err := f.options()
	if err != nil {
		return err
	}
	ctx, done := cli.Bounded(cmd.Context(), f.timeout)
	defer done()
	shown := showProgress(&options)
	defer shown.stop()
	stop, err := f.serveMetrics(&options)
	if err != nil {
		return err
	}
	defer stop()
	if slices.Contains(files, "-") {
		shown.enter("reading standard input")
	}
	if err = do(ctx, options, shown); err != nil && ctx.Err() != nil && options.Store != "" {
		return fmt.Errorf("%w; the same command goes on from the last checkpoint", err)
	}
	return inFiles(files, err)
}

// serveMetrics makes options report to --metrics too, if that is given.
func (f *engineFlags) serveMetrics(options *solve.Options) (stop func(), err error) {
	job := new(metrics.Job)
	if others := options.Progress; f.metrics != "" {
		options.Progress = func(status coordinator.Status) {
			if job.Update(status); others != nil {
				others(status)
			}
		}
	}
	return metrics.Serve(f.metrics, job, options.Log)
}
