package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/llp/llp/internal/cluster/broker"
	"github.com/llp/llp/internal/lab/baseline"
	"github.com/llp/llp/internal/lab/generate"
	"github.com/llp/llp/internal/predicates/jobs"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/predicates/problem"
)

func as[T problem.Instance](statement problem.Statement) T {
	instance, ok := statement.Instance.(T)
	if !ok {
		log.Fatalf("the instance is %s", statement.Instance.Kind())
	}
	return instance
}

func (b *bench) paths(kind string, size int, name string) {
	statement, file := b.instance(kind, size)
	in := as[*paths.Instance](statement)
	graph, err := baseline.NewGraph(in)
	check(err)
	check(generate.Constrain(&statement, 100, 1))
	var constrained []string
	for _, line := range statement.Constraints {
		constrained = append(constrained, "--where", line.Text)
	}
	constrained = append(constrained, file)
	m := b.medians(best(func() { graph.Dijkstra() }), b.solving("local", file), b.solving("nats", file),
		b.solving("local", constrained...), b.solving("nats", constrained...))
	row("Paths, "+name+", `local`, against Dijkstra", m[1], m[0], 0.6, milliseconds)
	row("The same, `nats`", m[2], m[0], 1.5, milliseconds)
	row("With 100 constraints, `local`, against itself without", m[3], m[1], 5, milliseconds)
	row("The same, `nats`", m[4], m[2], 5, milliseconds)
	row("Without, `local`, against gonum (one run)", m[1], gonum(in), 0, milliseconds)
}

// weights sets the same grid under three kinds of weight against Dijkstra. That takes
// no negative weight, so there it gets the plain grid, which has the same routes.
func (b *bench) weights() {
	var local, nats []outcome
	for _, kind := range [][2]string{{"grid", "grid"}, {"grid-negative", "grid"}, {"grid-wide", "grid-wide"}} {
		_, file := b.instance(kind[0], 1000)
		plain, _ := b.instance(kind[1], 1000)
		graph, err := baseline.NewGraph(as[*paths.Instance](plain))
		check(err)
		m := b.medians(best(func() { graph.Dijkstra() }), b.solving("local", file), b.solving("nats", file))
		if kind[0] != "grid" {
			row("Paths, `"+kind[0]+"`, 1000 x 1000, `local`, against Dijkstra", m[1], m[0], 0, milliseconds)
			row("The same, `nats`", m[2], m[0], 0, milliseconds)
		}
		local, nats = append(local, outcome{kind[0], m[1], m[0]}), append(nats, outcome{kind[0], m[2], m[0]})
	}
	summary("The three grids, `local`", local, 0, 0)
	summary("The three grids, `nats`", nats, 0, 0)
}

func gonum(in *paths.Instance) float64 {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for e, from := range in.From {
		to, weight := int64(in.To[e]), float64(in.Weights.Units[e])
		if known, _ := g.Weight(int64(from), to); weight < known { // it takes no loops or parallel edges
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: weight})
		}
	}
	return timed(func() { path.DijkstraFrom(simple.Node(in.Source), g) })()
}

func (b *bench) marriage() {
	var local []outcome
	for _, kind := range [][2]string{{"marriage", "random"}, {"marriage-identical", "identical"}} {
		statement, file := b.instance(kind[0], 4000)
		lists, err := baseline.NewPreferences(as[*marriage.Instance](statement))
		check(err)
		m := b.medians(best(func() { lists.GaleShapley() }), hop, b.solving("local", file), b.solving("nats", file))
		chain := lists.LongestChain()
		row("Marriage, 4,000 "+kind[1]+" lists, `local`, against Gale-Shapley", m[2], m[0], 2, milliseconds)
		row(fmt.Sprintf("The same, `nats`, against that plus %d hops of %.0f µs", chain, m[1]*1e6), m[3], m[0]+float64(chain)*m[1], 3, milliseconds)
		local = append(local, outcome{kind[0], m[2], m[0]})
	}
	statement, file := b.instance("marriage-worst", 1000)
	lists, err := baseline.NewPreferences(as[*marriage.Instance](statement))
	check(err)
	m := b.medians(best(func() { lists.GaleShapley() }), b.solving("local", file), b.solving("nats", file))
	row("Marriage, 1,000 lists that take the most proposals, `local`, against Gale-Shapley", m[1], m[0], 0, milliseconds)
	row("The same, `nats`", m[2], m[0], 0, milliseconds)
	summary("The three marriages, `local`", append(local, outcome{"marriage-worst", m[1], m[0]}), 0, 0)
}

// hop measures one message from a client, through a broker, to another client.
func hop() float64 {
	const trips = 3000
	server, err := broker.Start(broker.Config{}, zap.NewNop())
	check(err)
	defer server.Stop()
	var conns [2]*nats.Conn
	done, left := make(chan struct{}), trips
	for side := range conns {
		conns[side], err = nats.Connect(server.URL())
		check(err)
		defer conns[side].Close()
		_, err = conns[side].Subscribe(strconv.Itoa(side), func(m *nats.Msg) {
			if side == 0 {
				if left--; left == 0 {
					close(done)
					return
				}
			}
			check(conns[side].Publish(strconv.Itoa(1-side), m.Data))
		})
		check(err)
		check(conns[side].Flush())
	}
	return timed(func() {
		check(conns[0].Publish("1", make([]byte, 32)))
		<-done
	})() / (2 * trips)
}

func (b *bench) jobs() {
	statement, file := b.instance("jobs", 1_000_000)
	network, err := baseline.NewNetwork(as[*jobs.Instance](statement))
	check(err)
	m := b.medians(best(func() {
		_, err := network.Finishes()
		check(err)
	}), b.solving("local", file), b.solving("nats", file))
	row("Jobs, a million, `local`, against a topological pass", m[1], m[0], 2, milliseconds)
	row("The same, `nats`", m[2], m[0], 10, milliseconds)
}

func (b *bench) wholeCommand() {
	_, file := b.instance("grid", 1000)
	m := b.medians(b.whole("coordinator", "solve", file, "--format", "csv"), timed(func() {
		in, err := os.Open(file)
		check(err)
		defer in.Close()
		cmd := b.command("plain")
		cmd.Stdin = in
		check(cmd.Run())
	}))
	row("The whole default command on the grid, against a plain program", m[0], m[1], 1.5, milliseconds)
}

func (b *bench) start() {
	often := *b
	often.runs *= 9
	m := often.medians(b.whole("coordinator", "solve", filepath.Join("examples", "marriage.json")), b.whole("connectonly"))
	row("Fig. 2, start to exit, against a broker and four processes that only connect", m[0], m[1], 2, milliseconds)
}

func (b *bench) slice() {
	_, file := b.instance("marriage", 500)
	m := b.medians(b.whole("coordinator", "slice", file, "--format", "json"), b.whole("coordinator", "solve", file, "--format", "json", "--engine", "local"))
	row("The slice of a 500 x 500 marriage, against one local solve, both with reading", m[0], m[1], 100, milliseconds)
}
