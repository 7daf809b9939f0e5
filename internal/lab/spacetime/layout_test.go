package spacetime

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/llp/llp/internal/formats/shiviz"
	"github.com/llp/llp/internal/predicates/cuts"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/text"
)

// gossip is a log in which each event hears from a random host.
func gossip(hosts, events int) string {
	random, clocks := rand.New(rand.NewPCG(1, 1)), map[string]map[string]int{}
	var log strings.Builder
	for k := range events {
		host := fmt.Sprint("h", random.IntN(hosts))
		if clocks[host] == nil {
			clocks[host] = map[string]int{}
		}
		for other, count := range clocks[fmt.Sprint("h", random.IntN(hosts))] {
			clocks[host][other] = max(clocks[host][other], count)
		}
		clocks[host][host]++
		clock, _ := json.Marshal(clocks[host])
		fmt.Fprintf(&log, "%s %s\nevent %d of %d\n", host, clock, k, events)
	}
	return log.String()
}

func TestEveryEventIsRightOfItsPastAndOnItsSideOfTheCut(t *testing.T) {
	for _, hosts := range []int{1, 4, maxLanes + 5} {
		log, err := shiviz.Read([]string{"-"}, shiviz.Options{Options: text.Options{Stdin: strings.NewReader(gossip(hosts, 1000))}})
		if err != nil {
			t.Fatal(err)
		}
		in, err := cuts.New(log.Log, []string{"any 1: at /^event 500 /"})
		if err != nil {
			t.Fatal(err)
		}
		job, err := solve.Prepare(problem.Statement{Instance: in}, solve.Options{Engine: solve.Local})
		if err != nil {
			t.Fatal(err)
		}
		found, err := job.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		bound := job.Problem.(*cuts.Problem)
		scene := bound.Scene(cutOf(found))
		lanes := newLanes(scene)
		if len(lanes) != min(hosts, maxLanes) || !scene.Bound[lanes[0].host] {
			t.Errorf("%d hosts have %d lanes, of which the first is %d", hosts, len(lanes), lanes[0].host)
		}
		for _, l := range lanes {
			for n, column := range l.column {
				k := l.low + 1 + int64(n)
				if column == 0 || column < 0 != (k <= scene.Cut[l.host]) || n > 0 && column <= l.column[n-1] {
					t.Fatalf("host %d, cut at %d, has the columns %v after event %d", l.host, scene.Cut[l.host], l.column, l.low)
				}
				for _, other := range lanes {
					if known := scene.Known(l.host, k, other.host); other.has(known) && other.column[known-other.low-1] >= column {
						t.Fatalf("event %d of host %d is not right of event %d of host %d", k, l.host, known, other.host)
					}
				}
			}
		}
		var page strings.Builder
		if err := Write(&page, "gossip", bound, found); err != nil || strings.Contains(page.String(), "%!") || page.Len() > 200<<10 {
			t.Errorf("%v, in a page of %d bytes", err, page.Len())
		}
	}
}
