package constraint

import (
	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/values/decimal"
)

// source is what one constraint says. Most of a large set compare two indices, as
// "plus - minus + num/den op 0", and those are held in a tenth of a formula's memory.
type source struct {
	// formula is nil for such a comparison, which alone has an op. In a very large set it
	// is nil for the others too, since it is cheaper to read them again than to keep them.
	formula     *formula
	num         int64
	den         int32
	plus, minus int32
	op          sign
	paired      bool
}

// mostKept is the size of the largest set that keeps its formulas.
const mostKept = 20_000

func newSource(f formula, paired, keep bool) source {
	const finest = 1 << 30
	if d := f.then[0].difference; len(f.when) == 0 && len(f.then) == 1 && f.then[0].op != unequal &&
		len(d.groups) == 0 && len(d.terms) == 2 && d.constant.large == nil && d.constant.den < finest {
		plus, minus := d.terms[0], d.terms[1]
		if plus.coefficient.sign() < 0 {
			plus, minus = minus, plus
		}
		if plus.coefficient == one && minus.coefficient == minusOne {
			return source{num: d.constant.num, den: int32(d.constant.den), plus: plus.index, minus: minus.index, op: f.then[0].op}
		}
	}
	if !keep {
		return source{paired: paired}
	}
	return source{formula: new(f), paired: paired}
}

// usual reads the usual spelling of a comparison of two indices, "x >= y + 3", in a
// quarter of the time that the grammar takes. For anything else it returns no op.
func (p *parser) usual() source {
	index := func() bool {
		name := p.word()
		if p.take("G[") {
			var err error
			if name, err = p.bracketed(); err != nil {
				return false
			}
		} else {
			p.at += len(name)
		}
		i, known := p.scope.Indices.Find(name)
		p.named = append(p.named, int32(i))
		return known && name != ""
	}
	if len(p.line.Text) > maxLength || !index() {
		return source{}
	}
	op, offset := p.operator(), zero
	if op == noSign || op == unequal || !index() || p.named[0] == p.named[1] {
		return source{}
	}
	if plus := p.take("+"); plus || p.take("-") {
		if p.digits() == "" {
			return source{}
		}
		number, err := p.number()
		if offset = number.constant; err != nil || offset.large != nil {
			return source{}
		} else if plus {
			offset = offset.negated()
		}
	}
	if p.peek() != "" {
		return source{}
	}
	return source{num: offset.num, den: int32(offset.den), plus: p.named[0], minus: p.named[1], op: op}
}

func (s *source) constant() ratio { return ratio{num: s.num, den: int64(s.den)} }

// links appends the rules of a comparison of two indices, as the compiler would make
// them. It returns false if an offset is too large for a link.
func (s *source) links(rules []Rule, position, unit, grid int) ([]Rule, bool) {
	margin, fits := zero, true
	if s.op == below || s.op == above {
		margin = ofUnits(1, unit)
	}
	link := func(target, input int32, offset ratio) {
		offset = offset.add(margin).mul(whole(decimal.Pow10(grid)))
		if fits = fits && offset.large == nil && max(offset.num, -offset.num) < predicates.Limit; fits {
			rules = append(rules, newLink(position, target, input, wideOf(offset.num).ceil(offset.den)))
		}
	}
	if s.op != atLeast && s.op != above {
		link(s.minus, s.plus, s.constant())
	}
	if s.op != atMost && s.op != below {
		link(s.plus, s.minus, s.constant().negated())
	}
	return rules, fits
}
