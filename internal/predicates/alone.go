package predicates

// Alone is a whole program as one block in the caller's goroutine. It serves
// small side computations, such as the slack of a finished schedule.
type Alone struct {
	view   *View
	kernel Kernel
}

// NewAlone opens the program.
func NewAlone(program *Program) *Alone {
	view, kernel := program.Split(1).Parts[0].Open()
	return &Alone{view, kernel}
}

// Climb raises g to the least solution above it, which must exist.
func (a *Alone) Climb(g []int64) {
	copy(a.view.G, g)
	for _, unordered := range []bool{false, true} {
		a.view.Clear()
		a.kernel.Begin(Start{Unordered: unordered})
		for more := true; more && !a.view.Overflowed; {
			more = a.kernel.Work(1 << 20)
		}
		if a.view.Held == 0 {
			break
		}
	}
	copy(g, a.view.G)
}

// Forbidden returns the indices that are forbidden on g in a pass with the given
// caps. The program must be one that InRounds returned.
func (a *Alone) Forbidden(g []int64, caps map[int]int64) []int {
	copy(a.view.G, g)
	a.view.Caps = make(map[int32]int64, len(caps))
	for i, value := range caps {
		a.view.Caps[int32(i)] = value
	}
	next := append([]int64(nil), g...)
	if stepper, ok := a.kernel.(Stepper); ok {
		stepper.Round(next)
	}
	var forbidden []int
	for i := range g {
		if next[i] > g[i] {
			forbidden = append(forbidden, i)
		}
	}
	return forbidden
}
