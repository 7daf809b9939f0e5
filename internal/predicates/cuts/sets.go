package cuts

import (
	"math/big"
	"slices"
	"strings"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/input"
)

// maxTries is the most sets of hosts that "any K" tries.
const maxTries = 2_000_000

// choice is what the search for the hosts of "any K" found.
type choice struct {
	// candidates are the hosts at which the condition ever holds, by name.
	candidates []int
	// witnesses counts the sets of K hosts that have a cut.
	witnesses int64
	// hosts is the first of those sets. If there is none, it is the first set that was
	// found to have no cut, which may have fewer than K.
	hosts []int
}

// search goes through the sets in the order of their names. A set's least cut is
// above that of each of its subsets, so a set goes on from the one that it extends,
// and nothing extends a set that has no cut.
type search struct {
	choice
	*walk
	// plain and chosen are each host's spans without the condition, and with it.
	plain, chosen []spans
	leaders       []int
	tries         int
	count         big.Int
}

// choose finds the hosts of the condition that begins with "any".
func (p *Problem) choose(k int) (choice, error) {
	size := len(p.forward.top)
	s := &search{plain: p.forward.spans, chosen: make([]spans, size), leaders: p.leaders()}
	s.walk = newWalk(&course{slices.Clone(s.plain), p.forward.stairs, p.forward.top}, p.Rules.Rules, make([]int64, size))
	for host := range size {
		if s.chosen[host] = p.in.spans(host, p.in.binding(host, true)); len(s.chosen[host].To) > 0 {
			s.candidates = append(s.candidates, host)
		}
	}
	slices.SortFunc(s.candidates, func(a, b int) int { return strings.Compare(p.Names.At(a), p.Names.At(b)) })
	if start := make([]int64, size); len(s.candidates) >= k && s.try(nil, start, true) {
		s.extend(nil, s.candidates, k, start)
	}
	if s.tries > maxTries || s.count.Cmp(big.NewInt(predicates.Limit)) > 0 {
		return choice{}, input.Errorf("--when", "any %d of %d hosts has too many sets to count (the limit is %d tries); name some of the hosts, or lower K",
			k, len(s.candidates), maxTries)
	}
	s.witnesses = s.count.Int64()
	return s.choice, nil
}

// extend counts the ways to add k of the rest to a set whose cut is above g.
func (s *search) extend(set, rest []int, k int, g []int64) {
	next := slices.Clone(g)
	if k == 0 || k > 1 && s.try(slices.Concat(set, rest), next, true) { // then any k of them will do
		if s.count.Sign() == 0 {
			s.hosts = slices.Concat(set, rest[:k])
		}
		s.count.Add(&s.count, new(big.Int).Binomial(int64(len(rest)), int64(k)))
		return
	}
	if spare := len(rest) - k; k > 1 && len(set) == 0 && spare*spare/2 > maxTries { // the pairs alone are too many
		s.tries += maxTries
	}
	for ; len(rest) >= k && s.tries <= maxTries; rest = rest[1:] {
		larger := append(set, rest[0])
		if copy(next, g); s.try(larger, next, k == 1) {
			s.extend(larger, rest[1:], k-1, next)
		} else if s.hosts == nil {
			s.hosts = slices.Clone(larger)
		}
	}
}

// try raises g toward the least cut of a set, and returns false if there is none.
// Unless it is to go the whole way, it leaves out the hosts that only follow.
func (s *search) try(set []int, g []int64, whole bool) bool {
	s.tries++
	for _, host := range set {
		s.spans[host] = s.chosen[host]
	}
	defer func() {
		for _, host := range set {
			s.spans[host] = s.plain[host]
		}
	}()
	leaders := slices.Concat(s.leaders, set)
	slices.Sort(leaders)
	if s.g, leaders = g, slices.Compact(leaders); whole {
		return s.all(leaders)
	}
	return s.among(leaders)
}
