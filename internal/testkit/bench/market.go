package main

import (
	"fmt"
	"log"
	"math"
	"os/exec"
	"strconv"
	"strings"
)

// Each program prints the seconds of its quickest solve, without the reading.
const (
	scipyDense = `
import json, sys, timeit, numpy
from scipy.optimize import linear_sum_assignment
rows = json.load(open(sys.argv[1]))["valuations"].values()
costs = -numpy.array([list(row.values()) for row in rows], dtype=float)
print(min(timeit.repeat(lambda: linear_sum_assignment(costs), number=1, repeat=int(sys.argv[2]))))
`
	scipySparse = `
import json, sys, timeit
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
rows = json.load(open(sys.argv[1]))["valuations"].values()
costs, bidders, items = zip(*((1000001.0 - v, b, int(i[1:]) - 1) for b, row in enumerate(rows) for i, v in row.items()))
matrix = csr_matrix((costs, (bidders, items)))
print(min(timeit.repeat(lambda: min_weight_full_bipartite_matching(matrix), number=1, repeat=int(sys.argv[2]))))
`
)

func (b *bench) hasScipy() bool {
	if exec.Command(b.python, "-c", "import scipy").Run() != nil {
		log.Printf("a section is left out: %s has no scipy", b.python)
		return false
	}
	return true
}

func (b *bench) scipy(program, file string, solves int) float64 {
	text, err := exec.Command(b.python, "-c", program, file, strconv.Itoa(solves)).Output()
	check(err)
	seconds, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	check(err)
	return seconds
}

// outcome is our time and a baseline's on one family of instances.
type outcome struct {
	family       string
	ours, theirs float64
}

// summary prints the geometric mean over some families, and the worst of them.
func summary(work string, outcomes []outcome, meanTarget, worstTarget float64) {
	ours, theirs, worst := 1.0, 1.0, outcomes[0]
	for _, o := range outcomes {
		ours, theirs = ours*o.ours, theirs*o.theirs
		if o.ours/o.theirs > worst.ours/worst.theirs {
			worst = o
		}
	}
	root := 1 / float64(len(outcomes))
	row(work+": the geometric mean", math.Pow(ours, root), math.Pow(theirs, root), meanTarget, milliseconds)
	row("The same: the worst, `"+worst.family+"`", worst.ours, worst.theirs, worstTarget, milliseconds)
}

func (b *bench) market() {
	if !b.hasScipy() {
		return
	}
	var local, nats, whole []outcome
	for _, kind := range []string{"market", "market-ties", "market-near", "market-apart", "market-product", "market-common", "market-machol"} {
		_, file := b.instance(kind, 1000)
		solve, script := b.scipy(scipyDense, file, 3), timed(func() { b.scipy(scipyDense, file, 1) })()
		m := b.medians(b.solving("local", file), b.solving("nats", file), b.whole("coordinator", "solve", file, "--format", "csv"))
		row("`"+kind+"`, 1000 x 1000, `local`, against scipy", m[0], solve, 0, milliseconds)
		row("The same, `nats`", m[1], solve, 0, milliseconds)
		local, nats, whole = append(local, outcome{kind, m[0], solve}), append(nats, outcome{kind, m[1], solve}), append(whole, outcome{kind, m[2], script})
	}
	summary("The seven markets, `local`", local, 0.4, 2)
	summary("The seven markets, `nats`", nats, 2, 0)
	summary("The seven markets, the whole default command, against a script that reads the file and calls scipy", whole, 0, 0)
}

func (b *bench) marketDivision() {
	_, file := b.instance("market-common", 500)
	one, eight := b.solve(file, "--processes", "1"), b.solve(file, "--processes", "8")
	var busiest int64
	for _, block := range eight.Blocks {
		busiest = max(busiest, block.Steps)
	}
	thousands := func(count float64) string { return fmt.Sprintf("%.0f k", count/1e3) }
	row("`market-common`, 500 x 500, the steps of 8 blocks, against one", float64(eight.Steps), float64(one.Steps), 2, thousands)
	row("The same: control bytes", float64(eight.ControlBytes), float64(one.ControlBytes), 1.5, thousands)
	row("The steps of the busiest block, against those of all 8", float64(busiest), float64(eight.Steps), 0.5, thousands)
}

func (b *bench) sparseMarket() {
	if !b.hasScipy() {
		return
	}
	_, file := b.instance("market-sparse", 100_000)
	solve, once := b.scipy(scipySparse, file, 1), *b
	once.runs = min(b.runs, 3)
	m := once.medians(b.solving("local", file), b.solving("nats", file), b.whole("coordinator", "solve", file, "--format", "csv"), b.localPeak(file))
	row("`market-sparse`, 100,000 bidders, `local`, against scipy's sparse matching (one run)", m[0], solve, 1, milliseconds)
	row("The same, `nats`", m[1], solve, 1, milliseconds)
	row("The same, the whole default command", m[2], solve, 1, milliseconds)
	row("The same: peak memory, `local`, against 300 MB", m[3], 300e6, 1, megabytes)
}
