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
	watchers *Graph // slot -> the rules that read it; nil if all do
	list     *Queue
	// stale says that all rules are to be listed once the list is empty.
	stale bool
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
	return &ruleKernel{view: view, rules: rules, watchers: NewGraph(len(view.G), slots, readers, nil), list: NewQueue(rules.Len())}
}

// DenseRuleKernel is RuleKernel for rules that each read every slot. It never calls
// Reads, and needs no memory for who reads whom.
func DenseRuleKernel(view *View, rules Rules) Kernel {
	return &ruleKernel{view: view, rules: rules, list: NewQueue(rules.Len())}
}

func (k *ruleKernel) Begin(start Start) {
	k.list.Clear()
	k.stale = !start.Warm
	for _, slot := range start.Changed {
		k.Notice(slot)
	}
	k.refill()
}

// refill lists every rule if they are stale, and says whether any is listed.
func (k *ruleKernel) refill() bool {
	if k.stale {
		k.stale = false
		for r := range int32(k.rules.Len()) {
			k.list.Push(r)
		}
	}
	return k.list.Len() > 0
}

func (k *ruleKernel) Notice(slot int32) {
	if k.watchers == nil {
		k.stale = true
		return
	}
	for _, r := range k.watchers.To[k.watchers.Start[slot]:k.watchers.Start[slot+1]] {
		k.list.Push(r)
	}
}

func (k *ruleKernel) Work(limit int) bool {
	const stepsPerRule = 8 // a rule is dearer than an arc
	v := k.view
	for ; limit > 0 && (k.list.Len() > 0 || k.refill()); limit -= stepsPerRule {
		r := k.list.Pop()
		v.Steps++
		slot := k.rules.Target(r)
		if alpha := k.rules.Alpha(v.G, r); alpha > v.G[slot] {
			if !v.Advance(slot, alpha) {
				break
			}
			k.Notice(slot)
		}
		if v.yields() {
			break
		}
	}
	return k.list.Len() > 0 || k.refill()
}

func (k *ruleKernel) Round(next []int64) {
	for r := range int32(k.rules.Len()) {
		slot := k.rules.Target(r)
		next[slot] = max(next[slot], k.rules.Alpha(k.view.G, r))
	}
	k.view.Steps += int64(k.rules.Len())
}
