package solve_test

import (
	"testing"

	"github.com/llp/llp/internal/lab/generate"
)

// BenchmarkLocal is for profiling the nodes. scripts/bench.sh has the comparisons.
func BenchmarkLocal(b *testing.B) {
	for _, c := range []struct {
		name, kind        string
		size, constraints int
	}{
		{"grid", "grid", 1000, 0}, {"constrained", "grid", 1000, 100}, {"powerlaw", "powerlaw", 1_000_000, 0},
		{"random", "marriage", 4000, 0}, {"identical", "marriage-identical", 4000, 0}, {"sparse", "marriage-sparse", 500_000, 0},
		{"market", "market", 1000, 0}, {"common", "market-common", 1000, 0}, {"listed", "market-sparse", 100_000, 0},
		{"negative", "grid-negative", 1000, 0}, {"wide", "grid-wide", 1000, 0}, {"jobs", "jobs", 1_000_000, 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			statement := generated(b, c.kind, c.size)
			if c.constraints > 0 {
				if err := generate.Constrain(&statement, c.constraints, 1); err != nil {
					b.Fatal(err)
				}
			}
			job := prepare(b, statement, local)
			sums := map[string]float64{}
			for b.Loop() {
				found, err := job.Solve(b.Context())
				if err != nil {
					b.Fatal(err)
				}
				s := found.Stats
				for unit, value := range map[string]float64{
					"start-ms": s.StartSeconds * 1e3, "solve-ms": s.SolveSeconds * 1e3, "verify-ms": s.VerifySeconds * 1e3,
					"advances": float64(s.Advances), "steps": float64(s.Steps), "messages": float64(s.Messages), "passes": float64(s.Passes),
				} {
					sums[unit] += value
				}
			}
			for unit, sum := range sums {
				b.ReportMetric(sum/float64(b.N), unit)
			}
		})
	}
}
