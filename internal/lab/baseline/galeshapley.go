package baseline

import (
	"errors"
	"math"
	"slices"

	"github.com/llp/llp/internal/predicates/marriage"
)

// Preferences is a marriage with equal sides and complete lists, in flat arrays.
type Preferences struct {
	n       int
	choices []int32 // choices[j*n+k] is proposer j's choice k
	ranks   []int32 // ranks[z*n+j] is proposer j's place in receiver z's list
}

// NewPreferences builds the rank table. Every receiver must have one seat.
func NewPreferences(in *marriage.Instance) (*Preferences, error) {
	n := len(in.Choices)
	short := func(list []int32) bool { return len(list) != n }
	if len(in.Rankings) != n || slices.ContainsFunc(in.Choices, short) || slices.ContainsFunc(in.Rankings, short) ||
		slices.ContainsFunc(in.Capacity, func(seats int) bool { return seats != 1 }) {
		return nil, errors.New("the sides must be equal, with complete lists and one seat for each receiver")
	}
	p := &Preferences{n: n, choices: slices.Concat(in.Choices...), ranks: make([]int32, n*n)}
	for z, ranking := range in.Rankings {
		for rank, j := range ranking {
			p.ranks[z*n+int(j)] = int32(rank)
		}
	}
	return p, nil
}

// seat keeps the holder's rank, which saves a second miss in the rank table.
type seat struct{ holder, rank int32 }

const nobody = -1

func (p *Preferences) emptySeats() []seat {
	return slices.Repeat([]seat{{nobody, math.MaxInt32}}, p.n)
}

// GaleShapley returns each proposer's choice number, from 1, in the
// proposer-optimal matching, and the number of proposals, which is its cost.
func (p *Preferences) GaleShapley() (choices []int32, proposals int64) {
	n, ranks := p.n, p.ranks
	choices, seats := make([]int32, n), p.emptySeats()
	for entrant := range n {
		for j := entrant; j != nobody; {
			list, k := p.choices[j*n:(j+1)*n], choices[j]
			for ranks[int(list[k])*n+j] > seats[list[k]].rank {
				k++
			}
			z := int(list[k])
			choices[j] = k + 1
			j, seats[z] = int(seats[z].holder), seat{int32(j), ranks[z*n+j]}
		}
	}
	for _, choice := range choices {
		proposals += int64(choice)
	}
	return choices, proposals
}

// LongestChain returns the longest chain of proposals in which each causes the
// next, when all free proposers move at once and every proposal takes equally
// long. It is apart from GaleShapley so that counting does not slow the timed run.
func (p *Preferences) LongestChain() int {
	choices, seats := make([]int, p.n), p.emptySeats()
	free := make([]int32, p.n)
	for j := range free {
		free[j] = int32(j)
	}
	rounds := 0
	for ; len(free) > 0; rounds++ {
		rejected := free[:0]
		for _, j := range free {
			z := int(p.choices[int(j)*p.n+choices[j]])
			choices[j]++
			if rank := p.ranks[z*p.n+int(j)]; rank < seats[z].rank {
				j, seats[z] = seats[z].holder, seat{j, rank}
			}
			if j != nobody {
				rejected = append(rejected, j)
			}
		}
		free = rejected
	}
	return rounds
}
