package generate

import (
	"math/rand/v2"

	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/names"
)

const (
	linksPerJob = 4
	layersBack  = 3
	maxDuration = 100
)

// layeredJobs gives every job one prerequisite in the layer just before its
// own, which makes the depth exactly the number of layers.
func layeredJobs(n int, rng *rand.Rand) problem.Statement {
	width := side(n)
	in := &jobs.Instance{Jobs: names.Numbered(1, n), From: make([]int32, 0, linksPerJob*n), To: make([]int32, 0, linksPerJob*n)}
	in.Durations.Units = uniform(n, 1, maxDuration, rng)
	var after []int32
	for j := width; j < n; j++ {
		layer := j - j%width
		after = topUp(after[:0], 1, layer-width, layer, rng)
		after = topUp(after, linksPerJob, max(layer-layersBack*width, 0), layer, rng)
		for _, earlier := range after {
			in.From, in.To = append(in.From, earlier), append(in.To, int32(j))
		}
	}
	in.Links, in.Lags.Units = make([]jobs.Link, len(in.From)), make([]int64, len(in.From))
	return problem.Statement{Instance: in}
}
