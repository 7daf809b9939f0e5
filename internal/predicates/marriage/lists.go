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
	// Receiver is an entry's choice. Rank orders the entries of one receiver, or of
	// one supervisor, best first; it is never if the receiver will not take the proposer.
	Receiver, Rank packed.Int32s
	// Seats is by receiver, and no more than it could fill.
	Seats       packed.Int32s
	supervisors supervision
}

func newLists(in *Instance) *lists {
	l := &lists{Start: make([]int32, len(in.Choices)+1), Receiver: slices.Concat(in.Choices...), Seats: make([]int32, len(in.Rankings))}
	for j, choices := range in.Choices {
		l.Start[j+1] = l.Start[j] + int32(len(choices))
	}
	for z, ranking := range in.Rankings {
		l.Seats[z] = int32(len(ranking))
	}
	if in.sharesLists() { // a shared list says little of how many may come
		clear(l.Seats)
		for _, z := range l.Receiver {
			l.Seats[z]++
		}
	}
	if s := in.Supervisors; s != nil {
		l.supervisors.Of = s.Of
		for _, limit := range s.Capacity {
			l.supervisors.Limit = append(l.supervisors.Limit, int32(limit))
		}
	}
	for z := range int32(len(l.Seats)) {
		l.Seats[z] = min(l.Seats[z], int32(in.Capacity[z]))
		if t := l.supervisors.of(z); t != Unsupervised {
			l.Seats[z] = min(l.Seats[z], l.supervisors.Limit[t])
		}
	}
	l.Rank = l.ranks(in, in.Supervisors != nil)
	return l
}

// ranks returns, for each entry, the proposer's place from 0 in the list that its
// choice goes by, or never. With pairs, each proposer takes up a place for each of
// its choices, since a supervisor must also order one proposer's entries.
func (l *lists) ranks(in *Instance, pairs bool) []int32 {
	rankings, used := in.rankings()
	var apart int32 // two entries of a proposer
	if pairs {
		apart = 1
	}
	// Regroup the listings by proposer, then look each choice up.
	type listing struct{ list, rank int32 }
	next := make([]int, len(in.Choices)+1)
	for _, ranking := range rankings {
		for _, j := range ranking {
			next[j+1]++
		}
	}
	for j := range in.Choices {
		next[j+1] += next[j]
	}
	listings := make([]listing, next[len(in.Choices)])
	for list, ranking := range rankings {
		var rank int32
		for _, j := range ranking {
			listings[next[j]] = listing{int32(list), rank}
			next[j]++
			if rank++; pairs {
				rank += l.Start[j+1] - l.Start[j]
			}
		}
	}
	ranks := make([]int32, 0, len(l.Receiver))
	rankIn, from := slices.Repeat([]int32{never}, len(rankings)), 0
	for j, choices := range in.Choices {
		own := listings[from:next[j]]
		for _, listed := range own {
			rankIn[listed.list] = listed.rank
		}
		for k, z := range choices {
			if rank := rankIn[used[z]]; rank == never || l.Seats[z] == 0 {
				ranks = append(ranks, never)
			} else {
				ranks = append(ranks, rank+apart*int32(k))
			}
		}
		for _, listed := range own {
			rankIn[listed.list] = never
		}
		from = next[j]
	}
	return ranks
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

// best returns the visits that earn a seat: the best of each receiver's, as far as
// they are also among the best of its supervisor's.
func (l *lists) best(g []int64) [][]visit {
	visits, ranks := l.visits(g), make([][]int32, len(l.supervisors.Limit))
	for z, v := range visits {
		visits[z] = v[:min(len(v), int(l.Seats[z]))]
		if t := l.supervisors.of(int32(z)); t != Unsupervised {
			for _, v := range visits[z] {
				ranks[t] = append(ranks[t], v.rank)
			}
		}
	}
	for _, r := range ranks {
		slices.Sort(r)
	}
	for z, t := range l.supervisors.Of {
		if t != Unsupervised && len(ranks[t]) > int(l.supervisors.Limit[t]) {
			visits[z] = slices.DeleteFunc(visits[z], func(v visit) bool { return v.rank >= ranks[t][l.supervisors.Limit[t]] })
		}
	}
	return visits
}

// emptied says whether a fixed point g has a seat whose proposer a constraint has
// pulled away. Such a g is not stable, and nor is any above it: there, more seats
// are earned and no more proposers are left to fill them.
func (l *lists) emptied(g []int64) bool {
	visitors, empty := make([]int32, len(l.Seats)), 0
	for j := range int32(len(g)) {
		receivers, ranks := l.reached(j, g[j])
		for k, z := range receivers {
			if ranks[k] != never {
				visitors[z]++
			}
		}
		if int64(len(receivers)) == g[j] {
			empty--
		}
	}
	room := slices.Clone(l.supervisors.Limit)
	for z, seats := range l.Seats {
		earned := min(visitors[z], seats)
		if t := l.supervisors.of(int32(z)); t != Unsupervised {
			earned = min(earned, room[t])
			room[t] -= earned
		}
		empty += int(earned)
	}
	return empty > 0
}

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
