// Package experiment repeats runs over a grid of settings and seeds, and presents
// them as a tidy table and as plots.
//
// A setting is kept as the text of its flag, and both the run and the command in
// its row are made from that text, so the command repeats the run.
package experiment

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/input"
)

// Factor is a dimension of the grid.
type Factor int

// The factors, in the order of their columns. Those from Loss on are faults.
const (
	Instance Factor = iota
	Size
	Algorithm
	Detector
	Processes
	Engine
	Loss
	Duplicate
	Delay
	Crashes
	Partitions
	Pauses
	Bandwidth
	Scenario
	factors
)

// String returns the name of the factor's column, which from Size on is its flag's too.
func (f Factor) String() string {
	return [factors]string{
		"instance", "size", "algorithm", "detector", "processes", "engine", "loss", "duplicate", "delay", "crashes", "partitions", "pauses",
		"bandwidth", "scenario",
	}[f]
}

// Setting has a level of each factor, or "" for one that does not apply.
type Setting [factors]string

// Default is the level of each factor that is not given. For Processes it leaves
// the choice to the solver.
var Default = Setting{
	Size: "16", Algorithm: solve.Fastest, Detector: "counters", Processes: "default", Engine: solve.Sim,
	Loss: "0", Duplicate: "0", Delay: "1ms..10ms", Crashes: "0", Partitions: "0", Pauses: "0", Bandwidth: "unlimited", Scenario: "none",
}

// appliesTo says whether an engine has a factor.
func (f Factor) appliesTo(engine string) bool {
	return f < Loss || engine == solve.Sim || engine == solve.NATS && (f < Crashes || f > Pauses)
}

// Given says whether a factor needs its flag. Over NATS every delay does, since there the default is none.
func (s Setting) Given(f Factor) bool {
	return s[f] != "" && (s[f] != Default[f] || f == Delay && s[Engine] == solve.NATS)
}

// maxRuns bounds a grid, whose rows are all held.
const maxRuns = 100_000

// File is an instance that was read.
type File struct {
	Name      string
	Statement problem.Statement
	// Flags are those that it was read with, as arguments of solve.
	Flags []string
}

// Grid describes an experiment.
type Grid struct {
	// Levels lists each factor's levels. Those of Instance are kinds to generate.
	Levels [factors][]string
	Files  []File
	// Own, if set, makes the user's own instance of each size for one run. Done is called after it.
	Own func(ctx context.Context, size int, seed uint64, engine string) (statement problem.Statement, done func(), err error)
	// Seeds counts the repeats, whose seeds start at FirstSeed. A seed picks both
	// the generated instance and the simulator's faults.
	Seeds     int
	FirstSeed uint64
	// Timeout, if positive, is for each run.
	Timeout time.Duration
	// Options turns a setting into options, or an *input.Error.
	Options func(Setting) (solve.Options, error)

	// given says which factors had levels before the defaults were filled in.
	given [factors]bool
}

// Experiment is a grid that has been checked, and its rows so far.
type Experiment struct {
	grid    Grid
	sources []source
	// Rows has the runs that have ended.
	Rows []Row
}

// New checks a grid, so that no mistake in it waits for its run. Its errors are *input.Error.
func New(grid Grid) (*Experiment, error) {
	if grid.Seeds < 1 || grid.Seeds > maxRuns {
		return nil, input.Errorf("--seeds", "it must be from 1 to %d", maxRuns)
	}
	if err := grid.complete(); err != nil {
		return nil, err
	}
	sources, err := grid.sources()
	if err != nil {
		return nil, err
	}
	runs := grid.Seeds * len(sources)
	for _, levels := range grid.Levels[Algorithm:] {
		if runs *= len(levels); runs > maxRuns {
			return nil, input.Errorf("", "the grid has more than %d runs; give fewer levels or seeds", maxRuns)
		}
	}
	if err := grid.checkAlgorithms(sources); err != nil {
		return nil, err
	}
	for k := range sources {
		s := &sources[k]
		s.settings = grid.settings(s)
		for _, setting := range s.settings {
			options, err := grid.Options(setting)
			if err == nil && s.file != nil { // how many indices a generated instance has is not yet known
				err = options.CheckParties(s.size)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return &Experiment{grid: grid, sources: sources}, nil
}

// complete fills in the defaults, and drops levels that are given twice.
func (g *Grid) complete() error {
	if len(g.Levels[Instance]) == 0 && len(g.Files) == 0 && g.Own == nil {
		g.Levels[Instance] = []string{kindFor(g.Levels[Algorithm])}
	}
	if len(g.Levels[Instance]) == 0 && len(g.Levels[Size]) > 0 && g.Own == nil {
		return input.Errorf("--size", "it is for generated instances; a file has its own size")
	}
	for f := range factors {
		given := g.Levels[f]
		if g.given[f] = len(given) > 0; f >= Loss && g.given[f] && !slices.ContainsFunc(g.Levels[Engine], f.appliesTo) {
			if f.appliesTo(solve.NATS) {
				return input.Errorf("--"+f.String(), "it needs --engine sim or nats")
			}
			return input.Errorf("--"+f.String(), "it needs --engine sim; on nats, such faults are steps of a --scenario")
		}
		if len(given) == 0 && f != Instance {
			given = []string{Default[f]}
		}
		g.Levels[f] = nil
		for _, level := range given {
			if level == "" && f != Instance {
				return input.Errorf("--"+f.String(), "its list has an empty item")
			}
			if number, err := strconv.ParseFloat(level, 64); err == nil && f != Delay && f != Scenario && number < 1e15 {
				level = strconv.FormatFloat(number, 'f', -1, 64) // 0.1 and .10 are one level
			}
			if !slices.Contains(g.Levels[f], level) {
				g.Levels[f] = append(g.Levels[f], level)
			}
		}
	}
	return nil
}

// settings returns the cells of the grid for one source. An algorithm goes only
// with a problem that has it, and a fault only with an engine that has it.
func (g *Grid) settings(s *source) []Setting {
	settings := []Setting{{Instance: s.name, Size: strconv.Itoa(s.size)}}
	for f := Algorithm; f < factors; f++ {
		var longer []Setting
		for _, setting := range settings {
			if f >= Loss && (!f.appliesTo(setting[Engine]) || setting[Engine] == solve.NATS && !g.given[f]) {
				longer = append(longer, setting)
				continue
			}
			for _, setting[f] = range g.Levels[f] {
				if f != Algorithm || slices.Contains(s.algorithms, setting[f]) {
					longer = append(longer, setting)
				}
			}
		}
		settings = longer
	}
	return settings
}

// Runs returns the number of runs in the whole grid.
func (e *Experiment) Runs() int {
	cells := 0
	for _, s := range e.sources {
		cells += len(s.settings)
	}
	return cells * e.grid.Seeds
}
