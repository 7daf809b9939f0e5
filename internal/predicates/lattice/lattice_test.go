package lattice

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func below(a, b []int64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

// closed returns, in lexicographic order, random vectors and all of their meets,
// and if asked their joins.
func closed(r *rand.Rand, joins bool) (set [][]int64) {
	add := func(value func(i int) int64) {
		g := []int64{value(0), value(1), value(2), value(3)}
		if !slices.ContainsFunc(set, func(other []int64) bool { return slices.Equal(other, g) }) {
			set = append(set, g)
		}
	}
	for range 1 + r.IntN(4) {
		add(func(int) int64 { return r.Int64N(5) })
	}
	for k := 0; k < len(set); k++ {
		for _, other := range set[:k] {
			if add(func(i int) int64 { return min(set[k][i], other[i]) }); joins {
				add(func(i int) int64 { return max(set[k][i], other[i]) })
			}
		}
	}
	slices.SortFunc(set, slices.Compare)
	return set
}

func latticeOf(set [][]int64, joins bool) *Lattice {
	l := &Lattice{Least: set[0], Above: func(g []int64) (bool, error) {
		at := slices.IndexFunc(set, func(solution []int64) bool { return below(g, solution) })
		if at >= 0 {
			copy(g, set[at])
		}
		return at >= 0, nil
	}}
	if joins {
		l.Greatest = set[len(set)-1]
	}
	return l
}

func TestEachListsEverySolutionOnceInOrder(t *testing.T) {
	for seed := range uint64(400) {
		joins := seed%2 == 0
		set := closed(rand.New(rand.NewPCG(seed, 0)), joins)
		for _, limit := range []int{len(set) + 1, (len(set) + 1) / 2} {
			var got [][]int64
			err := latticeOf(set, joins).Each(func(g []int64) (bool, error) {
				got = append(got, slices.Clone(g))
				return len(got) < limit, nil
			})
			if want := set[:min(limit, len(set))]; err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: got %v (%v), want %v", seed, got, err, want)
			}
		}
	}
}

// coveredBy returns the positions of the members of a sorted set that lie just below member b.
func coveredBy(set [][]int64, b int) (covered []int) {
	for a := range b {
		between := func(g []int64) bool { return below(set[a], g) && below(g, set[b]) }
		if below(set[a], set[b]) && !slices.ContainsFunc(set[a+1:b], between) {
			covered = append(covered, a)
		}
	}
	return covered
}

func TestSliceIsTheSolutionsThatCoverExactlyOne(t *testing.T) {
	for seed := range uint64(300) {
		set := closed(rand.New(rand.NewPCG(seed, 1)), true)
		var want [][]int64
		var wantCovers [][2]int
		for b := range set {
			if len(coveredBy(set, b)) == 1 {
				want = append(want, set[b])
			}
		}
		for b := range want {
			for _, a := range coveredBy(want, b) {
				wantCovers = append(wantCovers, [2]int{a, b})
			}
		}
		got, covers, err := latticeOf(set, true).Slice()
		if err != nil || !reflect.DeepEqual(got, want) || !slices.Equal(covers, wantCovers) {
			t.Fatalf("seed %d: got %v with %v (%v), want %v with %v", seed, got, covers, err, want, wantCovers)
		}
	}
}

func TestAFailedRunIsNotTakenForTheEnd(t *testing.T) {
	lost := errors.New("lost")
	for _, greatest := range [][]int64{nil, {1}} {
		l := &Lattice{Least: []int64{0}, Greatest: greatest, Above: func([]int64) (bool, error) { return false, lost }}
		if err := l.Each(func([]int64) (bool, error) { return true, nil }); !errors.Is(err, lost) {
			t.Errorf("Each gave %v", err)
		}
		if greatest == nil {
			continue
		}
		if _, _, err := l.Slice(); !errors.Is(err, lost) {
			t.Errorf("Slice gave %v", err)
		}
	}
}
