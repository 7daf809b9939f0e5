package solve_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/llp/llp/internal/solve"
)

// Each detour looks dearer than all after it, and saves more than they do together.
// In the order of costs alone, the last vertex is improved 2^40 times.
func TestNegativeWeightsTakeNoExponentialTime(t *testing.T) {
	const detours = 40
	var edges []string
	for k := range detours {
		saving := int64(1) << (detours - k)
		edges = append(edges, fmt.Sprintf(`["v%[1]d", "v%[2]d", 0], ["v%[1]d", "u%[1]d", %[3]d], ["u%[1]d", "v%[2]d", %[4]d]`, k, k+1, 4*saving, -5*saving))
	}
	edges = append(edges, strings.Repeat(`["v0", "v0", 1], `, 500)+`["v0", "v0", 1]`) // these keep the buckets narrow
	found := run(t, read(t, `{"problem": "paths", "edges": [`+strings.Join(edges, ", ")+`]}`), solve.Options{Engine: solve.Local, Processes: 1})
	last, _ := found.Indices.Find(fmt.Sprint("v", detours))
	if got, want := values(found)[last], int64(2-2<<detours); got != want || found.Stats.Passes > 1 {
		t.Errorf("the last vertex costs %d after %d passes, want %d after one", got, found.Stats.Passes, want)
	}
}
