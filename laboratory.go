package llp

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/llp/llp/internal/engine/fault"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/lab/experiment"
	"github.com/llp/llp/internal/lab/shrink"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/solve/scenario"
	"github.com/llp/llp/internal/values/input"
)

// Experiment repeats runs over a grid of settings, as the command of that name does.
type Experiment struct {
	// Vary lists the levels of each factor, as the command's flags of the same names do:
	// {"detector": {"safra", mine}, "processes": {"2", "4", "8"}, "loss": {"0", "0.1"}}.
	// The engine is "sim" unless it is listed, and a level of "scenario" names a file.
	Vary map[string][]string
	// Problem makes the problem for a level of "size" and a seed. If it is nil, "kind"
	// lists built-in instances to generate.
	Problem func(size int, seed uint64) *Problem
	// Seeds is how often each setting is run, or 0 for 5 times.
	Seeds int
	// Timeout is for each run, or 0 for a minute.
	Timeout time.Duration
	// Server is for the runs on "nats".
	Server Server

	// Measures are those to plot, against the factor X and with a line for each level of
	// the factor Series. Each is chosen to suit Vary if it is empty.
	Measures  []string
	X, Series string
	// Rows takes a row of CSV for each run, Medians a table for a terminal, Page the plots
	// as HTML, and SVG the first plot alone. Each may be nil.
	Rows, Medians, Page, SVG io.Writer
}

// Trial is one run of an [Experiment].
type Trial struct {
	// Setting has the level of each factor that applies.
	Setting map[string]string
	Seed    uint64
	// Measures is as from [Result.Measures], for a run that is solved or infeasible.
	// For any other, Err says why there was no verdict.
	Measures map[string]float64
	Err      error
}

// Run checks the whole grid, runs it one trial at a time, and writes what is asked for.
// A trial that fails is no error of Run.
func (e Experiment) Run(ctx context.Context) ([]Trial, error) {
	view, err := e.plan()
	if err != nil {
		return nil, public(err)
	}
	err = public(view.Run(ctx, func(int, string) {}))
	var trials []Trial
	for _, row := range view.Rows {
		trial := Trial{Setting: map[string]string{}, Seed: row.Seed, Measures: experiment.Measures(row.Stats)}
		for f, level := range row.Setting {
			if level != "" {
				trial.Setting[experiment.Factor(f).String()] = level
			}
		}
		if row.Stats == nil {
			trial.Err = errors.New(row.Error)
		}
		trials = append(trials, trial)
	}
	write := func(w io.Writer, fill func(io.Writer) error) {
		if w != nil && trials != nil {
			err = errors.Join(err, fill(w))
		}
	}
	write(e.Rows, func(w io.Writer) error { return view.WriteCSV(w, "") })
	write(e.Medians, view.WriteMedians)
	write(e.Page, func(w io.Writer) error { return view.WritePage(w, "") })
	write(e.SVG, view.WriteSVG)
	return trials, err
}

func (e Experiment) plan() (*experiment.View, error) {
	grid := experiment.Grid{Seeds: cmp.Or(e.Seeds, 5), FirstSeed: 1, Timeout: cmp.Or(e.Timeout, time.Minute), Options: e.options}
	factors := experiment.FactorNames()
	factors[experiment.Instance] = "kind"
	for _, name := range slices.Sorted(maps.Keys(e.Vary)) {
		f := slices.Index(factors, name)
		if f < 0 {
			return nil, input.Errorf("Vary", "%q is not a factor; there are %s", name, strings.Join(factors, ", "))
		}
		grid.Levels[f] = e.Vary[name]
	}
	if e.Problem != nil {
		grid.Own = func(ctx context.Context, size int, seed uint64, engine string) (problem.Statement, func(), error) {
			return e.Problem(size, seed).runnable(ctx, Engine(engine))
		}
	}
	planned, err := experiment.New(grid)
	if err != nil {
		return nil, err
	}
	return planned.View(e.X, e.Series, e.Measures)
}

func (e Experiment) options(s experiment.Setting) (solve.Options, error) {
	o := Options{Engine: Engine(s[experiment.Engine]), Detector: s[experiment.Detector], Algorithm: s[experiment.Algorithm]}
	if o.Engine == NATS {
		o.Server = e.Server
	}
	f, script, delay := &o.Faults, scenario.Scenario{}, [2]time.Duration{}
	chance := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	if err := cmp.Or(
		level(s, experiment.Processes, &o.Processes, solve.ParseProcesses), level(s, experiment.Delay, &delay, scenario.ParseDelay),
		level(s, experiment.Loss, &f.Loss, chance), level(s, experiment.Duplicate, &f.Duplicate, chance),
		level(s, experiment.Crashes, &f.Crashes, strconv.Atoi), level(s, experiment.Partitions, &f.Partitions, strconv.Atoi),
		level(s, experiment.Pauses, &f.Pauses, strconv.Atoi), level(s, experiment.Bandwidth, &f.Bandwidth, fault.ParseBandwidth),
		level(s, experiment.Scenario, &script, scenario.Read),
	); err != nil {
		return solve.Options{}, err
	}
	f.MinDelay, f.MaxDelay = delay[0], delay[1]
	options, err := o.internal()
	if options.Sim.Links, options.Sim.Steps = script.Links, script.Steps; s.Given(experiment.Delay) {
		options.Sim.MinDelay, options.Sim.MaxDelay = delay[0], delay[1] // which may be 0
	}
	return options, cmp.Or(err, options.Check())
}

// level reads a factor's level, unless that is its default.
func level[T any](s experiment.Setting, f experiment.Factor, into *T, parse func(string) (T, error)) (err error) {
	if !s.Given(f) {
		return nil
	}
	if *into, err = parse(s[f]); err != nil {
		return input.Errorf("Vary", "%s %q: %v", f, s[f], err)
	}
	return nil
}

// Shrink takes a run on [Sim] that has no verdict, and returns Faults on which it fails
// in the same way. They are a seed and a Scenario from which no fault can be taken away.
// If judge is not nil, a solution for which it returns an error counts as failing too.
func Shrink(ctx context.Context, p *Problem, o Options, judge func(*Result) error) (faults Faults, err error) {
	if o.Engine != Sim {
		return faults, &InputError{Place: "Engine", Cause: "only Sim can repeat a run, so Shrink needs it"}
	}
	o.Trace, o.Report = nil, nil
	err = with(ctx, p, o, func(j *job) error {
		shrunk, err := shrink.Shrink(ctx, j.Statement(), j.Options(), func(found *result.Result) error {
			if judge == nil || found.Values == nil {
				return nil
			}
			return judge(j.result(found))
		})
		if err == nil {
			faults = Faults{Seed: shrunk.Seed, MinDelay: o.Faults.MinDelay, MaxDelay: o.Faults.MaxDelay, Bandwidth: o.Faults.Bandwidth, Scenario: shrunk.String()}
		}
		return cmp.Or(err, ctx.Err())
	})
	return faults, err
}
