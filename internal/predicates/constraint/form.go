package constraint

import (
	"maps"
	"math/big"
	"slices"
)

// form is an expression in exact arithmetic: a constant, plus multiples of
// indices, plus groups. Forms are values: no operation changes its operands,
// except that add takes over its receiver.
type form struct {
	constant *big.Rat
	terms    map[int]*big.Rat // never zero
	groups   []group
}

// group is the min or max of its arguments.
type group struct {
	isMax bool
	args  []form
}

func constantForm(value *big.Rat) form { return form{constant: value} }

func indexForm(i int) form {
	return form{constant: new(big.Rat), terms: map[int]*big.Rat{i: big.NewRat(1, 1)}}
}

func groupForm(isMax bool, args []form) form {
	if len(args) == 1 {
		return args[0]
	}
	if !slices.ContainsFunc(args, func(f form) bool { return !f.isConstant() }) {
		byValue := func(a, b form) int { return a.constant.Cmp(b.constant) }
		if isMax {
			return slices.MaxFunc(args, byValue)
		}
		return slices.MinFunc(args, byValue)
	}
	return form{constant: new(big.Rat), groups: []group{{isMax, args}}}
}

func (f form) isConstant() bool { return len(f.terms) == 0 && len(f.groups) == 0 }

func (f form) clone() form { return form{f.constant, maps.Clone(f.terms), slices.Clone(f.groups)} }

func (f form) add(other form) form {
	f.constant = new(big.Rat).Add(f.constant, other.constant)
	if f.terms == nil {
		f.terms = map[int]*big.Rat{}
	}
	for i, coefficient := range other.terms {
		if own, ok := f.terms[i]; ok {
			coefficient = new(big.Rat).Add(own, coefficient)
		}
		if f.terms[i] = coefficient; coefficient.Sign() == 0 {
			delete(f.terms, i)
		}
	}
	f.groups = append(f.groups, other.groups...)
	return f
}

func (f form) times(factor *big.Rat) form {
	product := form{constant: new(big.Rat).Mul(f.constant, factor), terms: map[int]*big.Rat{}}
	if factor.Sign() == 0 {
		return product
	}
	for i, coefficient := range f.terms {
		product.terms[i] = new(big.Rat).Mul(coefficient, factor)
	}
	for _, g := range f.groups {
		scaled := group{isMax: g.isMax == (factor.Sign() > 0)}
		for _, arg := range g.args {
			scaled.args = append(scaled.args, arg.times(factor))
		}
		product.groups = append(product.groups, scaled)
	}
	return product
}

func (f form) negated() form { return f.times(big.NewRat(-1, 1)) }

// walk calls visit for f and every form inside it.
func (f form) walk(visit func(form)) {
	visit(f)
	for _, g := range f.groups {
		for _, arg := range g.args {
			arg.walk(visit)
		}
	}
}

// falling returns, in order, the indices whose rise can lower f.
func (f form) falling() []int {
	var indices []int
	f.walk(func(f form) {
		for i, coefficient := range f.terms {
			if coefficient.Sign() < 0 {
				indices = append(indices, i)
			}
		}
	})
	slices.Sort(indices)
	return slices.Compact(indices)
}

// size counts the forms and terms in f.
func (f form) size() int {
	size := 0
	f.walk(func(f form) { size += 1 + len(f.terms) })
	return size
}

// comparison is "difference op 0". Those that stand for `not pair` of a pair
// that can never be, and the like, have a constant difference.
type comparison struct {
	difference form
	op         string // one of <= < >= > == !=
	column     int
}

// formula says that all of when implies all of then.
type formula struct {
	when, then []comparison
}
