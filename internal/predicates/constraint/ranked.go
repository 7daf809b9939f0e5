package constraint

import (
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/packed"
)

// ranked is one block's share of a large set, on slots, in the order of the set's
// ranking. Where rules form no cycle, one sweep over them settles the block.
type ranked struct {
	// Rule r is the link from Inputs[r] to Targets[r] with Offsets[r]. If Inputs[r] is
	// negative, it is Others[^Inputs[r]] instead.
	Targets, Inputs packed.Int32s
	Offsets         packed.Int64s
	Others          []Rule
	// Ends lists where each group of the ranking ends, but for the last.
	Ends packed.Int32s
	// Falling says that the rules are read backward, on negated values.
	Falling bool
}

// rankedFactor gives each rule to the owner of the index that it advances, if there is one.
func (s *Set) rankedFactor(l *predicates.Layout, advances func(*Rule) int32, falling bool) []predicates.Spec {
	size := len(l.Owner)
	ranking, advanced, numbers := s.rank(size), make([]int32, 0, len(s.Rules)), make([]int32, 0, len(s.Rules))
	counts, others := make([]int, len(l.Parts)), make([]int, len(l.Parts))
	for k := range s.Rules {
		if i := advances(&s.Rules[k]); i >= 0 {
			advanced, numbers = append(advanced, i), append(numbers, int32(k))
			if counts[l.Owner[i]]++; !s.Rules[k].isLink() {
				others[l.Owner[i]]++
			}
		}
	}
	byIndex, order := predicates.NewGraph(size, advanced, numbers, nil), slices.All(ranking.order)
	if falling {
		order = slices.Backward(ranking.order)
	}
	blocks, specs, groups := make([]*ranked, len(counts)), make([]predicates.Spec, len(counts)), make([]int32, len(counts))
	for b, count := range counts {
		if count > 0 {
			blocks[b] = &ranked{
				Targets: make([]int32, 0, count), Inputs: make([]int32, 0, count), Offsets: make([]int64, 0, count),
				Others: make([]Rule, 0, others[b]), Falling: falling,
			}
			specs[b] = blocks[b]
		}
	}
	for _, i := range order {
		block := int(l.Owner[i])
		for _, k := range byIndex.To[byIndex.Start[i]:byIndex.Start[i+1]] {
			spec, rule := blocks[block], &s.Rules[k]
			if groups[block] != ranking.group[i] {
				spec.Ends, groups[block] = append(spec.Ends, int32(len(spec.Targets))), ranking.group[i]
			}
			input := ^int32(len(spec.Others))
			switch {
			case !rule.isLink():
				spec.Others = append(spec.Others, rule.renamed(func(i int32) int32 { return l.Slot(block, i) }))
			case falling:
				input = l.Slot(block, rule.Target)
			default:
				input = l.Slot(block, rule.input)
			}
			spec.Targets, spec.Inputs, spec.Offsets = append(spec.Targets, l.Local[i]), append(spec.Inputs, input), append(spec.Offsets, rule.offset)
		}
	}
	return specs
}

type rankedKernel struct {
	*ranked
	view     *predicates.View
	others   predicates.Rules
	watchers *predicates.Graph // slot -> the rules that read it
	list     *sweep
}

func (s *ranked) Kernel(view *predicates.View) predicates.Kernel {
	k := &rankedKernel{ranked: s, view: view, others: &rising{s.Others}, list: newSweep(len(s.Targets), s.Ends)}
	if s.Falling {
		k.others = newPulls(s.Others)
	}
	slots, readers := make([]int32, 0, len(s.Targets)), make([]int32, 0, len(s.Targets))
	for r, input := range s.Inputs {
		watch := func(slot int32) { slots, readers = append(slots, slot), append(readers, int32(r)) }
		if input >= 0 {
			watch(input)
		} else {
			k.others.Reads(^input, watch)
		}
	}
	k.watchers = predicates.NewGraph(len(view.G), slots, readers, nil)
	return k
}

func (k *rankedKernel) Begin(start predicates.Start) {
	k.list.clear()
	if start.Warm && start.Rising {
		for _, slot := range start.Changed {
			k.Notice(slot)
		}
		return
	}
	for r := range int32(len(k.Targets)) {
		k.list.push(r)
	}
}

func (k *rankedKernel) Notice(slot int32) {
	for _, r := range k.watchers.To[k.watchers.Start[slot]:k.watchers.Start[slot+1]] {
		k.list.push(r)
	}
}

func (k *rankedKernel) alpha(r int32) int64 {
	k.view.Steps++
	if input := k.Inputs[r]; input >= 0 {
		return shifted(k.view.G[input], k.Offsets[r])
	}
	return k.others.Alpha(k.view.G, ^k.Inputs[r])
}

// Work takes all listed rules of a slot together, so that the slot advances once for them.
func (k *rankedKernel) Work(limit int) bool {
	v, list := k.view, k.list
	for end := v.Steps + int64(limit); v.Steps < end && list.size > 0; {
		r := list.pop()
		slot, alpha := k.Targets[r], k.alpha(r)
		for r = list.next(r+1, list.end); r < list.end && k.Targets[r] == slot; r = list.next(r+1, list.end) {
			alpha = max(alpha, k.alpha(list.pop()))
		}
		if alpha > v.G[slot] {
			if !v.Advance(slot, alpha) {
				break
			}
			k.Notice(slot)
		}
	}
	return list.size > 0
}

func (k *rankedKernel) Round(next []int64) {
	for r, slot := range k.Targets {
		next[slot] = max(next[slot], k.alpha(int32(r)))
	}
}
