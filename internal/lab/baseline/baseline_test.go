package baseline_test

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/lab/baseline"
	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/names"
)

// built generates an instance and makes a baseline's arrays from it.
func built[I problem.Instance, B any](t testing.TB, kind string, size int, seed uint64, build func(I) (B, error)) (I, B) {
	t.Helper()
	s, err := generate.Instance(kind, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	arrays, err := build(s.Instance.(I))
	if err != nil {
		t.Fatal(err)
	}
	return s.Instance.(I), arrays
}

func bellmanFord(in *paths.Instance) []int64 {
	distances := slices.Repeat([]int64{baseline.Unreachable}, in.Vertices.Len())
	distances[in.Source] = 0
	relax := func(from, to int32, weight int64) {
		if distances[from] != baseline.Unreachable {
			distances[to] = min(distances[to], distances[from]+weight)
		}
	}
	for range distances {
		for e, weight := range in.Weights.Units {
			relax(in.From[e], in.To[e], weight)
			if in.Undirected {
				relax(in.To[e], in.From[e], weight)
			}
		}
	}
	return distances
}

func TestDijkstraAgreesWithBellmanFord(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.Int32N(60)
		in := &paths.Instance{Vertices: names.Numbered(1, int(n)), Source: rng.IntN(int(n)), Undirected: seed%3 == 0}
		for range rng.Int32N(5 * n) {
			in.From, in.To = append(in.From, rng.Int32N(n)), append(in.To, rng.Int32N(n))
			in.Weights.Units = append(in.Weights.Units, rng.Int64N(20))
		}
		g, err := baseline.NewGraph(in)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := g.Dijkstra(), bellmanFord(in); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// lockStep moves on every proposer who has a better rival at the same receiver,
// round by round, until there is none.
func lockStep(in *marriage.Instance) (choices []int32, proposals int64, rounds int) {
	choices, proposals = slices.Repeat([]int32{1}, len(in.Choices)), int64(len(in.Choices))
	for before := []int32(nil); !slices.Equal(before, choices); rounds++ {
		before = slices.Clone(choices)
		at := func(j int32) int32 { return in.Choices[j][before[j]-1] }
		for j := range int32(len(choices)) {
			ranking := in.Rankings[at(j)]
			if slices.ContainsFunc(ranking[:slices.Index(ranking, j)], func(rival int32) bool { return at(rival) == at(j) }) {
				choices[j]++
				proposals++
			}
		}
	}
	return choices, proposals, rounds
}

func TestGaleShapleyAgreesWithLockStep(t *testing.T) {
	for _, kind := range []string{"marriage", "marriage-identical"} {
		for n := 1; n <= 40; n++ {
			in, p := built(t, kind, n, uint64(n), baseline.NewPreferences)
			want, wantProposals, wantChain := lockStep(in)
			got, proposals := p.GaleShapley()
			if chain := p.LongestChain(); !slices.Equal(got, want) || proposals != wantProposals || chain != wantChain {
				t.Fatalf("%s %d: got %v, %d, %d; want %v, %d, %d", kind, n, got, proposals, chain, want, wantProposals, wantChain)
			}
		}
	}
}

func TestFinishesAgreeWithRelaxation(t *testing.T) {
	for n := 1; n <= 120; n += 7 {
		// Turned round, the links no longer follow the jobs' numbers.
		in, network := built(t, "jobs", n, 1, func(in *jobs.Instance) (*baseline.Network, error) {
			in.From, in.To = in.To, in.From
			return baseline.NewNetwork(in)
		})
		want := slices.Clone(in.Durations.Units)
		for range n {
			for e, j := range in.To {
				want[j] = max(want[j], want[in.From[e]]+in.Durations.Units[j])
			}
		}
		if got, err := network.Finishes(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%d jobs: got %v (error %v), want %v", n, got, err, want)
		}
	}
}

func TestWhatABaselineCannotSolveIsRefused(t *testing.T) {
	graph, _ := built(t, "paths", 4, 1, baseline.NewGraph)
	graph.Weights.Units[0] = -1
	_, negative := baseline.NewGraph(graph)

	couples, _ := built(t, "marriage", 3, 1, baseline.NewPreferences)
	couples.Rankings[1] = couples.Rankings[1][:2]
	_, short := baseline.NewPreferences(couples)

	project, network := built(t, "jobs", 4, 1, func(in *jobs.Instance) (*baseline.Network, error) {
		in.From[0] = in.To[0]
		return baseline.NewNetwork(in)
	})
	_, cycle := network.Finishes()
	project.Links[0] = jobs.SS
	_, link := baseline.NewNetwork(project)

	for name, err := range map[string]error{"negative weight": negative, "short list": short, "cycle": cycle, "SS link": link} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestPlainProgram(t *testing.T) {
	var out strings.Builder
	err := baseline.PlainProgram(strings.NewReader("c roads\r\np sp 4 3\r\n\r\na 1 2 9\na 1 3 2\na 3 2 4"), &out)
	if want := "vertex,distance\n1,0\n2,6\n3,2\n4,\n"; err != nil || out.String() != want {
		t.Errorf("got %q, error %v", out.String(), err)
	}
	for _, bad := range []string{
		"", "a 1 2 3", "p sp 0 0", "p sp 2000000000 1", "p sp 2 -1",
		"p sp 2 1\na 1 3 1", "p sp 2 1\na 1 2", "p sp 2 1\na 1 2 x", "p sp 2 1\na 1 2 1\np sp 1 1",
	} {
		if baseline.PlainProgram(strings.NewReader(bad), io.Discard) == nil {
			t.Errorf("%q: no error", bad)
		}
	}
}

func BenchmarkDijkstra(b *testing.B) {
	for kind, size := range map[string]int{"grid": 1000, "powerlaw": 1_000_000} {
		b.Run(kind, func(b *testing.B) {
			_, g := built(b, kind, size, 1, baseline.NewGraph)
			for b.Loop() {
				g.Dijkstra()
			}
		})
	}
}

func BenchmarkGaleShapley(b *testing.B) {
	for _, kind := range []string{"marriage", "marriage-identical"} {
		b.Run(kind, func(b *testing.B) {
			_, p := built(b, kind, 4000, 1, baseline.NewPreferences)
			for b.Loop() {
				p.GaleShapley()
			}
		})
	}
}

func BenchmarkFinishes(b *testing.B) {
	_, network := built(b, "jobs", 1_000_000, 1, baseline.NewNetwork)
	for b.Loop() {
		if _, err := network.Finishes(); err != nil {
			b.Fatal(err)
		}
	}
}
