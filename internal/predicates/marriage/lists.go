package marriage

import (
	"cmp"
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

// lists is the proposers' lists, end to end, with what each choice thinks of them.
type lists struct {
	// Proposer j's choices are the entries from Start[j] up to Start[j+1].
	Start packed.Int32s
	// Receiver is an entry's choice, and Rank the proposer's place, from 0, in
	// that receiver's list, or never.
	Receiver, Rank packed.Int32s
	// Seats is by receiver, and no more than it could fill.
	Seats packed.Int32s
}

func newLists(in *Instance) *lists {
	l := &lists{Start: make([]int32, len(in.Choices)+1), Receiver: slices.Concat(in.Choices...), Seats: make([]int32, len(in.Rankings))}
	for j, choices := range in.Choices {
		l.Start[j+1] = l.Start[j] + int32(len(choices))
	}
	// Regroup the receivers' listings by proposer, then look each choice up.
	type listing struct{ receiver, rank int32 }
	next := make([]int, len(in.Choices)+1)
	for z, ranking := range in.Rankings {
		l.Seats[z] = int32(min(in.Capacity[z], len(ranking)))
		for _, j := range ranking {
			next[j+1]++
		}
	}
	for j := range in.Choices {
		next[j+1] += next[j]
	}
	listings := make([]listing, next[len(in.Choices)])
	for z, ranking := range in.Rankings {
		for rank, j := range ranking {
			listings[next[j]] = listing{int32(z), int32(rank)}
			next[j]++
		}
	}
	l.Rank = make([]int32, 0, len(l.Receiver))
	rankAt, from := slices.Repeat([]int32{never}, len(in.Rankings)), 0
	for j, choices := range in.Choices {
		own := listings[from:next[j]]
		for _, listed := range own {
			if l.Seats[listed.receiver] > 0 {
				rankAt[listed.receiver] = listed.rank
			}
		}
		for _, z := range choices {
			l.Rank = append(l.Rank, rankAt[z])
		}
		for _, listed := range own {
			rankAt[listed.receiver] = never
		}
		from = next[j]
	}
	return l
}

// reached returns the entries that proposer j has reached or passed at a position.
func (l *lists) reached(j int32, position int64) (receivers, ranks []int32) {
	from := l.Start[j]
	to := from + int32(min(max(position, 0), int64(l.Start[j+1]-from)))
	return l.Receiver[from:to], l.Rank[from:to]
}

// strongestFirst orders the proposers by how their first few choices rank them.
// Where receivers agree, as they do on exam results, those who go first are then
// seldom displaced, and a block of weaker ones never displaces a stronger one.
// Short lists allow no long chains of displacement, and are left in input order.
func (l *lists) strongestFirst() []int32 {
	const sampled, long = 8, 32
	order := make([]int32, len(l.Start)-1)
	for j := range order {
		order[j] = int32(j)
	}
	if len(l.Rank) < long*len(order) {
		return order
	}
	weakness := make([]int64, len(order))
	for _, j := range order {
		_, ranks := l.reached(j, sampled)
		for _, rank := range ranks {
			weakness[j] += int64(rank)
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(weakness[a], weakness[b]) })
	return order
}

// visit is a proposer's arrival at a receiver.
type visit struct {
	proposer, rank int32
	position       int64
}

// visits returns, for each receiver and best first, those whom it would take and
// who have reached or passed it on g.
func (l *lists) visits(g []int64) [][]visit {
	visits := make([][]visit, len(l.Seats))
	for j := range int32(len(g)) {
		receivers, ranks := l.reached(j, g[j])
		for k, z := range receivers {
			if ranks[k] != never {
				visits[z] = append(visits[z], visit{j, ranks[k], int64(k + 1)})
			}
		}
	}
	for _, v := range visits {
		slices.SortFunc(v, func(a, b visit) int { return cmp.Compare(a.rank, b.rank) })
	}
	return visits
}

// best returns the visits that earn a seat.
func (l *lists) best(g []int64) [][]visit {
	visits := l.visits(g)
	for z, v := range visits {
		visits[z] = v[:min(len(v), int(l.Seats[z]))]
	}
	return visits
}

// emptied returns, for a fixed point g, a receiver with a seat whose proposer a
// constraint has pulled away, or -1. Such a g is not stable, and nor is any above
// it: there, more seats are earned and no more proposers are left to fill them.
func (l *lists) emptied(g []int64) int {
	earned, filled := make([]int32, len(l.Seats)), make([]int32, len(l.Seats))
	for j := range int32(len(g)) {
		receivers, ranks := l.reached(j, g[j])
		for k, z := range receivers {
			if ranks[k] != never {
				earned[z]++
			}
		}
		if int64(len(receivers)) == g[j] {
			filled[receivers[g[j]-1]]++
		}
	}
	for z, seats := range l.Seats {
		if filled[z] < min(earned[z], seats) {
			return z
		}
	}
	return -1
}

func init() { predicates.Register("marriage.rounds", &lockstep{}) }

// lockstep is the predicate as the paper states it, on all of G, for --rounds.
// Upward, a proposer who earns no seat where it stands moves on by one. Downward,
// a proposer moves up to the best choice at which it earns one.
type lockstep struct {
	Lists      lists
	Descending bool
}

func (s *lockstep) Kernel(view *predicates.View) predicates.Kernel {
	return predicates.SweepKernel(view, func(g, next []int64) int {
		if s.Descending {
			g = predicates.Negate(slices.Clone(g))
		} else {
			for j := range g {
				next[j] = min(g[j], int64(s.Lists.Start[j+1]-s.Lists.Start[j])) + 1
			}
		}
		for _, seats := range s.Lists.best(g) {
			for _, v := range seats {
				if s.Descending {
					next[v.proposer] = max(next[v.proposer], -v.position)
				} else if v.position == g[v.proposer] {
					next[v.proposer] = v.position
				}
			}
		}
		return len(s.Lists.Receiver)
	}, false)
}
