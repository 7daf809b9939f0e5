package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/values/decimal"
)

// irvingLeather has, where n is a power of two, a number of stable matchings that
// grows faster than 2^n. Other sizes are cut from the next such one.
func irvingLeather(n int, rng *rand.Rand) problem.Statement {
	in, whole := couples(n), int32(1)
	for int(whole) < n {
		whole *= 2
	}
	// The seed only says who is who.
	proposers, receivers := permutation(n, rng), permutation(n, rng)
	for i := range int32(n) {
		j, z := proposers[i], receivers[i]
		for k := range whole {
			if other := int(i ^ k); other < n {
				in.Choices[j] = append(in.Choices[j], receivers[other])
			}
			if other := int(i ^ (whole - 1 - k)); other < n {
				in.Rankings[z] = append(in.Rankings[z], proposers[other])
			}
		}
	}
	return problem.Statement{Instance: in}
}

// students is hospitals with one priority in place of the receivers' lists, and
// with supervisors who may fill four fifths of their projects' seats.
func students(n int, rng *rand.Rand) problem.Statement {
	const projectsEach = 5
	in := seated("s", n, "p", rng)
	for j := range in.Choices {
		in.Choices[j] = topUp(make([]int32, 0, shortList), shortList, 0, len(in.Rankings), rng)
	}
	count := (len(in.Capacity) + projectsEach - 1) / projectsEach
	s := &marriage.Supervisors{Names: prefixed("l", count), Rankings: make([][]int32, count), Capacity: make([]int, count)}
	for z, seats := range in.Capacity {
		s.Of = append(s.Of, int32(z/projectsEach))
		s.Capacity[z/projectsEach] += seats
	}
	for t := range s.Capacity {
		s.Capacity[t] -= s.Capacity[t] / 5
	}
	in.Priority, in.Supervisors = permutation(n, rng), s
	return problem.Statement{Instance: in}
}

// marriage writes the receivers that have no supervisor first, since that is the
// order in which they are read.
func (w writer) marriage(in *marriage.Instance) {
	proposers, receivers := quoteAll(in.Proposers), quoteAll(in.Receivers)
	list := func(names [][]byte, list []int32) {
		w.each(array, len(list), func(k int) { w.bytes(names[list[k]]) })
	}
	var alone []int32
	teams := map[int32][]int32{}
	for z := range int32(len(receivers)) {
		if s := in.Supervisors; s != nil && s.Of[z] != marriage.Unsupervised {
			teams[s.Of[z]] = append(teams[s.Of[z]], z)
		} else {
			alone = append(alone, z)
		}
	}
	w.member("proposers", objectLines, len(proposers), func(j int) {
		w.key(proposers[j])
		list(receivers, in.Choices[j])
	})
	if len(alone) > 0 || in.Supervisors == nil {
		w.member("receivers", objectLines, len(alone), func(k int) {
			w.key(receivers[alone[k]])
			list(proposers, in.Rankings[alone[k]])
		})
	}
	if slices.ContainsFunc(in.Capacity, func(seats int) bool { return seats != 1 }) {
		w.member("capacity", object, len(in.Capacity), func(z int) {
			w.key(receivers[z])
			w.number(decimal.Number{Units: int64(in.Capacity[z])})
		})
	}
	if len(in.Priority) > 0 {
		w.member("priority", array, len(in.Priority), func(k int) { w.bytes(proposers[in.Priority[k]]) })
	}
	if s := in.Supervisors; s != nil {
		w.member("supervisors", objectLines, len(s.Capacity), func(t int) {
			w.quote(s.Names.At(t))
			w.text(`: {"capacity": `)
			w.number(decimal.Number{Units: int64(s.Capacity[t])})
			w.text(`, "receivers": `)
			if list(receivers, teams[int32(t)]); len(s.Rankings[t]) > 0 || len(in.Priority) == 0 {
				w.text(`, "prefers": `)
				list(proposers, s.Rankings[t])
			}
			w.text("}")
		})
	}
}
