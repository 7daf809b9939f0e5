package marriage

import "github.com/llp/llp/internal/predicates"

// A spec is shipped by position, so one with supervisors has a name of its own.
// Processes that know nothing of supervisors can then still serve the others.
func init() {
	predicates.Register("marriage", &proposing{})
	predicates.Register("marriage.greatest", &offering{})
	predicates.Register("marriage.rounds", &lockstep{})
	predicates.Register("marriage.supervised", &supervised[proposing]{})
	predicates.Register("marriage.supervised.greatest", &supervised[offering]{})
	predicates.Register("marriage.supervised.rounds", &supervised[lockstep]{})
}

// supervisable is a spec that does not ship its supervisors.
type supervisable interface {
	// under returns a copy that has them.
	under(s supervision) predicates.Spec
}

type supervised[S supervisable] struct {
	Spec        S
	Supervisors supervision
}

func (s *supervised[S]) Kernel(view *predicates.View) predicates.Kernel {
	return s.Spec.under(s.Supervisors).Kernel(view)
}

// ship returns the spec that stands for another with its supervisors, if it has any.
func ship[S supervisable](spec S, s supervision) predicates.Spec {
	if len(s.Of) == 0 {
		return spec.under(s)
	}
	return &supervised[S]{spec, s}
}

func (p proposing) under(s supervision) predicates.Spec {
	p.Lists.supervisors = s
	return &p
}

func (o offering) under(s supervision) predicates.Spec {
	o.supervisors = s
	return &o
}

func (l lockstep) under(s supervision) predicates.Spec {
	l.Lists.supervisors = s
	return &l
}
