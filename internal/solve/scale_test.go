package solve_test

import (
	"slices"
	"testing"

	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
)

func generated(t testing.TB, kind string, size int) problem.Statement {
	t.Helper()
	statement, err := generate.Instance(kind, size, 1)
	if err != nil {
		t.Fatal(err)
	}
	return statement
}

// On instances too large for brute force, the checker is the judge, and every
// engine and split must print the same.
func TestEnginesAgree(t *testing.T) {
	for kind, size := range map[string]int{
		"marriage": 200, "marriage-identical": 150, "marriage-sparse": 3000, "hospitals": 800, "market": 80,
		"market-machol": 90, "market-common": 90, "market-sparse": 2000, "marriage-worst": 40, "grid-negative": 30, "grid-wide": 30,
		"grid": 70, "grid-shuffled": 60, "powerlaw": 5000, "jobs": 5000, "prefix": 20_000, "system": 300,
	} {
		t.Run(kind, func(t *testing.T) {
			statement := generated(t, kind, size)
			if kind == "grid" || kind == "jobs" {
				if err := generate.Constrain(&statement, 20, 1); err != nil {
					t.Fatal(err)
				}
			}
			lossy := simulated(1)
			lossy.Processes, lossy.Sim.Loss, lossy.Sim.Crashes = 4, 0.1, 2
			want := ""
			for _, options := range []solve.Options{{Engine: solve.Local, Processes: 1}, {Engine: solve.Local, Processes: 7}, {Processes: 3}, lossy} {
				found := run(t, statement, options)
				if found.Stats = nil; want == "" {
					want = asJSON(t, found)
				}
				if found.Values == nil || asJSON(t, found) != want {
					t.Errorf("%+v gives another answer: %s", options, found.Reason)
				}
			}
		})
	}
}

func TestAuctionAgreesWithThePapersSteps(t *testing.T) {
	statement := generated(t, "market", 60)
	dgs := solve.Options{Engine: solve.Local, Algorithm: "dgs"}
	if got, want := values(run(t, statement, local)), values(run(t, statement, dgs)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBlocksFollowTheGraph(t *testing.T) {
	for _, processes := range []int{2, 8} {
		reads := 0
		for _, b := range run(t, generated(t, "grid-shuffled", 100), solve.Options{Engine: solve.Local, Processes: processes}).Stats.Blocks {
			reads += b.Reads
		}
		// Split by number, a block would read most of the 10,000 vertices.
		if reads > 250*processes {
			t.Errorf("%d blocks read %d of one another's vertices", processes, reads)
		}
	}
}

func TestValuesSentForAProposalAreBounded(t *testing.T) {
	for _, processes := range []int{2, 16, 128} {
		options := simulated(1)
		options.Processes = processes
		found, proposals := run(t, generated(t, "marriage", 256), options), int64(0)
		for _, choice := range values(found) {
			proposals += choice
		}
		if sent := found.Stats.ValuesSent; sent > 2*proposals {
			t.Errorf("%d processes sent %d values for %d proposals", processes, sent, proposals)
		}
	}
}

// allocations is a Runner that counts what a whole pass allocates on one block.
type allocations struct {
	impatient
	count    float64
	advances int64
}

func (r *allocations) Run(g []int64, pass predicates.Pass) (outcome predicates.Outcome, err error) {
	start := slices.Clone(g)
	pass.Budget = 0
	r.count = testing.AllocsPerRun(1, func() {
		copy(g, start)
		r.view.Advances = 0
		outcome, err = r.impatient.Run(g, pass)
	})
	r.advances = r.view.Advances
	return outcome, err
}

func TestNoAllocationForAnAdvance(t *testing.T) {
	for kind, size := range map[string]int{"marriage-sparse": 20_000, "grid": 150, "jobs": 20_000, "system": 20_000} {
		var r allocations
		if _, err := prepare(t, generated(t, kind, size), local).Problem.Least(&r); err != nil {
			t.Fatal(err)
		}
		if r.advances < 5000 || r.count > float64(r.advances/40) { // work lists may still be growing
			t.Errorf("%s: %v allocations for %d advances", kind, r.count, r.advances)
		}
	}
}
