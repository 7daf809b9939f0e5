package solve

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"strings"
	"time"

	"github.com/llp/llp/internal/cluster"
	"github.com/llp/llp/internal/cluster/checkpoint"
	"github.com/llp/llp/internal/engine"
	"github.com/llp/llp/internal/engine/local"
	"github.com/llp/llp/internal/engine/sim"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/input"
)

// run is one use of an engine.
type run struct {
	*engine.Session
	network engine.Network
	blocks  int
	began   time.Duration
}

func (j *Job) start(ctx context.Context) (*run, error) {
	o := &j.options
	r := &run{blocks: engine.Blocks(o.Processes, j.Names.Len())}
	if r.blocks > engine.MaxBlocks {
		return nil, input.Errorf("--processes", "%d processes are too many; the limit is %d", r.blocks, engine.MaxBlocks)
	}
	switch o.Engine {
	case Local:
		r.network = new(local.Network)
	case Sim:
		r.network = sim.New(o.Sim)
	default:
		r.network = cluster.New(cluster.Config{Connect: o.Connect, Store: o.Store, Job: j.resumable(), Notice: o.Notice, Tick: o.Tick})
	}
	r.Session = engine.NewSession(ctx, engine.Config{
		Network: r.network, Blocks: r.blocks, Detector: o.Detector, Log: o.Log, Recorder: o.Recorder, Progress: o.Progress,
	})
	r.began = r.Loaded
	return r, nil
}

// resumable names the job for checkpoints. With a store and no id, the instance is the id.
func (j *Job) resumable() checkpoint.Job {
	if j.options.Job == "" && j.options.Store == "" {
		return checkpoint.Job{}
	}
	var constraints []string
	for _, line := range j.statement.Constraints {
		constraints = append(constraints, strings.TrimSpace(line.Text))
	}
	digest := checkpoint.Digest(j.Kind(), j.statement.Instance.Content(), constraints, j.statement.Top)
	return checkpoint.Job{ID: cmp.Or(j.options.Job, hex.EncodeToString(digest[:8])), Instance: digest}
}

// Solve returns the checked solution, or the result that says why there is none.
func (j *Job) Solve(ctx context.Context) (*result.Result, error) {
	o := &j.options
	target, explained, err := j.checkSolve()
	if err != nil {
		return nil, err
	}
	best, err := j.search(ctx)
	if err != nil {
		return nil, err
	}
	r, err := j.start(ctx)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	lockstep := &engine.Lockstep{Runner: r}
	var runner predicates.Runner = r
	if o.Rounds {
		runner = lockstep
	}
	g, err := j.Problem.Least(runner)
	if lattice, ok := j.Problem.(problem.Lattice); err == nil && o.Greatest && ok {
		g, err = lattice.Greatest(runner, g)
	}
	if err == nil && best.goal != nil {
		g, err = best.goal.reach(runner, best.floors)
	}
	stats := j.stats(r)
	if stats.Sim == nil {
		stats.SolveSeconds += best.took.Seconds()
	}
	j.Programs = r.Programs
	r.Close()

	var found *result.Result
	began := r.network.Now()
	if why, infeasible := errors.AsType[*problem.Infeasible](err); infeasible {
		found, err = j.Refuted(why), nil
	} else if err == nil {
		found, err = j.solved(g)
	}
	if err != nil {
		return nil, err
	}
	stats.VerifySeconds, found.Stats = (r.network.Now() - began).Seconds(), stats
	if o.Rounds {
		found.Rounds = make([]result.Vector, len(lockstep.Rounds))
		for k, round := range lockstep.Rounds {
			found.Rounds[k] = j.vector(round)
		}
	}
	if routed, ok := j.Problem.(problem.Routed); found.Values != nil && target >= 0 && ok {
		found.Answer = routed.Route(g, target)
	}
	if found.Answer.HandOn(); found.Values != nil && best.goal != nil {
		best.goal.addTo(&found.Answer, g)
	}
	if found.Values != nil && explained >= 0 {
		found.Explanation = j.explain(g, explained)
	}
	return found, nil
}

// checkSolve refuses what cannot be done before any work is.
func (j *Job) checkSolve() (target, explained int, err error) {
	o := &j.options
	if _, ok := j.Problem.(problem.Routed); o.Target != "" && !ok {
		return 0, 0, input.Errorf("--target", "it is for paths, and this instance is %s", j.Kind())
	}
	if o.Greatest && o.Explain != "" {
		return 0, 0, input.Errorf("--explain", "it says why an index of the least solution is no lower, so it does not go with --greatest")
	}
	if o.Greatest {
		if _, err := j.distributive("--greatest"); err != nil {
			return 0, 0, err
		}
	}
	if target, err = j.index("--target", o.Target); err == nil {
		explained, err = j.index("--explain", o.Explain)
	}
	return target, explained, err
}

func (j *Job) stats(r *run) *result.Stats {
	o, status := &j.options, r.Status()
	stats := &result.Stats{
		Engine: o.Engine, Algorithm: cmp.Or(o.Algorithm, Fastest), Detector: o.Detector.Name,
		Processes: r.blocks, Passes: status.Passes, Work: status.Work, Blocks: []result.BlockStats{},
		LoadSeconds: j.Loading.Seconds(), StartSeconds: (r.Loaded - r.began).Seconds(),
		SolveSeconds: (r.network.Now() - r.Loaded).Seconds(),
	}
	for _, b := range status.Blocks {
		if r.Resumed {
			b.Restarts++
		}
		stats.Blocks = append(stats.Blocks, result.BlockStats{Indices: b.Indices, Reads: b.Reads, Restarts: b.Restarts, Work: b.Work})
		stats.Restarts += b.Restarts
		stats.Add(b.Work)
	}
	if simulated, ok := r.network.(*sim.Network); ok {
		seen := simulated.Stats()
		stats.Sim, stats.LoadSeconds = &seen, 0
	}
	return stats
}
