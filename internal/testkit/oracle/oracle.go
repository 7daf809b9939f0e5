// Package oracle makes small random instances and solves them by trying every
// vector against the definitions. It is for tests, and uses no code of the solver.
package oracle

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// None is the value of an unreachable vertex.
const None = math.MaxInt64

// Kinds lists the problems that New knows.
var Kinds = []string{"marriage", "paths", "market", "jobs", "prefix", "system"}

// Case is an instance and all of its solutions. Its indices are i0, i1, ... or,
// for prefix, 0, 1, ...
type Case struct {
	Kind string
	// JSON is the instance file.
	JSON string
	// Solutions is in lexicographic order, so the least comes first.
	Solutions [][]int64
	// Joins says that the constraints, and the instance, are closed under joins by their form.
	Joins bool
	// Algorithms lists those that take the instance, the default as "".
	Algorithms []string
	// Positions is for a marriage: where, from 1, each of a pair stands in the other's list.
	Positions func(g []int64) []int64
}

// draft is a case in the making.
type draft struct {
	*rand.Rand
	Case
	document map[string]any
	// low and high bound each index.
	low, high []int64
	holds     []func(g []int64) bool
	// pair returns a proposer's choice number for a receiver, or 0.
	pair      func(j, z int) int64
	receivers int
}

// New returns the case of a seed.
func New(kind string, seed uint64) Case {
	d := &draft{
		Rand: rand.New(rand.NewPCG(seed, uint64(slices.Index(Kinds, kind)))), document: map[string]any{"problem": kind},
		Case: Case{Kind: kind, Joins: true, Algorithms: []string{""}},
	}
	map[string]func(){
		"marriage": d.marriage, "paths": d.paths, "market": d.market, "jobs": d.jobs, "prefix": d.prefix, "system": d.system,
	}[kind]()
	constraints := d.IntN(3)
	if kind == "system" {
		constraints = 2 + d.IntN(4)
	}
	d.constrain(constraints)
	text, err := json.Marshal(d.document)
	if err != nil {
		panic(err) // it holds only maps, lists, numbers and strings
	}
	d.JSON = string(text)
	d.try(make([]int64, 0, len(d.low)))
	return d.Case
}

func (d *draft) try(g []int64) {
	if i := len(g); i < len(d.low) {
		for value := d.low[i]; ; value++ {
			if value <= d.high[i] {
				d.try(append(g, value))
			}
			if value >= d.high[i] {
				return
			}
		}
	}
	if !slices.ContainsFunc(d.holds, func(holds func([]int64) bool) bool { return !holds(g) }) {
		d.Solutions = append(d.Solutions, slices.Clone(g))
	}
}

// box gives size indices the values from low to high, and the instance that top.
func (d *draft) box(size int, low, high int64) {
	d.low, d.high = slices.Repeat([]int64{low}, size), slices.Repeat([]int64{high}, size)
	d.document["top"] = high
}

func (d *draft) between(low, high int) int64 { return int64(low + d.IntN(high-low+1)) }

func label(prefix string, k int) string { return fmt.Sprint(prefix, k) }

func (d *draft) name(i int) string {
	if d.Kind == "prefix" {
		return fmt.Sprintf("G[%d]", i)
	}
	return label("i", i)
}
