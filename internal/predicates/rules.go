package predicates

// Rules is a predicate in the paper's own form. Rule r forbids its target while
// Alpha(g, r) is greater than the target's value.
type Rules interface {
	Len() int
	// Target is the owned slot that rule r advances.
	Target(r int32) int32
	// Reads calls f for each slot, besides the target, that Alpha looks at.
	Reads(r int32, f func(slot int32))
	Alpha(g []int64, r int32) int64
}

// ruleKernel keeps a work list of the rules whose inputs have changed.
type ruleKernel struct {
	view     *View
	rules    Rules
	watchers *Graph // slot -> the rules that read it
	list     *Queue
}

// RuleKernel returns the kernel that evaluates a rule whenever a slot that it
// reads has risen.
func RuleKernel(view *View, rules Rules) Kernel {
	var slots, readers []int32
	for r := range int32(rules.Len()) {
		watch := func(slot int32) { slots, readers = append(slots, slot), append(readers, r) }
		watch(rules.Target(r))
		rules.Reads(r, watch)
	}
	return &ruleKernel{view, rules, NewGraph(len(view.G), slots, readers, nil), NewQueue(rules.Len())}
}

func (k *ruleKernel) Begin(start Start) {
	k.list.Clear()
	for _, slot := range start.Changed {
		k.Notice(slot)
	}
	if !start.Warm {
		for r := range int32(k.rules.Len()) {
			k.list.Push(r)
		}
	}
}

func (k *ruleKernel) Notice(slot int32) {
	for _, r := range k.watchers.To[k.watchers.Start[slot]:k.watchers.Start[slot+1]] {
		k.list.Push(r)
	}
}

func (k *ruleKernel) Work(limit int) bool {
	const stepsPerRule = 8 // a rule is dearer than an arc
	v := k.view
	for ; limit > 0 && k.list.Len() > 0; limit -= stepsPerRule {
		r := k.list.Pop()
		v.Steps++
		slot := k.rules.Target(r)
		if alpha := k.rules.Alpha(v.G, r); alpha > v.G[slot] {
			if !v.Advance(slot, alpha) {
				break
			}
			k.Notice(slot)
		}
	}
	return k.list.Len() > 0
}

func (k *ruleKernel) Round(next []int64) {
	for r := range int32(k.rules.Len()) {
		slot := k.rules.Target(r)
		next[slot] = max(next[slot], k.rules.Alpha(k.view.G, r))
	}
	k.view.Steps += int64(k.rules.Len())
}
