package lattice

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// Limits on a slice, which for prices has an element for each unit of their range.
const (
	maxElements = 200_000
	maxValues   = 100_000_000
)

type element struct {
	g []int64
	// event is one whose least solution it is, so it lies below just the solutions
	// that have reached that event.
	event    event
	position int
}

// raise takes solution g to the least one that has also reached an event below Greatest.
func (l *Lattice) raise(g []int64, e event) error {
	g[e.index] = e.value
	found, err := l.Above(g)
	if err == nil && !found {
		err = errors.New("no solution was found above a vector that is below the greatest")
	}
	return err
}

// Slice returns the join-irreducible solutions in lexicographic order, and the
// pairs {a, b} where b covers a. The lattice must have a Greatest.
func (l *Lattice) Slice() (irreducibles [][]int64, pairs [][2]int, err error) {
	elements, chains, err := l.elements()
	if err != nil {
		return nil, nil, err
	}
	for _, e := range elements {
		irreducibles = append(irreducibles, e.g)
	}
	return irreducibles, covers(elements, chains), nil
}

// elements returns the slice's elements in order, and for each index the chain of
// those that raise it.
func (l *Lattice) elements() (elements []*element, chains [][]*element, err error) {
	known, chains := map[string]*element{}, make([][]*element, len(l.Least))
	var key []byte
	for i := range l.Least {
		if l.Least[i] == l.Greatest[i] {
			continue
		}
		// J(i, v) grows with v, so each run goes on from the last.
		for g := slices.Clone(l.Least); g[i] < l.Greatest[i]; {
			e := event{i, g[i] + 1}
			if err := l.raise(g, e); err != nil {
				return nil, nil, err
			}
			key = key[:0]
			for _, value := range g {
				key = binary.AppendVarint(key, value)
			}
			found := known[string(key)]
			if found == nil {
				if len(elements) >= min(maxElements, maxValues/len(g)) {
					return nil, nil, fmt.Errorf("the slice has more than %d elements; narrow it with constraints or --top", len(elements))
				}
				found = &element{g: slices.Clone(g), event: e}
				known[string(key)], elements = found, append(elements, found)
			}
			chains[i] = append(chains[i], found)
		}
	}
	slices.SortFunc(elements, func(a, b *element) int { return slices.Compare(a.g, b.g) })
	for position, e := range elements {
		e.position = position
	}
	return elements, chains, nil
}

func covers(elements []*element, chains [][]*element) (pairs [][2]int) {
	for _, e := range elements {
		for _, lower := range e.covered(chains) {
			pairs = append(pairs, [2]int{lower.position, e.position})
		}
	}
	return pairs
}

// covered returns the elements that e covers: the maximal ones among the highest
// that each chain has below e.
func (e *element) covered(chains [][]*element) []*element {
	var below []*element
	for i, chain := range chains {
		at, exact := slices.BinarySearchFunc(chain, e.g[i], func(c *element, value int64) int { return cmp.Compare(c.g[i], value) })
		if exact && chain[at] != e {
			at++
		}
		if at > 0 {
			below = append(below, chain[at-1])
		}
	}
	slices.SortFunc(below, func(a, b *element) int { return b.position - a.position })
	var maximal []*element
	for _, c := range below {
		if !slices.ContainsFunc(maximal, func(m *element) bool { return m.g[c.event.index] >= c.event.value }) {
			maximal = append(maximal, c)
		}
	}
	slices.Reverse(maximal)
	return maximal
}
