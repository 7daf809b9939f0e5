package llp

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/llp/llp/internal/cluster/connect"
	"github.com/llp/llp/internal/cluster/worker"
	"github.com/llp/llp/internal/detector"
	"github.com/llp/llp/internal/engine"
	"github.com/llp/llp/internal/engine/sim"
	"github.com/llp/llp/internal/formats/output"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/input"
)

// Engine is where the nodes run. The answer is the same on all.
type Engine string

// The engines.
const (
	// Local runs the nodes in this OS process.
	Local Engine = solve.Local
	// NATS runs each node in an OS process of its own.
	NATS Engine = solve.NATS
	// Sim runs the nodes on a simulated network with the given [Faults].
	Sim Engine = solve.Sim
)

// Each is the value of Options.Processes that asks for one process for each index.
const Each = engine.Each

// Options say how to solve. Set them by name, as more may be added.
type Options struct {
	// Engine is [Local] if empty.
	Engine Engine
	// Processes is the number of nodes. If 0, it is [Each] up to 32 indices, and
	// above that one for each core.
	Processes int
	// Detector is "counters" if empty, or "safra" or "dijkstra-scholten".
	Detector string
	// Algorithm and Greatest are the command's flags of those names, for built-in problems.
	Algorithm string
	Greatest  bool

	// Server is for the [NATS] engine. With a URL, [Solve] waits for that many
	// Processes to call [Serve] there. Without, it embeds a server and starts them.
	Server Server
	// Faults is for the [Sim] engine.
	Faults Faults
	// Log may be nil.
	Log *zap.Logger
}

// Server says how to reach NATS.
type Server struct {
	// URL is one server, or several with commas between.
	URL   string
	Token string
	// User and Password are the other way to log in.
	User, Password string
	// Creds is a NATS credentials file.
	Creds string
	// CA is a file of the certificates to trust. Cert and Key are the client's own.
	CA, Cert, Key string
	// TLSFirst begins with the TLS handshake. Without it, that is tried if a plain start fails.
	TLSFirst bool
}

// Faults describes a simulated network. The same Faults give the same run.
type Faults struct {
	Seed uint64
	// Loss and Duplicate are the chances for each message.
	Loss, Duplicate float64
	// A message takes from MinDelay to MaxDelay, or from 1 to 10 ms if both are 0.
	MinDelay, MaxDelay time.Duration
	// Crashes and Partitions all fall inside the run.
	Crashes, Partitions int
}

// None is the value of an index that has none: a vertex that cannot be reached.
const None int64 = predicates.None

// Result is a solution that has been checked.
type Result struct {
	// Values is G. For a built-in problem with decimals, it counts in 10^-Places.
	Values []int64
	Places int
	// Warnings holds what the command would print as warnings.
	Warnings []string
	// Advances, Messages and Restarts are from the command's "stats".
	Advances, Messages int64
	Restarts           int

	found *result.Result
}

// Name returns the name of index i.
func (r *Result) Name(i int) string { return r.found.Indices.At(i) }

// MarshalJSON returns what the command prints with --format json, which has the
// matching, the parents, the schedule or the assignment, and all statistics.
func (r *Result) MarshalJSON() ([]byte, error) {
	if r.found == nil {
		return nil, errors.New("llp: a Result must come from Solve")
	}
	var text bytes.Buffer
	err := output.Result(&text, r.found, output.JSON)
	return text.Bytes(), err
}

// Solve returns the least solution. If there is none, the error is an
// [*InfeasibleError]. No goroutine or process of its own outlives it, so when ctx
// ends it waits for those calls of your functions that this process is in.
func Solve(ctx context.Context, p *Problem, o Options) (*Result, error) {
	o.Engine = cmp.Or(o.Engine, Local)
	options, err := o.internal()
	if err != nil {
		return nil, public(err)
	}
	statement, done, err := p.runnable(ctx, o.Engine)
	if err != nil {
		return nil, public(err)
	}
	defer done()
	r := &Result{Warnings: append([]string(nil), p.warnings...)}
	var mu sync.Mutex
	options.Notice = func(message string) {
		mu.Lock()
		defer mu.Unlock()
		if options.Log.Info(message); strings.HasPrefix(message, "warning: ") {
			r.Warnings = append(r.Warnings, strings.TrimPrefix(message, "warning: "))
		}
	}
	job, err := solve.Prepare(statement, options)
	if err == nil {
		r.found, err = job.Solve(ctx)
	}
	switch {
	case err != nil && ctx.Err() != nil && !errors.Is(err, ctx.Err()):
		return nil, fmt.Errorf("%w: %w", ctx.Err(), err)
	case err != nil:
		return nil, public(err)
	case r.found.Values == nil:
		return nil, &InfeasibleError{Reason: r.found.Reason, Cycle: r.found.Cycle}
	}
	r.Values, r.Places = make([]int64, job.Names.Len()), job.Places
	for i := range r.Values {
		if cell := r.found.Values(i); cell.Kind == problem.Numeric {
			r.Values[i] = cell.Units
		} else {
			r.Values[i] = None
		}
	}
	r.Advances, r.Messages, r.Restarts = r.found.Stats.Advances, r.found.Stats.Messages, r.found.Stats.Restarts
	return r, nil
}

func (o Options) internal() (options solve.Options, err error) {
	f := o.Faults
	switch {
	case o.Engine != Sim && f != Faults{}:
		return options, input.Errorf("Faults", "they need the Sim engine")
	case o.Engine == NATS && o.Server.URL == "" && !initialised.Load():
		return options, input.Errorf("", "call llp.Init first in main, so that Solve can start this program again as its processes")
	case f.MinDelay == 0 && f.MaxDelay == 0:
		f.MinDelay, f.MaxDelay = solve.DefaultDelay[0], solve.DefaultDelay[1]
	}
	options = solve.Options{
		Engine: string(o.Engine), Processes: o.Processes, Algorithm: o.Algorithm, Greatest: o.Greatest,
		Connect: connect.Options(o.Server), Log: cmp.Or(o.Log, zap.NewNop()),
		Sim: sim.Config{
			Seed: f.Seed, Loss: f.Loss, Duplicate: f.Duplicate, MinDelay: f.MinDelay, MaxDelay: f.MaxDelay,
			Crashes: f.Crashes, Partitions: f.Partitions,
		},
	}
	if options.Detector, err = detector.Named(o.Detector); err != nil {
		return options, input.Errorf("Detector", "%v", err)
	}
	return options, nil
}

var initialised atomic.Bool

// Init must come first in main, or in TestMain, of a program that uses the [NATS]
// engine without a server's URL. [Solve] then starts copies of the program, and in
// those Init runs a node and never returns. Otherwise it returns at once.
func Init() {
	worker.RunIfChild()
	initialised.Store(true)
}

// Serve makes this program a standing process at a NATS server. It takes blocks of
// built-in problems, and of those that it has named with [Define], from any number
// of coordinators. It returns nil when ctx ends, and does not wait for a call of your
// functions that takes over half a second more. Log may be nil.
func Serve(ctx context.Context, server Server, log *zap.Logger) error {
	if server.URL == "" {
		return &InputError{Place: "Server", Cause: "Serve needs a URL"}
	}
	w := worker.New(worker.Config{Connect: connect.Options(server), Index: -1, Log: cmp.Or(log, zap.NewNop())})
	return public(w.Serve(ctx))
}
