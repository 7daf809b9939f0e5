package solve_test

import (
	"slices"
	"testing"

	"github.com/llp/llp/internal/formats/result"
)

func TestAMarketIsDivided(t *testing.T) {
	statement := generated(t, "market-common", 500)
	on := func(processes int) *result.Stats {
		options := simulated(1)
		options.Processes = processes
		return run(t, statement, options).Stats
	}
	one, eight := on(1), on(8)
	if eight.Steps > 2*one.Steps || 2*eight.ControlBytes > 3*one.ControlBytes {
		t.Errorf("8 blocks take %d steps and %d control bytes, and one takes %d and %d", eight.Steps, eight.ControlBytes, one.Steps, one.ControlBytes)
	}
	for k, block := range eight.Blocks {
		if 2*block.Steps >= eight.Steps {
			t.Errorf("block %d takes %d of %d steps", k, block.Steps, eight.Steps)
		}
	}
}

// These markets need the auction, so the crashes come while its prices overshoot.
func TestCrashesDuringAnAuction(t *testing.T) {
	restarts := 0
	for seed := range uint64(12) {
		statement := generated(t, []string{"market-common", "market-machol", "market-apart"}[seed%3], 70)
		if seed%2 == 0 {
			statement = where(statement, "i1 >= i2 - 5000", "i3 >= 700")
		}
		options := simulated(seed)
		options.Processes, options.Sim.Loss, options.Sim.Crashes = 2+int(seed%4), 0.1, 3
		found := run(t, statement, options)
		if want := values(run(t, statement, local)); !slices.Equal(values(found), want) {
			t.Errorf("seed %d: got %v, want %v", seed, values(found), want)
		}
		restarts += found.Stats.Restarts
	}
	if restarts < 12 {
		t.Errorf("only %d blocks were restarted", restarts)
	}
}
