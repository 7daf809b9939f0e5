package predicates

// Sweep is a predicate that reads all of G. Given g, and next as a copy of g, it
// raises next[i] to alpha for every forbidden i, and returns its steps.
type Sweep func(g, next []int64) (steps int)

type sweepKernel struct {
	view    *View
	sweep   Sweep
	g, next []int64 // by index, not by slot
	stale   bool
}

// SweepKernel returns the kernel that repeats sweep whenever the view has
// changed, and advances its own indices alone. Its factor is Everywhere.
func SweepKernel(view *View, sweep Sweep) Kernel {
	return &sweepKernel{view: view, sweep: sweep, g: make([]int64, len(view.G)), next: make([]int64, len(view.G))}
}

func (k *sweepKernel) Begin(Start)  { k.stale = true }
func (k *sweepKernel) Notice(int32) { k.stale = true }

func (k *sweepKernel) evaluate() {
	for slot, i := range k.view.Indices {
		k.g[i] = k.view.G[slot]
	}
	copy(k.next, k.g)
	k.view.Steps += int64(k.sweep(k.g, k.next))
}

// Work makes one sweep, so that the next may see what peers have done meanwhile.
func (k *sweepKernel) Work(int) bool {
	if !k.stale {
		return false
	}
	k.stale = false
	k.evaluate()
	v := k.view
	for slot, i := range v.Indices[:v.Owned] {
		if k.next[i] > v.G[slot] {
			k.stale = true
			v.Advance(int32(slot), k.next[i])
		}
	}
	return k.stale
}

func (k *sweepKernel) Round(next []int64) {
	k.evaluate()
	for slot, i := range k.view.Indices[:k.view.Owned] {
		next[slot] = max(next[slot], k.next[i])
	}
}
