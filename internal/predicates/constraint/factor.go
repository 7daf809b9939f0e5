package constraint

import (
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/input"
)

func init() {
	predicates.Register("constraints", &rising{})
	predicates.Register("constraints.falling", &falling{})
	predicates.Register("constraints.ranked", &ranked{})
}

// Factor returns the set as a factor of an upward program. Each rule goes to
// the block that owns its target.
func (s *Set) Factor() predicates.Factor {
	return s.factor(func(r *Rule) int32 { return r.Target }, false)
}

// FallingFactor returns the set as a factor of a descending program, which must
// have a solution. It leaves out the rules that are not closed under joins.
func (s *Set) FallingFactor() predicates.Factor {
	return s.factor(func(r *Rule) int32 {
		if i, sole := r.soleInput(); sole {
			return i
		}
		return -1
	}, true)
}

func (s *Set) factor(advances func(*Rule) int32, descending bool) predicates.Factor {
	return func(l *predicates.Layout) []predicates.Spec {
		if s.Bulk() {
			return s.rankedFactor(l, advances, descending)
		}
		rules := make([][]Rule, len(l.Parts))
		for k := range s.Rules {
			if i := advances(&s.Rules[k]); i >= 0 {
				block, rule := int(l.Owner[i]), s.Rules[k].expanded()
				rules[block] = append(rules[block], rule.renamed(func(i int32) int32 { return l.Slot(block, i) }))
			}
		}
		specs := make([]predicates.Spec, len(rules))
		for block := range rules {
			switch {
			case len(rules[block]) == 0:
			case descending:
				specs[block] = &falling{rules[block]}
			default:
				specs[block] = &rising{rules[block]}
			}
		}
		return specs
	}
}

// soleInput returns an index that the rule reads, or -1, and whether it reads no other.
func (r *Rule) soleInput() (index int32, sole bool) {
	index, sole = -1, true
	r.Reads(func(i int32) {
		sole = sole && (index < 0 || index == i)
		index = i
	})
	return index, sole
}

// ClosedUnderJoins returns an *input.Error that names a constraint whose
// solutions are not closed under joins, if there is one. A rule that reads one
// index is closed: the join takes that index from a solution, and has a target
// no lower than that solution's.
func (s *Set) ClosedUnderJoins() error {
	for k := range s.Rules {
		if _, sole := s.Rules[k].soleInput(); !sole {
			source := s.Rules[k].Source
			return input.Errorf(s.lines[source].Where(), "%s is lattice-linear but not closed under joins: "+
				"two solutions can each raise a different index in it, and their join then breaks it", s.Quote([]int{source}))
		}
	}
	return nil
}

// rising is one block's rules, on slots.
type rising struct{ Rules []Rule }

func (s *rising) Kernel(view *predicates.View) predicates.Kernel {
	return predicates.RuleKernel(view, s)
}
func (s *rising) Len() int                       { return len(s.Rules) }
func (s *rising) Target(r int32) int32           { return s.Rules[r].Target }
func (s *rising) Reads(r int32, f func(int32))   { s.Rules[r].Reads(f) }
func (s *rising) Alpha(g []int64, r int32) int64 { return s.Rules[r].Alpha(g) }
