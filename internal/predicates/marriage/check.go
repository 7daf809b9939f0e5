package marriage

import "fmt"

// Check proves that g is a stable matching, though not that it is the least.
func (b *bound) Check(g []int64) error {
	in := b.in
	held := make([]int, len(in.Rankings))
	envy := make([]int, len(in.Rankings)+2) // by receiver, those who would rather have it
	for j, position := range g {
		choices := in.Choices[j]
		if position < 1 || position > int64(len(choices)+1) {
			return fmt.Errorf("%s has %d choices, so its value must be from 1 to %d", in.Proposers.At(j), len(choices), len(choices)+1)
		}
		if z := b.partner(g, j); z >= 0 {
			held[z]++
		}
		for _, z := range choices[:position-1] {
			envy[z+2]++
		}
	}
	for z := 2; z < len(envy); z++ {
		envy[z] += envy[z-1]
	}
	envious := make([]int32, envy[len(envy)-1])
	for j, position := range g {
		for _, z := range in.Choices[j][:position-1] {
			envious[envy[z+1]] = int32(j)
			envy[z+1]++
		}
	}
	if err := b.checkSeats(g, held); err != nil {
		return err
	}
	wants := make([]int, len(g)) // the receiver in hand, from 1, if the proposer would rather have it
	for z, ranking := range in.Rankings {
		for _, j := range envious[envy[z]:envy[z+1]] {
			wants[j] = z + 1
		}
		ahead := 0
		for _, j := range ranking {
			if ahead == in.Capacity[z] {
				break
			}
			if b.partner(g, int(j)) == z {
				ahead++
			} else if wants[j] == z+1 {
				return fmt.Errorf("%s and %s are a blocking pair: both would rather be with each other",
					in.Proposers.At(int(j)), in.Receivers.At(z))
			}
		}
	}
	return nil
}

// checkSeats tests that each receiver has room for, and lists, those whom it holds.
func (b *bound) checkSeats(g []int64, held []int) error {
	in := b.in
	listed := make([]bool, len(g))
	for z, left := range held {
		if left > in.Capacity[z] {
			return fmt.Errorf("%s has %d partners, but its capacity is %d", in.Receivers.At(z), left, in.Capacity[z])
		}
		for at := 0; left > 0 && at < len(in.Rankings[z]); at++ {
			if j := in.Rankings[z][at]; b.partner(g, int(j)) == z {
				listed[j] = true
				left--
			}
		}
	}
	for j := range g {
		if z := b.partner(g, j); z >= 0 && !listed[j] {
			return fmt.Errorf("%s is matched to %s, who does not list it", in.Proposers.At(j), in.Receivers.At(z))
		}
	}
	return nil
}

// partner returns the receiver at which proposer j stands, or -1.
func (b *bound) partner(g []int64, j int) int {
	if choices := b.in.Choices[j]; g[j] <= int64(len(choices)) {
		return int(choices[g[j]-1])
	}
	return -1
}
